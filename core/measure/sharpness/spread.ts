/** The edge spread function: every sample of a band, by its distance from the edge, in bins of a quarter pixel. */
import { mean } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import { fitLine } from '../planes/line-fit';
import { stretchesOf, type Band, type Light } from './band';
import { columnAt, lengthOf, slopeOf } from './view';

export const BIN = 0.25;
/** The outer part of a band, from this share of its reach on, gives the two sides' levels. */
const PLATEAU = 2 / 3;

/** Sums, so that frames can be added up. Distances rise towards the bright side, and levels run from 0 to 1. */
export interface Bins {
  readonly counts: Float64Array;
  readonly distances: Float64Array;
  readonly levels: Float64Array;
}

export interface Spread {
  readonly bins: Bins;
  readonly dark: number;
  readonly bright: number;
  /** Deviations on the two sides, as shares of the step: from one row to the next, and over longer ways. */
  readonly noise: number;
  readonly texture: number;
  /** The share of the samples that is at black or white. */
  readonly clipped: number;
}

export interface SpreadPoint {
  readonly distance: number;
  readonly level: number;
  readonly count: number;
}

/** One side's level along the edge is a line, which takes out uneven light. */
function sideOf(
  light: Light,
  { course, reach }: Band,
  side: number,
): { levels: number[]; noise: number; scatter: number } {
  const { values } = light;
  const stretchAt = stretchesOf(light, course);
  const rows = times(lengthOf(course), (index) => {
    const centre = columnAt(course, course.first + index);
    const inner = centre + side * Math.min(PLATEAU * reach, reach - 2);
    const outer = centre + side * reach;
    return stretchAt(course.first + index, Math.min(inner, outer), Math.max(inner, outer));
  });
  const places = [...rows.keys()].filter((index) => rows[index].count > 0);
  const means = places.map((index) => {
    const { start, stride, count } = rows[index];
    let total = 0;
    for (let at = 0; at < count; at++) total += values[start + at * stride];
    return total / count;
  });
  const { intercept, slope } = fitLine(places, means);
  const levels = rows.map((_, index) => intercept + slope * index);
  let count = 0;
  let scatter = 0;
  let noise = 0;
  // Two rows apart, since demosaicing makes the noise of neighbours alike.
  for (let index = 2; index < rows.length; index++) {
    const row = rows[index];
    const above = rows[index - 2];
    for (let at = 0; at < Math.min(row.count, above.count); at++) {
      const value = values[row.start + at * row.stride];
      scatter += (value - levels[index]) ** 2;
      noise += (value - values[above.start + at * row.stride]) ** 2 / 2;
      count++;
    }
  }
  return { levels, noise: noise / count, scatter: scatter / count };
}

export function spreadOf(light: Light, band: Band): Spread {
  const { course, reach } = band;
  const left = sideOf(light, band, -1);
  const right = sideOf(light, band, 1);
  const rises = mean(right.levels) > mean(left.levels);
  const [low, high] = rises ? [left.levels, right.levels] : [right.levels, left.levels];
  const perColumn = (rises ? 1 : -1) / Math.hypot(1, slopeOf(course));
  const centreBin = Math.ceil(reach / BIN);
  const [counts, distances, levels] = times(3, () => new Float64Array(2 * centreBin + 1));
  const { values, floor, ceiling } = light;
  const stretchAt = stretchesOf(light, course);
  let clipped = 0;
  let samples = 0;
  for (let index = 0; index < lengthOf(course); index++) {
    const centre = columnAt(course, course.first + index);
    const { column, step, count, start, stride } = stretchAt(course.first + index, centre - reach, centre + reach);
    for (let at = 0; at < count; at++) {
      const value = values[start + at * stride];
      const distance = (column + at * step - centre) * perColumn;
      const bin = centreBin + Math.round(distance / BIN);
      counts[bin]++;
      distances[bin] += distance;
      levels[bin] += (value - low[index]) / (high[index] - low[index]);
      if (value <= floor || value >= ceiling) clipped++;
    }
    samples += count;
  }
  const dark = mean(low);
  const bright = mean(high);
  const noise = (left.noise + right.noise) / 2;
  const scatter = (left.scatter + right.scatter) / 2;
  return {
    bins: { counts, distances, levels },
    dark,
    bright,
    noise: Math.sqrt(noise) / (bright - dark),
    texture: Math.sqrt(Math.max(0, scatter - 1.1 * noise)) / (bright - dark),
    clipped: clipped / samples,
  };
}

/** Both must be of bands with the same reach. */
export function addBins(total: Bins, more: Bins): void {
  for (const name of ['counts', 'distances', 'levels'] as const)
    more[name].forEach((value, bin) => (total[name][bin] += value));
}

/** Each bin stands at the mean distance of its samples, since some slants fill the bins unevenly. */
export function pointsOf({ counts, distances, levels }: Bins): SpreadPoint[] {
  return [...counts.keys()]
    .filter((bin) => counts[bin] > 0)
    .map((bin) => ({ distance: distances[bin] / counts[bin], level: levels[bin] / counts[bin], count: counts[bin] }));
}

/** The distance in pixels from 10% to 90% of the step, going outwards from the edge. */
export function riseOf(points: readonly SpreadPoint[]): number {
  const crossing = (outwards: readonly SpreadPoint[], level: number): number => {
    const at = outwards.findIndex((point) => (point.level - level) * (level - 0.5) >= 0);
    if (at <= 0) return outwards.at(at)?.distance ?? NaN;
    const [inner, outer] = outwards.slice(at - 1);
    return inner.distance + ((level - inner.level) / (outer.level - inner.level)) * (outer.distance - inner.distance);
  };
  const brighter = points.filter(({ distance }) => distance > -BIN);
  const darker = points.filter(({ distance }) => distance < BIN).reverse();
  return crossing(brighter, 0.9) - crossing(darker, 0.1);
}

/** The level less the ideal step's, averaged over each pixel of distance. Positive is beyond the side's own level. */
export function excessesOf(points: readonly SpreadPoint[]): { distance: number; excess: number }[] {
  const perPixel = 1 / BIN;
  return times(Math.max(0, points.length - perPixel + 1), (start) => {
    const near = points.slice(start, start + perPixel);
    const distance = mean(near.map((point) => point.distance));
    const level = mean(near.map((point) => point.level));
    return { distance, excess: distance > 0 ? level - 1 : -level };
  });
}
