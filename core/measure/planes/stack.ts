/** Each sample's mean and variance over a run of frames. */
import type { Clipped } from '../../diagnosis/measuring/sensor';
import type { Plane } from './plane';

/** Sums of values and of their squares, for each of many places. */
export class Moments {
  count = 0;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;

  constructor(readonly length: number) {
    this.sums = new Float64Array(length);
    this.squares = new Float64Array(length);
  }

  add(values: Float32Array | Float64Array): void {
    const { sums, squares, length } = this;
    for (let index = 0; index < length; index++) {
      const value = values[index];
      sums[index] += value;
      squares[index] += value * value;
    }
    this.count++;
  }

  means(): Float32Array {
    const { sums, length, count } = this;
    const means = new Float32Array(length);
    for (let index = 0; index < length; index++) means[index] = sums[index] / count;
    return means;
  }

  /** With the divisor count − 1. All are 0 after one frame. */
  variances(): Float32Array {
    const { sums, squares, length, count } = this;
    const variances = new Float32Array(length);
    const divisor = Math.max(1, count - 1);
    for (let index = 0; index < length; index++) {
      const spread = squares[index] - (sums[index] * sums[index]) / count;
      variances[index] = spread > 0 ? spread / divisor : 0;
    }
    return variances;
  }
}

export function clippedIn({ floor, ceiling }: Plane, values: Float32Array): Clipped {
  let low = 0;
  let high = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (value <= floor) low++;
    if (value >= ceiling) high++;
  }
  return { low: low / values.length, high: high / values.length };
}

export function meanOf(values: Float32Array | Float64Array): number {
  let total = 0;
  for (let index = 0; index < values.length; index++) total += values[index];
  return total / values.length;
}

/** The means of a grid of cells, row by row. Cell k of n starts at sample ⌊k × length ÷ n⌋. */
export function cellMeans(values: Float32Array, width: number, columns: number, rows: number): Float64Array {
  const height = values.length / width;
  const means = new Float64Array(columns * rows);
  const edges = Int32Array.from({ length: columns + 1 }, (_, column) => Math.floor((column * width) / columns));
  for (let row = 0; row < rows; row++) {
    const top = Math.floor((row * height) / rows);
    const bottom = Math.floor(((row + 1) * height) / rows);
    for (let y = top; y < bottom; y++) {
      for (let column = 0; column < columns; column++) {
        const end = y * width + edges[column + 1];
        let total = 0;
        for (let index = y * width + edges[column]; index < end; index++) total += values[index];
        means[row * columns + column] += total;
      }
    }
    for (let column = 0; column < columns; column++)
      means[row * columns + column] /= (bottom - top) * (edges[column + 1] - edges[column]);
  }
  return means;
}
