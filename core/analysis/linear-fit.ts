/** Least squares for a handful of unknowns. */
import { times } from '../common/numbers';

export function weightedSum(weights: readonly number[], terms: readonly number[]): number {
  let total = 0;
  for (let at = 0; at < weights.length; at++) total += weights[at] * terms[at];
  return total;
}

/** A pivot this far below its column's own size means that the column says nothing new. */
const DEPENDENT = 1e-10;

/** The weights that bring each row's weighted sum nearest to its target. Undefined where the rows do not fix them. */
export function linearFit(rows: readonly (readonly number[])[], targets: readonly number[]): number[] | undefined {
  const count = rows.at(0)?.length ?? 0;
  if (count === 0 || rows.length < count) return undefined;
  // The normal equations, each with its right-hand side at the end.
  const equations = times(count, () => new Float64Array(count + 1));
  for (const [index, row] of rows.entries()) {
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count; j++) equations[i][j] += row[i] * row[j];
      equations[i][count] += row[i] * targets[index];
    }
  }
  const sizes = equations.map((equation, i) => equation[i]);
  for (const [i, pivot] of equations.entries()) {
    if (!(pivot[i] > DEPENDENT * sizes[i])) return undefined;
    for (const other of equations) {
      if (other === pivot) continue;
      const share = other[i] / pivot[i];
      for (let j = i; j <= count; j++) other[j] -= share * pivot[j];
    }
  }
  return equations.map((equation, i) => equation[count] / equation[i]);
}
