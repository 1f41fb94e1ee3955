/** BMP, with any of Windows' and OS/2's headers. */
import { alignUp, bytesOf, times, viewOf } from '../../common/numbers';
import { cutPictureFinding, pictureNote } from '../../diagnosis/reports/pictures';
import type { RawFormat } from '../../formats/format';
import { findFormat } from '../../formats/table';
import { Failure } from '../../model/failure';
import { checkFrameBytes, checkSize } from '../../model/limits';
import { argb } from '../palette';
import { expandRuns } from './bmp-runs';
import { alphaOf, greyColor, indexedStill, stillOf } from './samples';
import {
  albumOf,
  amended,
  broken,
  checkRows,
  headerBytes,
  mostPacked,
  type Album,
  type Still,
  type StillFile,
} from './still';
import { rowBytesFor, unpackRows, wordsIn } from './words';

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const INFO_HEADER_BYTES = 40;
/** The first header with a mask for alpha. */
const ALPHA_HEADER_BYTES = 56;
const Compression = { none: 0, runs8: 1, runs4: 2, fields: 3, alphaFields: 6 } as const;

interface Header {
  readonly length: number;
  readonly dataStart: number;
  readonly width: number;
  readonly height: number;
  readonly isBottomUp: boolean;
  readonly bits: number;
  readonly compression: number;
  /** In the palette. */
  readonly colors: number;
}

function headerOf(file: StillFile): Header {
  const start = viewOf(headerBytes(file, 0, FILE_HEADER_BYTES + 4));
  const dataStart = start.getUint32(10, true);
  const length = start.getUint32(FILE_HEADER_BYTES, true);
  const view = viewOf(headerBytes(file, FILE_HEADER_BYTES, length));
  const isCore = length === CORE_HEADER_BYTES;
  const width = isCore ? view.getUint16(4, true) : view.getInt32(4, true);
  const height = isCore ? view.getUint16(6, true) : view.getInt32(8, true);
  const bits = view.getUint16(isCore ? 10 : 14, true);
  const compression = length >= 20 ? view.getUint32(16, true) : Compression.none;
  checkSize(width, Math.abs(height));
  if (![1, 2, 4, 8, 16, 24, 32].includes(bits) && compression === Compression.none)
    throw broken(file, `BMP has no pixels of ${bits} bits`);
  if (dataStart < FILE_HEADER_BYTES + length) throw broken(file, 'its pixels would start inside its header');
  const stated = length >= INFO_HEADER_BYTES ? view.getUint32(32, true) : 0;
  const colors = bits > 8 ? 0 : Math.min(stated || Infinity, 2 ** bits);
  const header = {
    length,
    dataStart,
    width,
    height: Math.abs(height),
    isBottomUp: height > 0,
    bits,
    compression,
    colors,
  };
  return { ...header, dataStart: dataStart + uncountedPaletteBytes(file, header) };
}

const strideOf = ({ width, bits }: Header): number => alignUp(rowBytesFor(width, bits), 4);

const usualEntryBytes = ({ length }: Header): number => (length === CORE_HEADER_BYTES ? 3 : 4);

/** Some writers give the pixels' place as if there were no palette. The file's length shows that there is one. */
function uncountedPaletteBytes(file: StillFile, header: Header): number {
  const { length, dataStart, height, colors, compression } = header;
  if (dataStart !== FILE_HEADER_BYTES + length || compression !== Compression.none) return 0;
  const bytes = colors * usualEntryBytes(header);
  return file.size >= dataStart + bytes + strideOf(header) * height ? bytes : 0;
}

/** Some writers keep OS/2's 3 bytes behind a later header. In a short palette of 4, every fourth byte is the same. */
function entryBytesOf(table: Uint8Array, header: Header): number {
  const spare = table.length - 3 * header.colors;
  const fitsOnlyThree = spare >= 0 && spare < Math.min(4, header.colors);
  const looksLikeFour = table.length % 4 === 0 && table.every((byte, at) => at % 4 < 3 || byte === table[3]);
  return fitsOnlyThree && !looksLikeFour ? 3 : usualEntryBytes(header);
}

function paletteOf(file: StillFile, header: Header): number[] {
  const start = FILE_HEADER_BYTES + header.length;
  const bytes = headerBytes(file, start, Math.min(header.dataStart - start, 4 * 2 ** header.bits));
  const entryBytes = entryBytesOf(bytes, header);
  const count = Math.min(Math.floor(bytes.length / entryBytes), 2 ** header.bits);
  return times(count, (index) => argb([...bytes.subarray(entryBytes * index, entryBytes * index + 3)].reverse()));
}

/** Red, green, blue and alpha. */
function masksOf(file: StillFile, { length, bits, compression }: Header): number[] {
  if (compression === Compression.none) return bits === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, 0];
  const count = length >= ALPHA_HEADER_BYTES || compression === Compression.alphaFields ? 4 : 3;
  const view = viewOf(headerBytes(file, FILE_HEADER_BYTES + INFO_HEADER_BYTES, 4 * count));
  return times(4, (index) => (index < count ? view.getUint32(4 * index, true) : 0));
}

const PACKED_FORMATS = (
  'XR15 AR15 XB15 AB15 RX15 RA15 RGBP bgr565le XR12 AR12 XB12 AB12 RX12 RA12 ' +
  'XR24 AR24 XB24 AB24 RX24 RA24 BX24 BA24 AR30 RX30 RA30 x2rgb10le x2bgr10le'
).split(' ');

