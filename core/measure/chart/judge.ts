/** From the patches' samples to the result, and to the reasons to doubt it. */
import { linearFit, weightedSum } from '../../analysis/linear-fit';
import { mean, median } from '../../analysis/statistics';
import { dot, mapVector, type Vector } from '../../color/matrix';
import { BT709_WEIGHTS } from '../../color/models';
import { SRGB } from '../../color/transfer';
import { clamp } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import * as words from '../../diagnosis/measuring/chart';
import { withoutUndefined } from '../../model/reading';
import type { Measured } from '../measurement';
import type { Swatch } from '../sheet';
import { balance, balancingGreys, correctionOf, exposureOf, scaled, whiteBalanceOf, type Correction } from './fit';
import { cornersOf, pitchAt, placeOf, type Projection } from './homography';
import { processedLight, sensorLight, type Light } from './linear';
import { inTrueOrder } from './order';
import { outlineOf, rangesOf, type Patch } from './patches';
import { CYAN, deltaE2000, labOf, REFERENCE, WHITE } from './reference';
import type { ChartPatch, ChartResult } from './result';

const ALL = [...REFERENCE.keys()];
const FEWEST_PATCHES = 12;
const SMALLEST_PITCH = 16;
/** A camera's own colour processing passes for some unevenness. */
const LEAST_EVENNESS = { raw: 0.78, processed: 0.68 };
/** A patch is odd if the matrix leaves it this far off, and several times as far as the rest. */
const ODD_DELTA_E = 12;
/** Of the chart's range: a step inside a patch that is an edge, glare or a shadow. */
const MOST_UNEVENNESS = 0.1;
const POOR_DELTA_E = 6;

const without = (patches: readonly number[], others: readonly number[]): number[] =>
  patches.filter((patch) => !others.includes(patch));
const namesOf = (patches: readonly number[]): string[] => patches.map((patch) => REFERENCE[patch].name);
const deltasOf = (colors: readonly Vector[]): number[] =>
  colors.map((color, patch) => deltaE2000(REFERENCE[patch].lab, labOf(color)));
const swatchOf = (color: Vector): Swatch =>
  mapVector(color, (level) => Math.round(255 * SRGB.fromLinear(clamp(level, 0, 1))));

interface Fit extends Correction {
  readonly used: readonly number[];
  readonly whiteBalance: readonly [red: number, blue: number];
  readonly balanced: readonly Vector[];
}

function fitOf({ colors, blown, crushed }: Light, used: readonly number[]): Fit {
  const greys = balancingGreys(used);
  if (greys.length === 0 || used.length < FEWEST_PATCHES) throw words.tooFewPatches(blown.length, crushed.length);
  const [red, blue] = whiteBalanceOf(colors, used).map((gain) => Number(gain.toFixed(4)));
  if (!(red > 0 && blue > 0 && colors[greys[0]][1] > 0)) throw words.belowBlack();
  const balanced = balance(colors, [red, blue]);
  return { used, whiteBalance: [red, blue], balanced, ...correctionOf(balanced, used) };
}

function oddPatches({ corrected, used }: Fit): number[] {
  const deltas = deltasOf(corrected);
  const usual = median(used.map((patch) => deltas[patch])) ?? 0;
  return used.filter((patch) => deltas[patch] > Math.max(ODD_DELTA_E, 3.5 * usual));
}

function unevenPatches(patches: readonly Patch[]): number[] {
  const ranges = rangesOf(patches);
  return ALL.filter((patch) => patches[patch].unevenness.some((step, at) => step > MOST_UNEVENNESS * ranges[at]));
}

/** From a slope and a dome in the patches' brightness across the chart. Other terms take up the camera's tone curve. */
function evennessOf({ corrected, used }: Fit): number {
  const logOf = (color: Vector): number => Math.log(Math.max(1e-3, dot(BT709_WEIGHTS, color)));
  const shapeAt = (patch: number): number[] => {
    const [column, row] = placeOf(patch);
    return [column, row, column ** 2 + row ** 2];
  };
  const rows = used.map((patch) => {
    const wanted = logOf(REFERENCE[patch].rgb);
    return [...shapeAt(patch), 1, wanted, wanted ** 2];
  });
  const brightness = used.map((patch) => logOf(corrected[patch]));
  const shape = linearFit(rows, brightness)?.slice(0, 3) ?? [];
  const light = ALL.map((patch) => weightedSum(shape, shapeAt(patch)));
  return Math.exp(Math.min(...light) - Math.max(...light));
}

