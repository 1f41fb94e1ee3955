/** Grey or Bayer samples that are packed otherwise than the format says, or packed when it says that they are not. */
import { alignUp } from '../../common/numbers';
import { isSensorData, rasterOf, type Raster } from '../../decode/raster';
import type { RawFormat } from '../../formats/format';
import { rowBytesOf } from '../../formats/layout';
import { MACHINE_VISION_ROWS } from '../../formats/rows/machine-vision';
import { shiftOf } from '../../formats/shift';
import { formatOf, FORMATS } from '../../formats/table';
import { layoutFor } from '../../guess/frame-sizes';
import { scatter } from '../../guess/strides';
import { amend } from '../../model/amend';
import { finding, type Finding } from '../../model/finding';
import type { Reading } from '../../model/reading';
import type { Check } from '../check';
import { isInRows } from './crop';
import { quickReader } from './quick-samples';
import type { PictureSubject } from './subject';
import { bitLength } from './values';

const LEAST_SIDE = 16;
const PLACES = 600;
const MOST_PADDING = 256;
/** As shares of white: the least that a picture is taken to change, and the most that one does. */
const LEAST_ROUGHNESS = 0.002;
const MOST_ROUGHNESS = 0.12;

interface Trial {
  readonly raster: Raster;
  readonly roughness: number;
  /** The bits that were ever set in its samples. */
  readonly usedBits: number;
}

const isPacked = ({ planes: [plane] }: RawFormat): boolean => plane.across > 1;
const hasOneSample = (format: RawFormat): boolean =>
  isSensorData(format) && format.components.length === 1 && !format.curve && format.components[0].bits <= 16;

/** Bytes, plain words of 16 bits and every packing, with this Bayer order. One of each, since some have two names. */
function rivalsOf({ bayerOrder }: RawFormat): RawFormat[] {
  const rivals = new Map<string, RawFormat>();
  for (const format of [...FORMATS, ...MACHINE_VISION_ROWS.map(([id]) => formatOf(id))]) {
    if (format.kind !== 'raw' || format.bayerOrder !== bayerOrder || !hasOneSample(format)) continue;
    const [{ samples, arrangement }] = format.planes;
    const isWanted = isPacked(format) ? samples[0].bits > 8 : samples[0].bits === 8 * format.planes[0].bytes;
    const key = JSON.stringify(samples.map(({ ranges }) => ranges));
    if (isWanted && !arrangement && !format.signed && !rivals.has(key)) rivals.set(key, format);
  }
  return [...rivals.values()];
}

/** How much neighbours differ, as a share of white. In a mosaic the greens count too, which tie its columns together. */
function trialOf(raster: Raster): Trial {
  const { reading, layout, picture, colors, bayerOrder } = raster;
  const [{ start, stride }] = layout.planes;
  const rows = Math.min(reading.height, Math.floor((picture.data.length - start) / stride));
  const read = quickReader(raster, colors[0]);
  const reach = bayerOrder ? 2 : 1;
  const diagonals = [0, 0];
  let straight = 0;
  let usedBits = 0;
  for (let place = 0; place < PLACES; place++) {
    const x = Math.floor(scatter(place) * (reading.width - 2));
    const y = Math.floor((place / PLACES) * (rows - 2));
    const here = read(x, y);
    usedBits |= here;
    straight += Math.abs(here - read(x + reach, y)) + Math.abs(here - read(x, y + reach));
    diagonals[(x + y) & 1] += 2 * Math.abs(here - read(x + 1, y + 1));
  }
  // A word may hold fewer bits than it has room for.
  const bits = isPacked(raster.format) ? colors[0].bits : Math.min(colors[0].bits, Math.max(10, bitLength(usedBits)));
  const roughness = LEAST_ROUGHNESS + (straight + Math.min(...diagonals)) / (3 * PLACES) / 2 ** bits;
  return { raster, roughness: rows < LEAST_SIDE ? Infinity : roughness, usedBits };
}

function trialAs({ picture, reading }: Raster, format: RawFormat, stride: number): Trial[] {
  const { width, height, offsets } = reading;
  const other: Reading = { format: format.id, width, height, offsets, strides: [stride] };
  return layoutFor(other) ? [trialOf(rasterOf({ ...picture, reading: other }))] : [];
}

function stridesFor({ reading, layout }: Raster, format: RawFormat, wholeBytes: number): number[] {
  const tight = rowBytesOf(format.planes[0], reading.width);
  const bySize = wholeBytes / reading.height;
  const padded = [16, 32, 64].map((unit) => alignUp(tight, unit));
  const fitting = Number.isInteger(bySize) && bySize - tight < MOST_PADDING ? [bySize] : [];
  return [...new Set([layout.planes[0].stride, tight, ...fitting, ...padded])];
}

