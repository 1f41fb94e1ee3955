/** Quick looks at rows, for checks that have a reading to start from: a byte is most like the one a row above it. */
import { sum, times } from '../common/numbers';

export const LONGEST_STRIDE = 2 ** 15;

/** Spreads numbers evenly over 0…1 without falling into step with any stride. */
export function scatter(index: number): number {
  const turns = 0.5 + index * 0.6180339887498949;
  return turns - Math.floor(turns);
}

/** Large differences count for little more than middling ones, so that a few edges do not decide. */
const COST = Float32Array.from({ length: 511 }, (_, index) => Math.sqrt(Math.abs(index - 255)));

/** Places with some detail around them, since flat ones are alike at any distance. */
function busyPlaces(data: Uint8Array, count: number, reach: number): number[] {
  const places = times(4 * count, (index) => Math.floor(scatter(index) * (data.length - reach)));
  const busy = places.filter((at) => data[at] !== data[at + 120] || data[at] !== data[at + 24]);
  return (busy.length > count / 8 ? busy : places).slice(0, count);
}

/** How unlike bytes are at each distance from `first` to `last`. */
function unlikeness(data: Uint8Array, first: number, last: number, count: number): Float32Array {
  const costs = new Float32Array(last + 1);
  for (const at of busyPlaces(data, count, last + 121)) {
    const base = 255 - data[at];
    for (let lag = first; lag <= last; lag++) costs[lag] += COST[base + data[at + lag]];
  }
  return costs;
}

/** Under 1 in a valley. 120 bytes are a whole number of pixels in every format guessed. */
function depthAt(costs: Float32Array, lag: number): number {
  const step = lag > 300 ? 120 : 24;
  return lag <= step || lag + step >= costs.length
    ? 1
    : (costs[lag] + 1) / (Math.min(costs[lag - step], costs[lag + step]) + 1);
}

/** The likeliest first. A mosaic's rows are alike only in pairs, so half of each distance counts as well. */
export function likelyStrides(data: Uint8Array, dividesSize: (stride: number) => boolean): number[] {
  const last = Math.min(LONGEST_STRIDE + 120, Math.floor(data.length / 3));
  if (last < 64) return [];
  const costs = unlikeness(data, 1, last, 2400);
  const lags = times(last - 16, (index) => index + 16);
  const depths = costs.map((_, lag) => depthAt(costs, lag));
  const best = (list: number[], depthOf: (lag: number) => number, count: number): number[] =>
    list.sort((a, b) => depthOf(a) - depthOf(b) || a - b).slice(0, count);
  const isLowest = (lag: number): boolean =>
    depths[lag] < 0.97 && costs.subarray(lag - 12, lag + 13).every((cost) => cost >= costs[lag]);
  const valleys = lags.filter(isLowest);
  const deepest = best([...valleys], (lag) => depths[lag], 2);
  const fitting = best(lags.filter(dividesSize), (lag) => Math.min(depths[lag], depths[2 * lag] ?? 1), 4);
  const first = valleys.find((lag) => depths[lag] < (1 + depths[deepest[0]]) / 2) ?? [];
  return [...new Set([fitting, first, deepest, deepest[0] % 2 === 0 ? deepest[0] / 2 : []].flat())];
}

/** True when rows this far apart are more alike than at any distance near it. */
export function isSteadyStride(data: Uint8Array, lag: number, step: number): boolean {
  if (lag <= 120 || lag + 240 > data.length / 2) return true;
  const costs = unlikeness(data, lag - 120, lag + 120, 4000);
  return depthAt(costs, lag) < 0.9 && [-3, -2, -1, 1, 2, 3].every((steps) => !(costs[lag + steps * step] < costs[lag]));
}

const DITHER_ROWS = 8;

/** Ordered dither makes diagonal neighbours alike, but repeats within a few rows; a real skew only grows over them. */
export function isDither(data: Uint8Array, stride: number, other: number): boolean {
  const own = DITHER_ROWS * stride;
  const skewed = DITHER_ROWS * other;
  if (Math.abs(own - skewed) > stride / 2) return false;
  const costs = unlikeness(data, Math.min(own, skewed), Math.max(own, skewed), 2000);
  return costs[own] < costs[skewed];
}

export function meanDifference(data: Uint8Array, a: number, b: number, count: number, step = 1): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += Math.abs(data[a + index * step] - data[b + index * step]);
  return total / count;
}

/** How many times more the rows change at an offset than just before and after it. */
export function jumpAt(data: Uint8Array, offset: number, stride: number): number | undefined {
  const span = 2 * stride;
  if (offset < 3 * span || offset + 2 * span > data.length) return undefined;
  const change = (at: number): number => meanDifference(data, at - span, at, stride, 2) + 0.5;
  // Even and odd bytes apart, since the low bytes of deep samples are mostly noise.
  return Math.max(...[offset, offset + 1].map((at) => change(at) / Math.max(change(at - span), change(at + span))));
}

const NOISE = 55;

/** The bytes at the end of each row that hold one value throughout, or only noise. */
export function paddingOf(data: Uint8Array, stride: number, rows: number): number {
  const sampled = [...new Set(times(96, (index) => Math.floor(scatter(index) * (rows - 2))))].map(
    (row) => row * stride,
  );
  const isFiller = (column: number): boolean => sampled.every((start) => data[start + column] === data[stride - 1]);
  const isNoise = (column: number): boolean =>
    sum(sampled.map((start) => Math.abs(data[start + column] - data[start + column + 2 * stride]))) >
    NOISE * sampled.length;
  const run = (holds: (column: number) => boolean): number => {
    let count = 0;
    while (count < stride && holds(stride - 1 - count)) count++;
    return count < 0.6 * stride ? count : 0;
  };
  return Math.max(run(isFiller), run(isNoise));
}

/** How many rows from `start`, going on or back by `step`, hold one byte value throughout. */
export function blankRows(data: Uint8Array, start: number, step: number, rowBytes: number, most: number): number {
  let count = 0;
  const isBlank = (at: number): boolean =>
    at >= 0 && at + rowBytes <= data.length && data.subarray(at, at + rowBytes).every((byte) => byte === data[start]);
  while (count < most && isBlank(start + count * step)) count++;
  return count;
}