function maskIn({ planes: [plane] }: RawFormat, name: string): number {
  const ranges = plane.samples.find(({ component }) => component === name)?.ranges ?? [];
  return ranges.reduce((mask, { byte, bit, bits }) => mask + (2 ** bits - 1) * 2 ** (8 * byte + bit), 0);
}

function formatWith(masks: readonly number[], bits: number): string | undefined {
  return PACKED_FORMATS.find((id) => {
    const format = findFormat(id);
    if (format?.kind !== 'raw' || 8 * format.planes[0].bytes !== bits) return false;
    return masks.every((mask, index) => mask === maskIn(format, 'RGBA'[index]));
  });
}

/** For masks that no format has: each field in a word of its own. */
function splitFields(file: StillFile, header: Header, data: Uint8Array, masks: readonly number[]): Still {
  const used = masks[3] ? masks : masks.slice(0, 3);
  const shifts = used.map((mask) => (mask ? 31 - Math.clz32(mask & -mask) : 0));
  const highests = used.map((mask, index) => mask >>> shifts[index]);
  const white = Math.max(...highests);
  if (white === 0 || white > 0xffff) throw broken(file, 'its colour masks are empty, or wider than 16 bits');
  const pixels = wordsIn(data, header.bits / 8);
  const channels = used.length;
  checkFrameBytes(2 * channels * pixels.length);
  const fields = new Uint16Array(channels * pixels.length).map((_, at) => {
    const channel = at % channels;
    return (pixels[Math.floor(at / channels)] & used[channel]) >>> shifts[channel];
  });
  const still = stillOf(file, { ...header, channels, type: 'unsigned', wordBytes: 2, data: bytesOf(fields), white });
  if (highests.every((highest) => highest === white)) return still;
  const note = pictureNote(
    `The channels reach ${highests.join(', ')} and are not scaled, so the narrower show weaker.`,
  );
  return amended(still, {}, [note]);
}

function pictureOf(file: StillFile, header: Header, data: Uint8Array): Still {
  const { width, height, bits } = header;
  if (bits <= 8) {
    const palette = paletteOf(file, header);
    // BMP has no grey pixels, so cameras write them as indices into a ramp.
    const isGrey = bits === 8 && palette.every((color, index) => color === greyColor(index));
    if (!isGrey) return indexedStill(file, { width, height, data }, palette);
    return { claim: { format: 'GREY', width, height }, data, findings: [] };
  }
  if (bits === 24) return { claim: { format: 'BGR3', width, height }, data, findings: [] };
  const masks = masksOf(file, header);
  const format = formatWith(masks, bits);
  if (!format) return splitFields(file, header, data, masks);
  return { claim: { format, width, height, ...alphaOf(masks[3] ? 4 : 3) }, data, findings: [] };
}

/** Home-made writers forget to pad rows to 4 bytes. The file then ends exactly where such rows would. */
function lacksPadding(file: StillFile, header: Header): boolean {
  const { dataStart, width, height, bits, compression } = header;
  const rowBytes = rowBytesFor(width, bits);
  const hasRuns = compression === Compression.runs8 || compression === Compression.runs4;
  return !hasRuns && height > 1 && rowBytes < strideOf(header) && file.size === dataStart + rowBytes * height;
}

function storedRows(file: StillFile, header: Header): Uint8Array {
  const { dataStart, width, height, bits, compression, isBottomUp } = header;
  const hasFields = compression === Compression.fields || compression === Compression.alphaFields;
  if (compression === Compression.none || (hasFields && [16, 24, 32].includes(bits))) {
    const stride = lacksPadding(file, header) ? rowBytesFor(width, bits) : strideOf(header);
    checkFrameBytes(stride * height);
    const samples = bits > 8 ? { bits: 8, count: (width * bits) / 8 } : { bits, count: width };
    const layout = { ...samples, isBigEndian: false, stride, isBottomUp };
    return unpackRows(file.peek(dataStart, stride * height), layout, height);
  }
  if ((compression === Compression.runs8 && bits === 8) || (compression === Compression.runs4 && bits === 4)) {
    const indices = expandRuns(file.peek(dataStart, mostPacked(width * height)), header);
    return unpackRows(indices, { bits: 8, count: width, isBigEndian: false, isBottomUp }, height);
  }
  throw new Failure(
    'unsupported',
    `${file.name} is a BMP of ${bits} bits with compression ${compression}, which Planescope does not read`,
    'convert it with ImageMagick\'s "convert FILE OUT.png"',
  );
}

function readPicture(file: StillFile): Still {
  const header = headerOf(file);
  const { width, height, bits, isBottomUp } = header;
  const data = storedRows(file, header);
  const rows = data.length / (width * Math.ceil(bits / 8));
  checkRows(file, header, rows);
  const still = pictureOf(file, { ...header, height: rows }, data);
  const findings = rows < height ? [cutPictureFinding(rows, height, isBottomUp ? 'bottom' : 'top')] : [];
  if (lacksPadding(file, header))
    findings.push(
      pictureNote("The BMP's rows are not padded to 4 bytes, as they should be. Other programs may show it skewed."),
    );
  return amended(still, {}, findings);
}

export const readBmp = (file: StillFile): Album => albumOf(1, () => readPicture(file));