function saturationOf(colors: readonly Vector[], counted: readonly number[]): number {
  const chroma = ([, a, b]: Vector): number => Math.hypot(a, b);
  const colored = counted.filter((patch) => patch < WHITE);
  const seen = mean(colored.map((patch) => chroma(labOf(colors[patch]))));
  return seen / mean(colored.map((patch) => chroma(REFERENCE[patch].lab)));
}

function exposed(colors: readonly Vector[], used: readonly number[]): Vector[] {
  const exposure = exposureOf(colors, used);
  return colors.map((color) => scaled(color, exposure));
}

function geometryOf(project: Projection): Pick<ChartResult, 'pitch' | 'isMirrored' | 'corners'> {
  const corners = cornersOf(project);
  const [first, across, , down] = corners;
  const turn = (across.x - first.x) * (down.y - first.y) - (across.y - first.y) * (down.x - first.x);
  const pitch = Math.min(...ALL.map((patch) => pitchAt(project, ...placeOf(patch))));
  return { pitch, isMirrored: turn < 0, corners };
}

/** Only the raster's reading and format are used, not its bytes. */
export function judge(
  raster: Raster,
  project: Projection,
  patches: readonly Patch[],
  isCompressed: boolean,
): Measured<ChartResult> {
  const ordered = inTrueOrder(patches, raster);
  if (!ordered) throw words.noHues();
  const { disorder } = ordered;
  const isRaw = raster.bayerOrder !== undefined;
  const light = isRaw ? sensorLight(raster, ordered.colors, patches) : processedLight(raster, ordered.colors);
  const clipped = [...light.blown, ...light.crushed];
  const sound = without(ALL, clipped);
  const uneven = without(unevenPatches(patches), clipped);
  if (uneven.length > ALL.length / 3) throw words.notFlat(uneven.length);
  const first = fitOf(light, without(sound, uneven));
  const misfits = oddPatches(first);
  const fit = misfits.length > 0 ? fitOf(light, without(first.used, misfits)) : first;
  const odd = without(sound, fit.used);

  const balanced = exposed(fit.balanced, fit.used);
  const scored = isRaw ? fit.corrected : exposed(light.colors, fit.used);
  const counted = isRaw ? sound : ALL;
  const meanOf = (colors: readonly Vector[]): number => mean(deltasOf(colors).filter((_, at) => counted.includes(at)));
  const deltas = deltasOf(scored);
  const rows = REFERENCE.map(({ name, rgb }, patch): ChartPatch => {
    const excuse = clipped.includes(patch) ? 'clipped' : 'odd';
    return {
      name,
      ...project(...placeOf(patch)),
      deltaE: deltas[patch],
      lab: labOf(scored[patch]),
      color: swatchOf(scored[patch]),
      reference: swatchOf(rgb),
      outline: outlineOf(project, patch),
      linear: light.colors[patch],
      ...(!fit.used.includes(patch) && { leftOut: excuse }),
    };
  });
  const sensor = withoutUndefined({
    blackLevel: light.blackLevel === (raster.reading.blackLevel ?? 0) ? undefined : light.blackLevel,
    bayerOrder: disorder?.kind === 'bayer' ? disorder.order : undefined,
  });
  const result: ChartResult = {
    patches: rows,
    meanDeltaE: meanOf(scored),
    maxDeltaE: Math.max(...counted.map((patch) => deltas[patch])),
    balancedDeltaE: meanOf(balanced),
    correctedDeltaE: meanOf(fit.corrected),
    whiteBalance: fit.whiteBalance,
    matrix: fit.matrix,
    saturation: saturationOf(isRaw ? balanced : scored, counted),
    evenness: evennessOf(fit),
    ...geometryOf(project),
    ...(isRaw && { sensor }),
  };

  const crushed = without(light.crushed, [CYAN, ...light.blown]);
  const findings = [
    disorder && words.disorderFinding(disorder, raster.format, isCompressed),
    ...light.findings,
    light.blown.length + crushed.length > 0 && words.clippedFinding(namesOf(light.blown), namesOf(crushed)),
    odd.length > 0 && words.oddFinding(namesOf(odd)),
    result.evenness < LEAST_EVENNESS[isRaw ? 'raw' : 'processed'] && words.unevenLightFinding(result.evenness),
    result.pitch < SMALLEST_PITCH && words.smallFinding(result.pitch),
    result.correctedDeltaE > POOR_DELTA_E && words.poorFitFinding(result.correctedDeltaE, isRaw),
  ];
  return { result, findings: findings.filter((each) => typeof each === 'object') };
}
