/** What the 24-patch chart shows to be wrong, and why its figures may mislead. */
import { Xfer } from '../../color/colorimetry';
import { counted } from '../../common/numbers';
import type { BayerOrder, RawFormat } from '../../formats/format';
import { withSwapped } from '../../formats/other-order';
import type { Failure } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';
import { cannotMeasure } from './conditions';

export const CHART_CODES: Codes = {
  'chart-swapped-colors':
    "The chart's red and blue are in each other's places: a wrong Bayer order, RGB for BGR, or U for V.",
  'chart-black-level': "The chart's grey row points to another black level than the reading's.",
  'chart-curve': "The chart's grey row shows a mosaic that is not linear, or colour that is.",
  'chart-clipped': 'Patches of the chart are clipped, and were left out of the fit.',
  'chart-odd-patches': 'Patches of the chart are covered, shaded or in glare, and were left out of the fit.',
  'chart-uneven-light': 'One part of the chart gets less light than another.',
  'chart-small': "The chart's patches have too few pixels to keep their colours apart.",
  'chart-dark': 'The chart spans too few stored values.',
  'chart-poor-fit': "No colour matrix brings the chart's patches near their reference.",
  'chart-changed': 'The chart moved, or its light or exposure changed, so only some frames were averaged.',
};

/** What the reading has wrong. */
export type Disorder =
  | { readonly kind: 'bayer'; readonly given: BayerOrder; readonly order: BayerOrder }
  | { readonly kind: 'red-blue' }
  | { readonly kind: 'u-v' };

export const noChart = (): Failure =>
  cannotMeasure(
    'No 24-patch chart was found. Charts of other kinds cannot be measured.',
    'show the whole chart, larger, evenly lit and not overexposed, or give its corners with --corners',
  );

export const noChartBetweenCorners = (): Failure =>
  cannotMeasure(
    'What lies between the four corners is not a whole 24-patch chart.',
    'put them just outside the four corner patches',
  );

export const notFlat = (count: number): Failure =>
  cannotMeasure(
    `${count} of the chart's patches have an edge, a shadow or glare in their middle.`,
    'light it evenly, and put its corners just outside the four corner patches',
  );

export const greyFormat = (): Failure =>
  cannotMeasure(
    'The picture is grey, and the chart measures colour.',
    'if it is a Bayer mosaic, read it as one with --format',
  );

export const noHues = (): Failure =>
  cannotMeasure(
    "A 24-patch chart is in view, but its patches are grey, or have other hues than the chart's.",
    "light it with white light, and check the format and the camera's saturation, hue and effects",
  );

export const belowBlack = (): Failure =>
  cannotMeasure("The chart's greys are below the black level.", 'give a lower --black-level, or none');

export const tooFewPatches = (blown: number, crushed: number): Failure =>
  cannotMeasure(
    `Too few of the chart's patches are usable: ${blown} are clipped at white, and ${crushed} at black.`,
    blown > crushed ? 'shorten the exposure' : 'lengthen the exposure, and light the chart evenly',
  );

export function disorderFinding(disorder: Disorder, format: RawFormat, isCompressed: boolean): Finding {
  const say = (what: string, more: Partial<Finding>): Finding =>
    finding('error', 'chart-swapped-colors', `${what} The figures are those with this put right.`, more);
  if (disorder.kind === 'bayer') {
    const { given, order } = disorder;
    const what = given.indexOf('G') === order.indexOf('G') ? 'Red and blue are swapped' : 'Green is misplaced';
    const message = `${what}: the chart has its colours in the Bayer order ${order}, not ${given}.`;
    return say(message, { cause: 'reading', mend: { bayerOrder: order } });
  }
  const isChroma = disorder.kind === 'u-v';
  const message = `${isChroma ? 'U and V' : 'Red and blue'} are swapped: the chart's red patch is blue, and its blue one red.`;
  const isStoredSo = !isCompressed && (isChroma || format.model === 'rgb');
  const twin = isStoredSo ? withSwapped(format, isChroma ? 'U' : 'R', isChroma ? 'V' : 'B') : undefined;
  if (twin) return say(message, { cause: 'reading', mend: { format: twin.id } });
  const text = `check the order of ${isChroma ? 'U and V' : 'RGB, or the Bayer order,'} in what made these frames`;
  return say(message, { remedies: [{ text }] });
}

