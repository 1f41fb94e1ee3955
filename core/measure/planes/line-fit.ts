/** Least-squares fits in one variable. */
import { mean } from '../../analysis/statistics';
import { sum, times } from '../../common/numbers';

const inner = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, index) => value * b[index]));

export const slopeThroughZero = (xs: readonly number[], ys: readonly number[]): number => inner(xs, ys) / inner(xs, xs);

/** Level where the xs are all alike. */
export function fitLine(xs: readonly number[], ys: readonly number[]): { slope: number; intercept: number } {
  const middle = mean(xs);
  const centred = xs.map((x) => x - middle);
  const slope = xs.some((x) => x !== xs[0]) ? slopeThroughZero(centred, ys) : 0;
  return { slope, intercept: mean(ys) - slope * middle };
}

/** What is left of evenly spaced values without their polynomial of this order. */
export function detrended(values: readonly number[], order: number): number[] {
  const without = (series: readonly number[], basis: readonly number[]): number[] => {
    const share = slopeThroughZero(basis, series);
    return series.map((value, index) => value - share * basis[index]);
  };
  const bases: number[][] = [];
  for (let power = 0; power <= order; power++) {
    const monomial = times(values.length, (index) => ((2 * index) / values.length - 1) ** power);
    bases.push(bases.reduce(without, monomial));
  }
  return bases.reduce(without, [...values]);
}
