/** Grey data that uses little of its range: which values it does use, and the readings that spread them out. */
import { usedValues } from '../common/counts';
import type { Reading, SampleRange } from '../model/reading';
import { channelOf, whiteLevel, type Raster } from './raster';
import { exactRows, startJob } from './rows';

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
  const counts = new Uint32Array(whiteLevel(raster) + 1);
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

/** For a grey raster. It ends any decoding job. */
export function rangeInUse(raster: Raster): RangeInUse {
  const counts = countValues(raster);
  if (isDepth(raster)) counts[0] = 0;
  return rangeOfCounts(counts);
}

/** With numbers in place of `auto`. */
export const withStretchFitted = (raster: Raster): Raster =>
  isGrey(raster) && raster.reading.stretch === 'auto'
    ? remapped(raster, { stretch: rangeInUse(raster).range })
    : raster;