const CAPPED = [{ text: 'for the exact level, run "measure noise" with the lens capped, and give --black-level' }];

export const pedestalFinding = (blackLevel: number): Finding =>
  finding(
    'note',
    'chart-black-level',
    `No black level was given. The grey row points to about ${blackLevel}, and that was subtracted. A capped lens gives the exact one.`,
    { mend: { blackLevel } },
  );

export function otherBlackFinding(given: number, seen: number): Finding {
  const why = seen > given ? 'it is too low, or stray light veils the chart' : 'it is too high';
  const message = `The black level is ${given}, but the grey row points to ${Number(seen.toPrecision(4))}: ${why}. That bends the white balance and the matrix.`;
  return finding('warning', 'chart-black-level', message, { remedies: CAPPED });
}

export const bentRampFinding = (): Finding =>
  finding(
    'warning',
    'chart-curve',
    'The grey row is not in proportion to its light, so the mosaic has a gamma or is companded, or the light is very uneven. The white balance and the matrix assume linear samples.',
  );

export const straightRampFinding = (): Finding =>
  finding(
    'warning',
    'chart-curve',
    'The grey row is in proportion to its light, so the samples are linear. They were read as having a gamma.',
    { confidence: 'likely', cause: 'reading', mend: { xferFunc: Xfer.none } },
  );

export function clippedFinding(blown: readonly string[], crushed: readonly string[]): Finding {
  const ends = [
    { end: 'white', names: blown, text: 'shorten the exposure' },
    { end: 'black', names: crushed, text: 'add light, or lower the contrast and saturation' },
  ].filter(({ names }) => names.length > 0);
  const lists = ends.map(({ end, names }) => `Clipped at ${end}: ${names.join(', ')}.`);
  const remedies = ends.map(({ text }) => ({ text }));
  return finding('warning', 'chart-clipped', `${lists.join(' ')} The fit leaves clipped patches out.`, { remedies });
}

export const oddFinding = (names: readonly string[]): Finding =>
  finding(
    'warning',
    'chart-odd-patches',
    `The fit leaves out patches that are not flat, or are far from any colour that the rest allow: ${names.join(', ')}.`,
    { remedies: [{ text: 'look for a finger, a shadow or glare there' }] },
  );

export const unevenLightFinding = (evenness: number): Finding =>
  finding(
    'warning',
    'chart-uneven-light',
    `The chart's dimmest part gets about ${Math.round(100 * (1 - evenness))}% less light than its brightest, through uneven light or lens shading. That adds to ΔE and bends the matrix.`,
    { remedies: [{ text: 'light it from both sides, and keep it near the middle of the picture' }] },
  );

export const smallFinding = (pitch: number): Finding =>
  finding(
    'warning',
    'chart-small',
    `The patches are only ${Math.floor(pitch)} pixels apart, so blur and noise get into their colours.`,
    { remedies: [{ text: 'bring the chart closer' }] },
  );

export const darkFinding = (steps: number): Finding =>
  finding(
    'warning',
    'chart-dark',
    `The white patch is only ${counted(Math.round(steps), 'step')} above black, so rounding and the black level weigh on the dark patches.`,
    { remedies: [{ text: 'lengthen the exposure, or add light' }] },
  );

export function poorFitFinding(deltaE: number, isRaw: boolean): Finding {
  const causes = isRaw
    ? 'a wrong black level, glare, coloured light or a missing infrared filter'
    : "the camera's tone curve, a wrong range or glare";
  const message = `Even with the matrix the mean ΔE2000 is ${deltaE.toFixed(1)}, so do not rely on the matrix. The cause may be ${causes}.`;
  return finding('warning', 'chart-poor-fit', message);
}

export const changedFinding = (used: number, frames: number): Finding =>
  finding(
    'note',
    'chart-changed',
    `The chart moved, or its light or exposure changed. The figures are from its longest steady spell: ${used} of ${counted(frames, 'frame')}.`,
  );
