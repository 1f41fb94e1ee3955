/** Grey data that uses little of its range: which values it does use, and the readings that spread them out. */
import { usedValues } from '../common/counts';
import type { Reading, SampleRange } from '../model/reading';
import { channelOf, type Raster } from './raster';
import { exactRows, startJob } from './rows';
import { fullScale, isFloat, isWide } from './sample-types';
import { extremesWithin, LARGEST_MEASURE, sortedSpread, tidyRange } from './wide-range';

export const isGrey = ({ format }: Raster): boolean => format.model === 'grey';

/** Distances, in which 0 means that nothing was measured. */
export const isDepth = (raster: Raster): boolean => isGrey(raster) && ['Z', 'Depth'].includes(raster.colors[0].name);

export const asksForMapping = ({ stretch = 'off', colormap = 'grey' }: Reading): boolean =>
  stretch !== 'off' || colormap !== 'grey';

/** Whether a stretch or a colour map is in force. Neither applies to colour formats. */
export const isMapped = (raster: Raster): boolean => isGrey(raster) && asksForMapping(raster.reading);

export function stretchOf(raster: Raster): SampleRange | undefined {
  const { stretch } = raster.reading;
  return isGrey(raster) && typeof stretch === 'object' ? stretch : undefined;
}

export function remapped(raster: Raster, mapping: Pick<Reading, 'stretch' | 'colormap'>): Raster {
  const reading = { ...raster.reading, ...mapping };
  return { ...raster, reading, picture: { ...raster.picture, reading } };
}

export const unmapped = (raster: Raster): Raster => remapped(raster, { stretch: undefined, colormap: undefined });

export interface RangeInUse {
  /** Without stray pixels. Its ends always differ. */
  readonly range: SampleRange;
  /** How many different values there are. */
  readonly distinct: number;
}

/** This share at each end may be hot or dead pixels, or a row of telemetry. */
const STRAY_SHARE = 0.01;
/** Values this near the rest, as a share of its span, are the picture's own highlights and shadows. */
const REACH = 0.25;

function countValues(raster: Raster): Uint32Array {
  const channel = channelOf(raster, raster.colors[0]);
  const rows = exactRows(startJob(raster), channel);
  const counts = new Uint32Array(2 ** channel.component.bits);
  for (let y = 0; y < channel.height; y++) {
    const samples = rows(y) ?? [];
    for (let x = 0; x < samples.length; x++) counts[samples[x]]++;
  }
  return counts;
}

/** The first of the values, in their order, at which the strays are used up. */
function pastStrays(values: readonly number[], counts: Uint32Array): number {
  let remaining = STRAY_SHARE * values.reduce((total, value) => total + counts[value], 0);
  for (const value of values) {
    remaining -= counts[value];
    if (remaining < 0) return value;
  }
  return 0;
}

function withoutStrays(used: readonly number[], counts: Uint32Array): readonly number[] {
  // However many there are, samples at the very ends are holes or overflows.
  const inner = used.filter((value) => value > 0 && value < counts.length - 1);
  if (inner.length < 2) return used;
  const low = pastStrays(inner, counts);
  const high = pastStrays([...inner].reverse(), counts);
  if (low === high) return inner;
  const reach = REACH * (high - low);
  return used.filter((value) => value >= low - reach && value <= high + reach);
}

export function rangeOfCounts(counts: Uint32Array): RangeInUse {
  const top = counts.length - 1;
  const used = usedValues(counts);
  const kept = withoutStrays(used, counts);
  const low = kept.at(0) ?? 0;
  const high = kept.at(-1) ?? top;
  const range: SampleRange = low < high ? [low, high] : [Math.max(0, low - 1), Math.min(top, high + 1)];
  return { range, distinct: used.length };
}

function wideRangeInUse(raster: Raster): RangeInUse {
  const { format, colors } = raster;
  const sorted = sortedSpread(raster);
  const distinct = sorted.filter((value, at) => value !== sorted[at - 1]).length;
  // Zero marks a hole here too, as do the ends of a whole number's range.
  const marks = isFloat(format) ? [0] : [0, ...fullScale(format, colors[0])];
  const inner = sorted.filter((value) => !marks.includes(value) && Math.abs(value) <= LARGEST_MEASURE);
  const strays = Math.floor(STRAY_SHARE * inner.length);
  const low = inner[strays];
  const high = inner[inner.length - 1 - strays];
  const reach = REACH * (high - low);
  const bounds: SampleRange = low < high ? [low - reach, high + reach] : [-LARGEST_MEASURE, LARGEST_MEASURE];
  const extremes = extremesWithin(raster, bounds);
  return { range: extremes ? tidyRange(raster, extremes) : fullScale(format, colors[0]), distinct };
}

/** For a grey raster. It ends any decoding job. */
export function rangeInUse(raster: Raster): RangeInUse {
  if (isWide(raster.format)) return wideRangeInUse(raster);
  const counts = countValues(raster);
  if (isDepth(raster)) counts[0] = 0;
  return rangeOfCounts(counts);
}

/** Deep grey that spans less of its scale than this looks flat. */
const FLAT_SHARE = 1 / 4;
/** A float picture may overshoot 0 and 1 by this much, after sharpening say, and still be a picture. */
const OVERSHOOT = 0.1;

/** For wide grey: whether it is a measurement, such as metres or degrees, that only a stretch makes visible. */
export function isOffScale(raster: Raster, { range: [low, high], distinct }: RangeInUse): boolean {
  const [black, white] = fullScale(raster.format, raster.colors[0]);
  const span = white - black;
  const isOutside = low < black - OVERSHOOT * span || high > white + OVERSHOOT * span;
  return distinct > 1 && (isOutside || high - low <= FLAT_SHARE * span);
}

/** The range in use, for wide grey that is off its scale and whose levels the reading leaves as they are. */
export function needsStretch(raster: Raster): SampleRange | undefined {
  const { stretch, blackLevel, whiteLevel } = raster.reading;
  if (!isWide(raster.format) || !isGrey(raster) || stretch || blackLevel || whiteLevel) return undefined;
  const used = rangeInUse(raster);
  return isOffScale(raster, used) ? used.range : undefined;
}

/** With numbers in place of `auto`. */
export const withStretchFitted = (raster: Raster): Raster =>
  isGrey(raster) && raster.reading.stretch === 'auto'
    ? remapped(raster, { stretch: rangeInUse(raster).range })
    : raster;
