/** Least-squares fits in one variable. */
import { weightedSum } from '../../analysis/linear-fit';
import { mean } from '../../analysis/statistics';
import { times } from '../../common/numbers';

export const slopeThroughZero = (xs: readonly number[], ys: readonly number[]): number =>
  weightedSum(xs, ys) / weightedSum(xs, xs);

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