/** The format with plain words that just holds the bits in use. */
function unpackedFormat({ raster: { format }, usedBits }: Trial): RawFormat {
  const bits = Math.max(10, alignUp(bitLength(usedBits), 2));
  const fitting = FORMATS.find((other): other is RawFormat => {
    if (other.kind !== 'raw' || other.bayerOrder !== format.bayerOrder || !hasOneSample(other)) return false;
    const [sample] = other.planes[0].samples;
    const isSameWord = JSON.stringify(sample.word) === JSON.stringify(format.planes[0].samples[0].word);
    return isSameWord && sample.bits === bits && shiftOf(sample) === 0;
  });
  return fitting ?? format;
}

function packingText(format: RawFormat): string {
  const [{ across, bytes, samples }] = format.planes;
  const [{ bits, ranges }] = samples;
  if (!isPacked(format)) return `${bits} bits in each 16-bit word`;
  const size = `${across} samples of ${bits} bits in ${bytes} bytes`;
  const top = ranges[ranges.length - 1];
  if (top.byte > 0) return `${size}, lowest bit first`;
  if (format.planes[0].continuous) return `${size}, highest bit first`;
  return `${size}, with the low bits ${ranges[0].byte < across ? 'between' : 'after'} the high ones`;
}

/** Of packings that agree in their top bits, the deeper one, unless the bits that it adds are never set. */
function bestOf(trials: readonly Trial[]): Trial {
  const least = Math.min(...trials.map(({ roughness }) => roughness));
  const close = trials.filter(({ roughness }) => roughness <= 1.03 * least);
  const bitsSet = ({ usedBits }: Trial): number => usedBits.toString(2).replaceAll('0', '').length;
  const depth = ({ raster }: Trial): number => raster.colors[0].bits;
  const [first] = close;
  const alike = close.filter(({ raster }) => raster.format.planes[0].bytes === first.raster.format.planes[0].bytes);
  return alike.sort((a, b) => bitsSet(b) - bitsSet(a) || depth(a) - depth(b))[0];
}

function packingFindings({ raster, wholeBytes = raster.picture.data.length }: PictureSubject): Finding[] {
  const { format, reading } = raster;
  if (!hasOneSample(format) || !isInRows(raster) || Math.min(reading.width, reading.height) < LEAST_SIDE) return [];
  const own = trialOf(raster);
  if (own.roughness < 4 * LEAST_ROUGHNESS) return [];
  const rivals = rivalsOf(format);
  const trials = rivals.flatMap((rival) =>
    stridesFor(raster, rival, wholeBytes).flatMap((stride) => trialAs(raster, rival, stride)),
  );
  const best = bestOf([own, ...trials]);
  const found = best.raster.format;
  const [{ stride }] = best.raster.layout.planes;
  const isOfOtherCheck = found.components[0].bits === 8 || (!isPacked(found) && !isPacked(format));
  if (isOfOtherCheck || best.roughness > MOST_ROUGHNESS) return [];
  // Its own packing may only need another stride, and plain bytes are smooth in any packing that has whole top bytes.
  const excuses = [format, ...rivals.filter(({ components }) => components[0].bits === 8)];
  const excused = [own, ...excuses.flatMap((excuse) => trialAs(raster, excuse, stride))];
  const gain = Math.min(...excused.map(({ roughness }) => roughness)) / best.roughness;
  if (gain < 1.7) return [];

  const named = isPacked(found) ? found : unpackedFormat(best);
  const keepsStride = layoutFor(amend(reading, { format: named.id }))?.planes[0].stride === stride;
  const evidence = `read that way, neighbouring pixels differ ${(own.roughness / best.roughness).toFixed(1)} times less`;
  const message = `The samples are stored as ${named.name} (${packingText(named)}), not as ${format.name}: ${evidence}.`;
  return [
    finding(gain > 2.5 ? 'error' : 'warning', 'wrong-packing', message, {
      mend: { format: named.id, ...(!keepsStride && { strides: [stride] }) },
      confidence: 'likely',
    }),
  ];
}

export const packingCheck: Check<PictureSubject> = {
  codes: {
    'wrong-packing':
      "Grey or Bayer samples of 10 to 14 bits are packed in another way (MIPI's, a stream of bits from either end, GigE Vision's), or are packed and read as 16-bit words, or the reverse. The picture is noise or fine stripes.",
  },
  run: packingFindings,
};
