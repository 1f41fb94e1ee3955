/** Finds the samples of a mean frame that stand out from their neighbours of the same colour. */
import { median } from '../../analysis/statistics';
import { clamp, times } from '../../common/numbers';
import { mirror } from '../../decode/sensor';

/** Gaussian noise passes this twice in 10⁹ samples. */
const SIGMAS = 6;
/** Noise grows with the light, so it is measured in tiles of this side. */
const TILE = 64;
/** The mean size of a Gaussian value, in deviations. */
const MEAN_SIZE = Math.sqrt(2 / Math.PI);
const TRIMMED_ABOVE = 5;
/** Of the 24 samples round one, this many may be like it, as in a cluster of 2 × 2. More make it a part of the scene. */
const MOST_ALIKE = 3;
/** A defect stands this far beyond its neighbours' own scatter. */
const LEAST_CONTRAST = 3;
/** Among the details of a scene, it must stand out this many times as far on both counts. */
const GROSS = 3;
const MOST_LOOKS = 120_000;

export interface Outlier {
  readonly column: number;
  readonly row: number;
  /** How far it lies above its neighbours' median. */
  readonly excess: number;
}

export interface Line {
  readonly axis: 'row' | 'column';
  readonly place: number;
}

export interface Outliers {
  readonly points: Outlier[];
  /** Those of them that a scene would hardly make. */
  readonly gross: Outlier[];
  readonly lines: Line[];
  /** How many stood out, but as a part of something larger. Infinity if there are too many to look at. */
  readonly details: number;
  /** The usual limit on the excess. */
  readonly threshold: number;
}

type Reader = (column: number, row: number) => number;

/** Each sample's distance from the mean of the four next to it. That is quick, and finds all that a median would. */
function roughDistances(values: Float32Array, width: number, height: number): Float32Array {
  const distances = new Float32Array(values.length);
  for (let y = 0; y < height; y++) {
    const here = y * width;
    const above = mirror(y - 1, height) * width;
    const below = mirror(y + 1, height) * width;
    for (let x = 0; x < width; x++) {
      const beside = values[here + (x > 0 ? x - 1 : 1)] + values[here + (x < width - 1 ? x + 1 : x - 1)];
      distances[here + x] = Math.abs(values[here + x] - (beside + values[above + x] + values[below + x]) / 4);
    }
  }
  return distances;
}

/** The deviation of the distances in a tile, leaving out the defects themselves. */
function deviationIn(distances: Float32Array, width: number, [left, right]: number[], [top, bottom]: number[]): number {
  let limit = Infinity;
  let size = 0;
  for (let round = 0; round < 3; round++) {
    let total = 0;
    let count = 0;
    // The first rounds only set the limit, and need few rows.
    for (let y = top; y < bottom; y += round < 2 ? 3 : 1) {
      for (let at = y * width + left; at < y * width + right; at++) {
        if (distances[at] > limit) continue;
        total += distances[at];
        count++;
      }
    }
    size = total / Math.max(1, count);
    limit = TRIMMED_ABOVE * size;
  }
  return size / MEAN_SIZE;
}

function spans(length: number): number[][] {
  const count = Math.max(1, Math.round(length / TILE));
  return times(count, (index) => [index, index + 1].map((edge) => Math.floor((edge * length) / count)));
}

/** Those inside the picture, within `reach` of a sample. */
function around(read: Reader, { column, row }: Omit<Outlier, 'excess'>, reach: number): number[] {
  const found = [];
  for (let y = row - reach; y <= row + reach; y++)
    for (let x = column - reach; x <= column + reach; x++) if (x !== column || y !== row) found.push(read(x, y));
  return found.filter((value) => !Number.isNaN(value));
}

function linesAmong(suspects: readonly Outlier[], width: number, height: number): Line[] {
  return (['column', 'row'] as const).flatMap((axis) => {
    const [places, length] = axis === 'column' ? [width, height] : [height, width];
    const counts = new Uint32Array(places);
    for (const suspect of suspects) counts[suspect[axis]]++;
    return [...counts].flatMap((count, place) => (count > length / 2 ? [{ axis, place }] : []));
  });
}

/** `least` is the smallest excess that counts, and `caution` widens the limit where the noise is not Gaussian. */
export function outliersIn(values: Float32Array, width: number, least: number, caution = 1): Outliers {
  const height = values.length / width;
  const read: Reader = (x, y) =>
    x === clamp(x, 0, width - 1) && y === clamp(y, 0, height - 1) ? values[y * width + x] : NaN;
  const distances = roughDistances(values, width, height);
  const thresholds: number[] = [];
  const suspects: (Outlier & { readonly threshold: number })[] = [];
  let looks = 0;
  for (const [top, bottom] of spans(height)) {
    for (const [left, right] of spans(width)) {
      const threshold = Math.max(least, caution * SIGMAS * deviationIn(distances, width, [left, right], [top, bottom]));
      thresholds.push(threshold);
      for (let row = top; row < bottom; row++) {
        for (let column = left; column < right; column++) {
          // In a cluster or a line, two of the four are defects too.
          if (distances[row * width + column] < 0.6 * threshold) continue;
          if (++looks > MOST_LOOKS) return { points: [], gross: [], lines: [], details: Infinity, threshold };
          const isAtEdge = Math.min(column, row, width - 1 - column, height - 1 - row) === 0;
          const excess = read(column, row) - (median(around(read, { column, row }, isAtEdge ? 2 : 1)) ?? 0);
          if (Math.abs(excess) > threshold) suspects.push({ column, row, excess, threshold });
        }
      }
    }
  }
  const lines = linesAmong(suspects, width, height);
  const offLines = suspects.filter((suspect) => !lines.some(({ axis, place }) => suspect[axis] === place));
  const points = offLines.filter((suspect) => standsAlone(read, suspect, LEAST_CONTRAST));
  const gross = points.filter(
    (point) => Math.abs(point.excess) > GROSS * point.threshold && standsAlone(read, point, GROSS * LEAST_CONTRAST),
  );
  return { points, gross, lines, details: offLines.length - points.length, threshold: median(thresholds) ?? least };
}

function standsAlone(read: Reader, suspect: Outlier, contrast: number): boolean {
  const { column, row, excess } = suspect;
  const level = read(column, row) - excess;
  const shares = around(read, suspect, 2).map((value) => (value - level) / excess);
  const scatter = 1.4826 * (median(shares.map(Math.abs)) ?? 0);
  return shares.filter((share) => share > 0.5).length <= MOST_ALIKE && contrast * scatter < 1;
}
