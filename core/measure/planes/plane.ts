/** One channel's stored samples within a region, as the measurements of the sensor take them. */
import { clippingOf } from '../../analysis/clipping';
import { storedHistograms } from '../../analysis/histogram';
import { samplesWithin } from '../../analysis/samples-within';
import { levelsOf } from '../../color/colorimetry';
import { channelsOf, takesLevels, whiteLevel, type Channel, type Raster } from '../../decode/raster';
import { exactRows, startJob } from '../../decode/rows';
import { isFloat, isWide } from '../../decode/sample-types';
import { cannotMeasure } from '../../diagnosis/measuring/conditions';
import { tooFewSamples } from '../../diagnosis/measuring/sensor';
import type { Rect } from '../../formats/byte-map';
import type { Point } from '../sheet';

/** Many sensors stop a few values short of their format's highest. */
const NEARLY_WHITE = 0.995;
/** What stands for the step of floating-point samples, as a share of white. */
const FLOAT_STEP = 2 ** -16;

export interface Plane {
  readonly name: string;
  readonly width: number;
  readonly height: number;
  /** Absent where it is not known, as for raw data with no black level, and where it has no meaning, as for chroma. */
  readonly black?: number;
  readonly white: number;
  /** Samples at or beyond these are clipped. */
  readonly floor: number;
  readonly ceiling: number;
  readonly isChroma: boolean;
  /** Row by row. The array is filled again by the next call. */
  read(raster: Raster): Float32Array;
  pixelAt(column: number, row: number): Point;
}

type Levels = Pick<Plane, 'black' | 'white' | 'floor' | 'isChroma'>;

function levelsFor(raster: Raster, { component }: Channel): Levels {
  const { format, reading, color } = raster;
  const floor = isWide(format) && format.sampleType ? -Infinity : 0;
  if (takesLevels(format)) {
    const black = reading.blackLevel ?? (format.model === 'rgb' ? 0 : undefined);
    return { black, white: whiteLevel(raster), floor, isChroma: false };
  }
  const isChroma = format.model === 'ycbcr' && component.name !== 'Y';
  if (isChroma) return { white: 2 ** component.bits - 1, floor, isChroma };
  const { zero, span } = levelsOf(color, format.model, component.name, component.bits);
  return { black: zero, white: zero + span, floor: zero, isChroma };
}

function planeOf(raster: Raster, channel: Channel, region: Rect | undefined, pile: number | undefined): Plane {
  const { from, to, rows } = samplesWithin(raster, channel, region);
  const width = to - from;
  const values = new Float32Array(width * rows.length);
  const levels = levelsFor(raster, channel);
  const highest = isFloat(raster.format) && !raster.reading.whiteLevel ? Infinity : NEARLY_WHITE * levels.white;
  return {
    name: channel.name,
    width,
    height: rows.length,
    ...levels,
    ceiling: Math.min(highest, pile ?? Infinity),
    read(frame) {
      const rowAt = exactRows(startJob(frame), channel);
      rows.forEach((row, place) => {
        const samples = rowAt(row);
        if (!samples)
          throw cannotMeasure('A frame lacks some of its rows.', 'check its format and size, or choose a region');
        values.set(samples.subarray(from, to), place * width);
      });
      return values;
    },
    pixelAt: (column, row) => ({
      x: channel.left + (from + column) * channel.across,
      y: channel.top + rows[row] * channel.down,
    }),
  };
}

/** Every channel that makes the colour. Each must be `least` samples wide and high. */
export function planesOf(raster: Raster, region: Rect | undefined, least: number): Plane[] {
  const { format, colors } = raster;
  if (!['bayer', 'grey', 'ycbcr', 'rgb'].includes(format.model) || format.curve)
    throw cannotMeasure(`The samples of ${format.id} are no amounts of light.`, 'use a raw, grey, RGB or YUV format');
  const histograms = isWide(format) ? [] : storedHistograms(raster, region);
  const planes = channelsOf(raster).flatMap((channel, index) => {
    const pile = histograms.at(index) && clippingOf(histograms[index]).level;
    return colors.includes(channel.component) ? [planeOf(raster, channel, region, pile)] : [];
  });
  if (planes.some(({ width, height }) => Math.min(width, height) < least)) throw tooFewSamples(least);
  return planes;
}

/** The least that two samples can differ by: 4, say, where the two lowest bits are never used. */
export function stepOf(raster: Raster, plane: Plane, values: Float32Array): number {
  if (isFloat(raster.format)) return FLOAT_STEP * plane.white;
  const reference = values[0];
  let changed = 0;
  for (let index = 0; index < values.length; index++) changed |= values[index] ^ reference;
  const lowestBit = changed & -changed;
  // A drawn picture of two levels would pass for one of very few bits.
  return lowestBit > 0 && lowestBit <= plane.white / 200 ? lowestBit : 1;
}
