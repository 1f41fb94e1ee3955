/** How unlike bytes are. Large differences count for little more than middling ones, so that a few edges do not decide. */
import { scatter } from '../strides';

const ROOTS = Float32Array.from({ length: 511 }, (_, index) => Math.sqrt(Math.abs(index - 255)));

/** Evenly spread random bytes are this unlike. */
export const RANDOM = 8.53;

export const unlike = (a: number, b: number): number => ROOTS[255 + a - b];

/** The mean over `count` bytes from `start`, each against the one `lag` further on. NaN outside the data. */
export function unlikeRun(data: Uint8Array, start: number, lag: number, count: number): number {
  if (Math.min(start, start + lag) < 0 || Math.max(start, start + lag) + count > data.length) return NaN;
  let total = 0;
  for (let at = start; at < start + count; at++) total += ROOTS[255 + data[at] - data[at + lag]];
  return total / count;
}

/** The same for `count` places scattered over the first `span` bytes. */
export function unlikeScattered(data: Uint8Array, span: number, lag: number, count: number): number {
  let total = 0;
  for (let index = 0; index < count; index++) {
    const at = Math.floor(scatter(index) * span);
    total += ROOTS[255 + data[at] - data[at + lag]];
  }
  return total / count;
}

/** In doublings of the plain difference, and 0 where either was not measured. */
export const timesMore = (more: number, less: number): number => 2 * Math.log2((more + 0.3) / (less + 0.3)) || 0;

/** The distance in bytes at which the same sort of sample comes again: 4 in YUYV, 3 in RGB, 5 in MIPI's RAW10. */
export function periodOf(data: Uint8Array): number {
  const periods = [4, 3, 5, 6, 7, 8, 12, 16, 32];
  const costs = periods.map((period) => unlikeScattered(data, data.length - 32, period, 6000) * (1 + period / 200));
  return periods[costs.indexOf(Math.min(...costs))];
}
