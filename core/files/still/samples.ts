/** Finds the pixel format that holds a picture's samples unchanged. */
import { bytesOf, times } from '../../common/numbers';
import { cutPictureFinding, pictureNote } from '../../diagnosis/reports/pictures';
import { BAYER_ORDERS, type BayerOrder } from '../../formats/format';
import { Failure } from '../../model/failure';
import { checkFrameBytes } from '../../model/limits';
import { withoutUndefined, type Reading } from '../../model/reading';
import { amended, checkRows, type Still, type StillFile } from './still';
import { copyRun, rangeOf, wordsIn } from './words';

export type SampleType = 'unsigned' | 'signed' | 'float';

export interface Samples {
  readonly width: number;
  readonly height: number;
  /** Grey, grey and alpha, RGB or RGBA. */
  readonly channels: number;
  readonly type: SampleType;
  readonly wordBytes: number;
  /** Pixel after pixel in little-endian words, aligned in memory. It may lack its last rows. */
  readonly data: Uint8Array;
  /** The highest value that the header allows, where that is not the word's. */
  readonly white?: number;
}

/** By type and bytes a sample, for one to four channels. */
const FORMATS: Readonly<Partial<Record<string, readonly (string | undefined)[]>>> = {
  unsigned1: ['GREY', 'ya8', 'RGB3', 'AB24'],
  unsigned2: ['Y16 ', 'ya16le', 'RGB6', 'rgba64le'],
  unsigned4: ['gray32le', undefined, 'rgb96le', 'rgba128le'],
  signed1: ['grays8'],
  signed2: ['grays16le'],
  signed4: ['grays32le'],
  float2: ['grayf16le', 'yaf16le', 'rgbf16le', 'rgbaf16le'],
  float4: ['grayf32le', 'yaf32le', 'rgbf32le', 'rgbaf32le'],
  float8: ['grayf64le', undefined, 'rgbf64le', 'rgbaf64le'],
};

/** For each grey format, the mosaics with the same words, in the order of `BAYER_ORDERS`. */
const MOSAICS: Readonly<Partial<Record<string, readonly string[]>>> = {
  GREY: ['BA81', 'GBRG', 'GRBG', 'RGGB'],
  'Y10 ': ['BG10', 'GB10', 'BA10', 'RG10'],
  'Y12 ': ['BG12', 'GB12', 'BA12', 'RG12'],
  'Y14 ': ['BG14', 'GB14', 'GR14', 'RG14'],
  'Y16 ': ['BYR2', 'GB16', 'GR16', 'RG16'],
};

export const mosaicFormat = (grey: string, order: BayerOrder): string | undefined =>
  MOSAICS[grey]?.[BAYER_ORDERS.indexOf(order)];

export const formatFor = ({ type, wordBytes, channels }: Samples): string | undefined =>
  FORMATS[`${type}${wordBytes}`]?.[channels - 1];

const rowsIn = ({ data, width, channels, wordBytes }: Samples): number =>
  Math.floor(data.length / (width * channels * wordBytes));

function numbersIn({ data, type, wordBytes }: Samples): ArrayLike<number> {
  const { byteOffset } = data;
  const buffer = data.buffer as ArrayBuffer;
  const count = data.length / wordBytes;
  if (type === 'float') return new Float64Array(buffer, byteOffset, count);
  if (wordBytes === 8) {
    const low = new Uint32Array(buffer, byteOffset, 2 * count);
    const high = type === 'signed' ? new Int32Array(buffer, byteOffset, 2 * count) : low;
    return new Float64Array(count).map((_, index) => high[2 * index + 1] * 2 ** 32 + low[2 * index]);
  }
  if (type === 'unsigned') return wordsIn(data, wordBytes);
  if (wordBytes === 1) return new Int8Array(buffer, byteOffset, count);
  return wordBytes === 2 ? new Int16Array(buffer, byteOffset, count) : new Int32Array(buffer, byteOffset, count);
}

/** Narrowest first. */
const HOLDERS = [
  { type: 'unsigned', array: Uint8Array, lowest: 0, highest: 2 ** 8 - 1 },
  { type: 'unsigned', array: Uint16Array, lowest: 0, highest: 2 ** 16 - 1 },
  { type: 'signed', array: Int16Array, lowest: -(2 ** 15), highest: 2 ** 15 - 1 },
  { type: 'unsigned', array: Uint32Array, lowest: 0, highest: 2 ** 32 - 1 },
  { type: 'signed', array: Int32Array, lowest: -(2 ** 31), highest: 2 ** 31 - 1 },
  { type: 'float', array: Float32Array, lowest: -(2 ** 24), highest: 2 ** 24 },
  { type: 'float', array: Float64Array, lowest: Number.MIN_SAFE_INTEGER, highest: Number.MAX_SAFE_INTEGER },
] as const;

