/** Histograms of float, signed and 32-bit samples, which have too many values for a count of each. */
import { clamp } from '../common/numbers';
import { fullScale, isFloat } from '../decode/sample-types';
import type { Channel, Raster } from '../decode/raster';
import { LARGEST_MEASURE } from '../decode/wide-range';
import type { Rect } from '../formats/byte-map';
import { eachSpan } from './samples-within';
import type { Statistics } from './statistics';

/** Count number i is of the values from `first + i × step` up to the next count's. */
export interface Bins {
  readonly first: number;
  readonly step: number;
}

export interface Binned {
  readonly name: string;
  readonly counts: Uint32Array;
  readonly bins: Bins;
  /** Of the samples themselves, and not of their bins. */
  readonly exact: Statistics;
  /** How many samples are NaN or infinite. Nothing else counts them. */
  readonly noData: number;
}

const MOST_BINS = 1024;

function measure(raster: Raster, channel: Channel, region?: Rect): Pick<Binned, 'exact' | 'noData'> {
  const [black, white] = fullScale(raster.format, channel.component);
  const found = { count: 0, noData: 0, min: Infinity, max: -Infinity, bottom: 0, top: 0, total: 0, squares: 0 };
  // Sums are of distances from one sample, or a small spread far from zero would be lost in rounding.
  let origin = NaN;
  eachSpan(raster, channel, region, (values) => {
    if (Number.isNaN(origin)) origin = values.find(Number.isFinite) ?? NaN;
    const from = origin;
    for (let x = 0; x < values.length; x++) {
      const value = values[x];
      if (!Number.isFinite(value)) {
        found.noData++;
        continue;
      }
      found.count++;
      found.total += value - from;
      found.squares += (value - from) * (value - from);
      if (value < found.min) found.min = value;
      if (value > found.max) found.max = value;
      if (value <= black) found.bottom++;
      if (value >= white) found.top++;
    }
  });
  const { count, noData } = found;
  const share = (part: number): number => part / Math.max(1, count);
  const exact = {
    count,
    min: count ? found.min : 0,
    max: count ? found.max : 0,
    mean: count ? origin + share(found.total) : 0,
    deviation: Math.sqrt(Math.max(0, share(found.squares) - share(found.total) ** 2)),
    atBottom: share(found.bottom),
    atTop: share(found.top),
    illegal: 0,
  };
  return { exact, noData };
}

/** Steps of 1, 2 or 5 times a power of ten, from a round number, keep the axis readable and still on video. */
function binsFor(low: number, high: number, isWhole: boolean): Bins & { count: number } {
  const span = high - low || Math.abs(low) || 1;
  const finest = Math.max(span / MOST_BINS, isWhole ? 1 : 1 / LARGEST_MEASURE);
  const power = 10 ** Math.floor(Math.log10(finest));
  const step = low === high && isWhole ? 1 : power * ([1, 2, 5].find((times) => times * power >= finest) ?? 10);
  const first = 10 * step * Math.floor(low / (10 * step));
  return { first, step, count: clamp(10 * Math.ceil((high - first) / (10 * step)) + 1, 11, 2 * MOST_BINS) };
}

/** The channels share their bins, so that they can be drawn together. */
export function wideHistograms(raster: Raster, channels: readonly Channel[], region?: Rect): Binned[] {
  const measured = channels.map((channel) => measure(raster, channel, region));
  const ends = measured.flatMap(({ exact }) => (exact.count ? [exact.min, exact.max] : []));
  const within = (ends.length ? ends : [0]).map((end) => clamp(end, -LARGEST_MEASURE, LARGEST_MEASURE));
  const { first, step, count } = binsFor(Math.min(...within), Math.max(...within), !isFloat(raster.format));
  return channels.map((channel, index) => {
    const counts = new Uint32Array(count);
    eachSpan(raster, channel, region, (values) => {
      for (let x = 0; x < values.length; x++)
        if (Number.isFinite(values[x])) counts[clamp(Math.floor((values[x] - first) / step), 0, count - 1)]++;
    });
    return { name: channel.name, counts, bins: { first, step }, ...measured[index] };
  });
}
