/** A comparison as text and as JSON. */
import type { Stretch } from '../../../core/analysis/comparison';
import { differs, type FrameErrors } from '../../../core/analysis/difference';
import { psnrOf, type Errors } from '../../../core/analysis/errors';
import { skewText } from '../../../core/analysis/skew';
import { counted, grouped } from '../../../core/common/numbers';
import type { ComparedFrame, Label, Outcome } from '../../comparing/compare-sources';
import { table } from '../terminal';

export type Names = Record<Label, string>;

/** JSON has no Infinity, so equal pictures have null. */
const decibels = (psnr: number): number | null => (psnr === Infinity ? null : Number(psnr.toFixed(4)));

function errorsJson(errors: Errors): object {
  const { maxError, at, differing } = errors;
  return { psnr: decibels(psnrOf(errors)), maxError, at, differing };
}

function measuresJson(errors: FrameErrors | undefined): object {
  if (!errors) return { psnr: null, maxError: null };
  const planes = errors.planes.map((plane) => ({ name: plane.name, bits: plane.bits, ...errorsJson(plane) }));
  return { ...errorsJson(errors.rgb), planes };
}

export function frameJson({ frame, frameB, errors, problem }: ComparedFrame): object {
  return { frame, frameB, identical: !!errors && !differs(errors), ...measuresJson(errors), problem };
}

/** Whether the two are the same throughout, in size and length too. */
export function isIdentical({ comparison: { whole }, remarks }: Outcome): boolean {
  return whole?.differing === 0 && whole.unreadable === 0 && !remarks.size && !remarks.length;
}

const remarksOf = ({ remarks }: Outcome): string[] => Object.values(remarks).filter(Boolean);

export function outcomeJson(outcome: Outcome): object {
  const { whole } = outcome.comparison;
  const measured = whole?.measured;
  return {
    identical: isIdentical(outcome),
    firstDifference: whole?.firstDiffering ?? null,
    summary: {
      frames: whole?.frames ?? 0,
      differingFrames: whole?.differing ?? 0,
      undecodableFrames: whole?.unreadable ?? 0,
      ...measuresJson(measured),
      maxErrorFrame: measured?.rgb.at && measured.maxErrorFrame,
      lowestPsnr: measured ? decibels(measured.lowestPsnr) : null,
      lowestPsnrFrame: measured?.rgb.at && measured.lowestPsnrFrame,
    },
    skew: outcome.skew,
    notes: remarksOf(outcome),
  };
}

const psnrText = (psnr: number): string => (psnr === Infinity ? 'same' : `${psnr.toFixed(2)} dB`);
const placeText = ({ at }: Errors): string => (at ? `${at.x},${at.y}` : '');

function stretchCells({ measured }: Stretch, names: readonly string[]): (string | number)[] {
  if (!measured) return ['undecodable'];
  const planes = names.map((name) => measured.planes.find((plane) => plane.name === name));
  return [
    psnrText(measured.lowestPsnr),
    measured.rgb.maxError,
    placeText(measured.rgb),
    ...planes.map((plane) => (plane ? psnrText(psnrOf(plane)) : '')),
  ];
}

function stretchTable(stretches: readonly Stretch[], whole: Stretch): string {
  const names = whole.measured?.planes.map(({ name }) => name) ?? [];
  if (stretches.length === whole.frames) {
    const rows = stretches.map((stretch) => [stretch.first, ...stretchCells(stretch, names)]);
    return table([['frame', 'RGB PSNR', 'largest error', 'at', ...names], ...rows]);
  }
  const rows = stretches.map((stretch) => [
    stretch.frames > 1 ? `${stretch.first}-${stretch.last}` : stretch.first,
    `${stretch.differing}${stretch.unreadable ? `, and ${stretch.unreadable} undecodable` : ''}`,
    ...stretchCells(stretch, names),
  ]);
  return table([['frames', 'differing', 'lowest RGB PSNR', 'largest error', 'at', ...names], ...rows]);
}

function totalsTable({ rgb, planes }: FrameErrors): string {
  const row = (name: string, errors: Errors): string[] => [
    name,
    psnrText(psnrOf(errors)),
    `${errors.maxError} of ${errors.peak}`,
    placeText(errors),
  ];
  const rows = planes.map((plane) => row(plane.name, plane));
  return table([['overall', 'PSNR', 'largest error', 'at'], row('RGB', rgb), ...rows]);
}

function verdictLines(outcome: Outcome, whole: Stretch): string[] {
  const { frames, differing, unreadable, firstDiffering, measured } = whole;
  const compared = counted(frames - unreadable, 'frame');
  const undecodable = unreadable > 0 ? [`${counted(unreadable, 'frame')} could not be decoded.`] : [];
  if (!measured) return undecodable;
  if (isIdentical(outcome)) return [`Identical: no difference in ${compared}.`];
  if (differing === 0) return [`No difference in what was compared: ${compared}.`, ...undecodable];
  const worst = measured.rgb.at
    ? `The lowest PSNR is ${psnrText(measured.lowestPsnr)}, in frame ${measured.lowestPsnrFrame}. ` +
      `The largest error is ${measured.rgb.maxError}, at ${placeText(measured.rgb)} in frame ${measured.maxErrorFrame}.`
    : 'The stored samples differ, but not the pictures in 8-bit RGB.';
  const verb = differing === 1 ? 'differs' : 'differ';
  return [`${grouped(differing)} of ${compared} ${verb}; the first is frame ${firstDiffering}.`, worst, ...undecodable];
}

export function outcomeText(outcome: Outcome, names: Names): string {
  const { comparison, readAs, skew } = outcome;
  const { whole, stretches } = comparison;
  if (!whole) return 'No frames were compared.';
  const sources = table((['A', 'B'] as const).map((label) => [label, names[label], readAs[label] ?? '']));
  const measured = whole.differing > 0 && whole.measured;
  const showsFrames = whole.frames > 1 && whole.differing + whole.unreadable > 0;
  const timing = skew
    ? [`B's frames are taken ${skewText(skew)} A's, and at worst ${skew.worst.toFixed(1)} ms apart.`]
    : [];
  return [
    sources,
    ...(showsFrames ? [stretchTable(stretches, whole)] : []),
    ...(measured ? [totalsTable(measured)] : []),
    [...remarksOf(outcome), ...timing, ...verdictLines(outcome, whole)].join('\n'),
  ].join('\n\n');
}
