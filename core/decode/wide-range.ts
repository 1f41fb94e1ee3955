/** The values that float, signed or 32-bit grey data uses. There are too many to count, so some are sorted. */
import { roundedWithin } from '../common/digits';
import type { SampleRange } from '../model/reading';
import { channelOf, type Raster } from './raster';
import { fullScale, isFloat } from './sample-types';
import { wideRows } from './wide-rows';

const MOST_SORTED = 2 ** 15;

/** Calls `visit` with each row of the picture's grey samples. */
function eachRow(raster: Raster, visit: (values: Float64Array) => void): void {
  const channel = channelOf(raster, raster.colors[0]);
  const rows = wideRows(raster, channel);
  for (let y = 0; y < channel.height; y++) {
    const values = rows(y);
    if (values) visit(values);
  }
}

/** Finite samples from all over the picture, in rising order. */
export function sortedSpread(raster: Raster): Float64Array {
  const { width, height } = raster.reading;
  // An odd step does not keep to the same columns.
  const step = Math.ceil((width * height) / MOST_SORTED) | 1;
  const taken: number[] = [];
  let x = 0;
  eachRow(raster, (values) => {
    for (; x < width; x += step) if (Number.isFinite(values[x])) taken.push(values[x]);
    x -= width;
  });
  return Float64Array.from(taken).sort();
}

/** The lowest and highest samples within some bounds; undefined if there are none. */
export function extremesWithin(raster: Raster, [from, to]: SampleRange): SampleRange | undefined {
  let low = Infinity;
  let high = -Infinity;
  eachRow(raster, (values) => {
    for (let x = 0; x < values.length; x++) {
      const value = values[x];
      if (value < low && value >= from && value <= to) low = value;
      if (value > high && value >= from && value <= to) high = value;
    }
  });
  return low <= high ? [low, high] : undefined;
}

/** Far past any measurement, and small enough that the span between two such numbers is finite. */
export const LARGEST_MEASURE = 1e300;

/** Ends that differ, and for floats have no more digits than the span calls for. */
export function tidyRange(raster: Raster, [low, high]: SampleRange): SampleRange {
  const [bottom, top] = fullScale(raster.format, raster.colors[0]);
  if (!isFloat(raster.format)) return low < high ? [low, high] : [Math.max(bottom, low - 1), Math.min(top, high + 1)];
  const margin = low < high ? 0 : Math.abs(low) || 1;
  const span = high - low + margin;
  return [roundedWithin(low - margin, span), roundedWithin(high + margin, span)];
}
