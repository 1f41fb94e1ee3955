/** The white balance, the exposure and the colour matrix that bring the patches nearest to their reference. */
import { linearFit } from '../../analysis/linear-fit';
import { apply, dot, IDENTITY, invert, mapVector, type Matrix, type Vector } from '../../color/matrix';
import { BT709_WEIGHTS } from '../../color/models';
import { clamp, sum } from '../../common/numbers';
import { BLACK, deltaE2000, GREYS, labOf, REFERENCE, WHITE } from './reference';

const MOST_STEPS = 12;
const NUDGE = 1e-5;
const SETTLED = 1e-4;
const MOST_TINT = 0.03;

/** White is a little yellow and the first to clip, and black is mostly stray light. */
export const balancingGreys = (used: readonly number[]): number[] =>
  GREYS.filter((patch) => patch !== WHITE && patch !== BLACK && used.includes(patch));

export const balance = (colors: readonly Vector[], [red, blue]: readonly number[]): Vector[] =>
  colors.map((color) => [red * color[0], color[1], blue * color[2]]);

function greyGains(colors: readonly Vector[], greys: readonly number[]): [red: number, blue: number] {
  const [red, green, blue] = [0, 1, 2].map((channel) => sum(greys.map((patch) => colors[patch][channel])));
  return [green / red, green / blue];
}

/** The step in L*a*b* from a patch's reference to a colour, with ΔE2000 for its length. */
function missOf(rgb: Vector, patch: number): Vector {
  const lab = labOf(rgb);
  const wanted = REFERENCE[patch].lab;
  const step = mapVector(lab, (value, axis) => value - wanted[axis]);
  const scale = deltaE2000(wanted, lab) / (Math.sqrt(dot(step, step)) || 1);
  return mapVector(step, (value) => value * scale);
}

/** Gauss-Newton: the values near `start` whose misses have the least sum of squares. */
function minimise(start: readonly number[], missesOf: (values: readonly number[]) => number[]): readonly number[] {
  const costOf = (misses: readonly number[]): number => sum(misses.map((miss) => miss ** 2));
  let values = start;
  for (let count = 0; count < MOST_STEPS; count++) {
    const from = values;
    const misses = missesOf(from);
    const nudged = from.map((_, which) => missesOf(from.map((value, at) => (at === which ? value + NUDGE : value))));
    const slopes = misses.map((miss, at) => nudged.map((others) => (others[at] - miss) / NUDGE));
    const step = linearFit(slopes, misses);
    if (!step) break;
    const tries = [1, 1 / 2, 1 / 8].map((share) => from.map((value, at) => value - share * step[at]));
    const better = tries.find((tried) => costOf(missesOf(tried)) < (1 - SETTLED) * costOf(misses));
    if (!better) break;
    values = better;
  }
  return values;
}

export const scaled = (color: Vector, exposure: number): Vector => mapVector(color, (level) => level * exposure);

function roughExposure(colors: readonly Vector[], used: readonly number[]): number {
  const luminance = (colorOf: (patch: number) => Vector): number =>
    sum(used.map((patch) => dot(BT709_WEIGHTS, colorOf(patch))));
  return luminance((patch) => REFERENCE[patch].rgb) / luminance((patch) => colors[patch]);
}

/** The one factor that suits the colours best as they are. */
export function exposureOf(colors: readonly Vector[], used: readonly number[]): number {
  const rough = roughExposure(colors, used);
  const [share] = minimise([1], ([tried]) =>
    used.flatMap((patch) => missOf(scaled(colors[patch], rough * tried), patch)),
  );
  return rough * share;
}

/** From the six cells off the diagonal. Each row sums to 1, so that grey stays grey. */
const matrixOf = ([a, b, c, d, e, f]: readonly number[]): Matrix => [
  [1 - a - b, a, b],
  [c, 1 - c - d, d],
  [e, f, 1 - e - f],
];

/** The cells off the diagonal, by least squares in linear light. */
function roughCells(colors: readonly Vector[], used: readonly number[]): number[] {
  return IDENTITY.flatMap((_, own) => {
    const others = [0, 1, 2].filter((channel) => channel !== own);
    const rows = used.map((patch) => others.map((channel) => colors[patch][channel] - colors[patch][own]));
    const targets = used.map((patch) => REFERENCE[patch].rgb[own] - colors[patch][own]);
    return linearFit(rows, targets) ?? [0, 0];
  });
}

/** G/R and G/B of the greys, less their own slight green as this camera sees it. So a true camera has gains of 1. */
export function whiteBalanceOf(colors: readonly Vector[], used: readonly number[]): [red: number, blue: number] {
  const greys = balancingGreys(used);
  const [red, blue] = greyGains(colors, greys);
  const balanced = balance(colors, [red, blue]);
  const exposure = roughExposure(balanced, used);
  const exposed = balanced.map((color) => scaled(color, exposure));
  const toCamera = invert(matrixOf(roughCells(exposed, used)));
  const expected = REFERENCE.map(({ rgb }) => apply(toCamera, rgb));
  const [ownRed, ownBlue] = greyGains(expected, greys).map((gain) => clamp(gain, 1 - MOST_TINT, 1 + MOST_TINT));
  return [red / ownRed, blue / ownBlue];
}

export interface Correction {
  readonly matrix: Matrix;
  /** Every patch, in linear sRGB at the reference's exposure. */
  readonly corrected: readonly Vector[];
}

export function correctionOf(balanced: readonly Vector[], used: readonly number[]): Correction {
  const exposure = exposureOf(balanced, used);
  const colors = balanced.map((color) => scaled(color, exposure));
  const correct = ([share, ...cells]: readonly number[]): Vector[] => {
    const matrix = matrixOf(cells);
    return colors.map((color) => scaled(apply(matrix, color), share));
  };
  const best = minimise([1, ...roughCells(colors, used)], (values) => {
    const corrected = correct(values);
    return used.flatMap((patch) => missOf(corrected[patch], patch));
  });
  // Rounded before the diagonal is made, so that the printed rows sum to 1 too.
  const cells = best.slice(1).map((cell) => Number(cell.toFixed(4)));
  const [red, green, blue] = matrixOf(cells).map((row) => mapVector(row, (cell) => Number(cell.toFixed(4))));
  return { matrix: [red, green, blue], corrected: correct([best[0], ...cells]) };
}
