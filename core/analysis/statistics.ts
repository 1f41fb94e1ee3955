import { sum } from '../common/numbers';

/** NaN for no values. */
export const mean = (values: readonly number[]): number => sum(values) / values.length;

/** Undefined for no values. */
export function median(values: readonly number[]): number | undefined {
  if (values.length === 0) return undefined;
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The standard deviation; 0 for no values. */
export function deviation(values: readonly number[]): number {
  if (values.length === 0) return 0;
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));
}

/** Of the samples of one channel. */
export interface Statistics {
  readonly count: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  readonly deviation: number;
  /** The shares at the lowest and highest possible values, and outside the legal range. */
  readonly atBottom: number;
  readonly atTop: number;
  readonly illegal: number;
}
