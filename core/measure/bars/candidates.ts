/** The readings that bars choose between, and how far each is from a pattern. */
import { Encoding, HsvEncoding, isExtendedGamut, Quantization, resolveColor } from '../../color/colorimetry';
import { mapVector, type Vector } from '../../color/matrix';
import { rgbToYcbcr } from '../../color/models';
import { clamp } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { isWide } from '../../decode/sample-types';
import type { Colorimetry, ReadingChanges } from '../../model/reading';
import { medianColor, type Sighting } from './find';
import type { Order } from './orders';
import { levelsIn, roughRgb, storedReader } from './pixels';

export interface Candidate {
  /** Its matrix and range, even where they are the reading's, and its order where that is not. */
  readonly changes: ReadingChanges;
  readonly raster: Raster;
  /** Each bar's stored values. */
  readonly stored: readonly Vector[];
  /** The root mean square of what the stored values lack of those for these R'G'B' colours, in 8-bit steps. */
  errorFrom(colors: readonly Vector[]): number;
}

/** The more usual first. */
const MATRICES = [Encoding.bt601, Encoding.bt709, Encoding.bt2020, Encoding.smpte240m, Encoding.constantLuminance];

const ownFirst = (own: number, all: readonly number[]): number[] => [...new Set([own, ...all])];

function colorimetriesOf({ format, color }: Raster): Colorimetry[] {
  const ranges = ownFirst(color.quantization, Object.values(Quantization));
  if (format.model === 'hsv') return ownFirst(color.hsvEnc, Object.values(HsvEncoding)).map((hsvEnc) => ({ hsvEnc }));
  if (format.model === 'bayer' || isWide(format)) return [{}];
  if (format.model === 'rgb') return ranges.map((quantization) => ({ quantization }));
  return ownFirst(color.ycbcrEnc, MATRICES).flatMap((ycbcrEnc) =>
    ranges
      .filter((quantization) => quantization === Quantization.limited || !isExtendedGamut({ ...color, ycbcrEnc }))
      .map((quantization) => ({ ycbcrEnc, quantization })),
  );
}

function distance(seen: readonly Vector[], wanted: readonly Vector[], scales: Vector, lift = 0): number {
  let total = 0;
  for (let bar = 0; bar < seen.length; bar++) {
    for (let at = 0; at < 3; at++) total += ((seen[bar][at] + lift - wanted[bar][at]) * scales[at]) ** 2;
  }
  return Math.sqrt(total / (3 * seen.length));
}

const IN_STEPS: Vector = [255, 255, 255];

/** A sensor's pattern has a black and a white of its own, so the colours are stretched to the bars' ends. */
function mosaicError(stored: readonly Vector[]): Candidate['errorFrom'] {
  const values = stored.slice(1).flat();
  const low = Math.min(...values);
  const span = Math.max(...values) - low || 1;
  const seen = stored.map((color) => mapVector(color, (value) => (value - low) / span));
  return (colors) => {
    const level = colors[1][1];
    const wanted = colors.map((color) => mapVector(color, (value) => value / level));
    return distance(seen, wanted, IN_STEPS);
  };
}

function errorOf(raster: Raster, stored: readonly Vector[]): Candidate['errorFrom'] {
  const { format, color, colors: components } = raster;
  if (format.model === 'bayer') return mosaicError(stored);
  if (format.model === 'hsv' || isWide(format)) {
    const seen = stored.map(roughRgb(raster));
    return (colors) => distance(seen, colors, IN_STEPS);
  }
  const levels = levelsIn(raster);
  const encode = format.model === 'ycbcr' ? rgbToYcbcr(color.ycbcrEnc) : (rgb: Vector) => rgb;
  const counts = mapVector([0, 1, 2], (at) => 2 ** components[at].bits);
  const scales = mapVector(counts, (count) => 256 / count);
  const store = (share: number, at: number): number =>
    clamp(levels[at].zero + share * levels[at].span, 0, counts[at] - 1);
  return (colors) => {
    const wanted = colors.map((rgb) => mapVector(encode(rgb), store));
    // Some generators round down, as vivid does.
    return Math.min(distance(stored, wanted, scales), distance(stored, wanted, scales, 0.5));
  };
}

/** Medians, which lettering and noise do not move. */
export function storedColors(raster: Raster, places: Sighting['places']): Vector[] {
  const read = storedReader(raster);
  return places.map((points) => medianColor(points.map(({ x, y }) => read(x, y))));
}

/** The reading itself is the first, and those that change less of it come sooner. */
export function candidatesOf(orders: readonly Order[], { places }: Sighting): Candidate[] {
  return orders.flatMap((order) => {
    const stored = storedColors(order.raster, places);
    return colorimetriesOf(order.raster).map((colorimetry) => {
      const color = resolveColor({ ...order.raster.color, ...colorimetry }, order.raster.format.model);
      const raster = { ...order.raster, color, reading: { ...order.raster.reading, ...colorimetry } };
      return { changes: { ...order.changes, ...colorimetry }, raster, stored, errorFrom: errorOf(raster, stored) };
    });
  });
}