/** For samples that no format has words for, such as NumPy's 64-bit integers: the same values in other words. */
function rehoused(file: StillFile, samples: Samples): Still {
  const values = numbersIn(samples);
  const range = rangeOf(values);
  const stored = `${8 * samples.wordBytes}-bit ${samples.type} samples`;
  for (const { type, array, lowest, highest } of HOLDERS) {
    const moved = { ...samples, type, wordBytes: array.BYTES_PER_ELEMENT, white: undefined };
    if (range.lowest < lowest || range.highest > highest || !formatFor(moved)) continue;
    checkFrameBytes(values.length * moved.wordBytes);
    const held = new array(values.length);
    held.set(values);
    if (samples.type === 'float' && held.some((value, index) => value !== values[index])) continue;
    const note = pictureNote(`The ${stored} are held as ${8 * moved.wordBytes}-bit ${type} ones of the same values.`);
    return amended(stillOf(file, { ...moved, data: bytesOf(held) }), {}, [note]);
  }
  throw new Failure(
    'unsupported',
    `${file.name} has ${stored}, ${samples.channels} to a pixel, whose values no pixel format holds exactly`,
    'save them as 32-bit floats',
  );
}

const GBRA = [1, 2, 0, 3];

/** Only planar formats have RGB of 10 to 14 bits in the low end of a word. */
function rgbPlanes({ width, height, channels, data }: Samples): Uint8Array {
  const planes = new Uint8Array(2 * width * height * channels);
  for (let plane = 0; plane < channels; plane++) {
    const to = { data: planes, first: plane * width * height, step: 1 };
    copyRun({ data, first: GBRA[plane], step: channels }, to, data.length / 2 / channels, 2);
  }
  return planes;
}

const DEPTHS = [8, 10, 12, 14, 16];

/** The shallowest format for 16-bit words that reaches the white level, and hides no sample that lies above it. */
function shallowed(samples: Samples, white: number): { bits: number; format?: string; data: Uint8Array } {
  const { channels, data } = samples;
  const words = wordsIn(data, 2);
  const highest = Math.max(white, rangeOf(words).highest);
  const bits = DEPTHS.find((depth) => highest < 2 ** depth) ?? 16;
  if (bits === 8) return { bits, format: formatFor({ ...samples, wordBytes: 1 }), data: new Uint8Array(words) };
  if (bits === 16 || channels === 2) return { bits: 16, data };
  if (channels === 1) return { bits, format: `Y${bits} `, data };
  return { bits, format: `${channels === 3 ? 'gbrp' : 'gbrap'}${bits}le`, data: rgbPlanes(samples) };
}

export function stillOf(file: StillFile, samples: Samples): Still {
  const { width, height, type, wordBytes, white } = samples;
  const rows = rowsIn(samples);
  checkRows(file, samples, rows);
  const plain = formatFor(samples);
  if (!plain) return rehoused(file, samples);
  const hasWhite = type === 'unsigned' && white !== undefined && white < 2 ** (8 * wordBytes) - 1;
  const held = hasWhite && wordBytes === 2 ? shallowed(samples, white) : { bits: 8 * wordBytes, data: samples.data };
  const { bits, data, format = plain } = held;
  const whiteLevel = hasWhite && white < 2 ** bits - 1 ? white : undefined;
  const findings = rows < height ? [cutPictureFinding(rows, height)] : [];
  const isColor = samples.channels > 2;
  if (whiteLevel && isColor)
    findings.push(
      pictureNote(`White is ${whiteLevel} in this file and ${2 ** bits - 1} in its format, so it shows darker.`),
    );
  const claim = withoutUndefined({ format, width, height, whiteLevel: isColor ? undefined : whiteLevel });
  return { claim, data, findings };
}

/** For a file whose header says that its last channel is alpha. */
export const alphaOf = (channels: number): Partial<Reading> => (channels % 2 === 0 ? { alpha: 'straight' } : {});

/** `indices` take a byte each. An index past the palette's end shows as black. */
export function indexedStill(
  file: StillFile,
  indices: Pick<Samples, 'width' | 'height' | 'data'>,
  colors: readonly number[],
): Still {
  const grey = stillOf(file, { ...indices, white: undefined, channels: 1, type: 'unsigned', wordBytes: 1 });
  const palette = times(256, (index) => colors.at(index) ?? 0xff000000);
  const isOpaque = palette.every((color) => color >>> 24 === 0xff);
  return amended(grey, { format: 'PAL8', palette, ...(!isOpaque && { alpha: 'straight' }) });
}

export const greyColor = (level: number): number => 0xff000000 + 0x010101 * level;

/** Where 0 is white, a palette shows the picture the right way and leaves the samples alone. */
export const fadingPalette = (highest: number): number[] =>
  times(highest + 1, (index) => greyColor(Math.round(255 * (1 - index / highest))));
