/** Decodes a page's strips or tiles, and puts them together. */
import { undecodable } from '../../../codecs/codec';
import { times } from '../../../common/numbers';
import { Failure } from '../../../model/failure';
import { checkFrameBytes } from '../../../model/limits';
import { broken, checkRows, mostPacked, type Unpackers } from '../still';
import { copyRun, rowBytesFor } from '../words';
import { expandLzw, expandPackBits } from './expand';
import { logLuvBlock, widenFloats } from './floats';
import { jpegBlock } from './jpeg-block';
import {
  BY_TIFFFILE,
  Compression,
  isJpeg,
  isSparse,
  NO_PREDICTOR,
  Photometric,
  unreadFeature,
  type Page,
} from './page';
import { canUndoPredictor, unpredictedSamples } from './predictors';
import { spreadUnits, unitRowBytes } from './ycbcr';

type Expand = (packed: Uint8Array, most: number, unpackers: Unpackers) => Uint8Array;

const inflate: Expand = (packed, most, unpackers) => unpackers.inflate(packed, most);
const EXPANDERS: Readonly<Partial<Record<number, Expand>>> = {
  [Compression.none]: (packed) => packed,
  [Compression.lzw]: expandLzw,
  [Compression.deflate]: inflate,
  [Compression.packBits]: expandPackBits,
  [Compression.oldDeflate]: inflate,
  [Compression.zstd]: (packed, most, unpackers) => unpackers.unzstd(packed, most),
};

const OTHER_COMPRESSIONS: Readonly<Partial<Record<number, string>>> = {
  2: 'fax',
  3: 'fax',
  4: 'fax',
  6: 'old-style JPEG',
  9: 'VC-5',
  34712: 'JPEG 2000',
  34887: 'LERC',
  34925: 'LZMA',
  34933: 'PNG',
  50001: 'WebP',
  50002: 'JPEG XL',
  52546: 'JPEG XL',
};
const BEYOND_LIBTIFF: readonly (string | undefined)[] = ['PNG', 'JPEG 2000', 'JPEG XL'];

const REVERSED_BYTES = times(256, (byte) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2));

const isSubsampled = ({ subsampling: [across, down] }: Page): boolean => across * down > 1;

function checkReadable(page: Page): void {
  const { directory, compression, predictor } = page;
  if (isJpeg(page) || page.photometric === Photometric.logLuv) return;
  const name = OTHER_COMPRESSIONS[compression];
  if (!EXPANDERS[compression]) {
    const feature = name ? `${name} compression` : `a compression of its maker's own (${compression})`;
    throw unreadFeature(directory, feature, BEYOND_LIBTIFF.includes(name) ? BY_TIFFFILE : undefined);
  }
  if (predictor !== NO_PREDICTOR && (!canUndoPredictor(page) || isSubsampled(page)))
    throw unreadFeature(directory, `predictor ${predictor}`);
  if (isSubsampled(page) && page.blockChannels !== 3) throw unreadFeature(directory, 'subsampled planes');
}

function storedBytes(page: Page, rows: number): number {
  if (isSubsampled(page)) return Math.ceil(rows / page.subsampling[1]) * unitRowBytes(page);
  return rows * rowBytesFor(page.blockWidth * page.blockChannels, page.bits);
}

function packedBlock(page: Page, index: number, rows: number): Uint8Array {
  const { tiff } = page.directory;
  const offset = page.offsets.at(index);
  if (!offset) return new Uint8Array(0);
  // Writers of uncompressed files often get the lengths wrong, and nothing needs them.
  const stated = Math.min(page.lengths.at(index) ?? Infinity, mostPacked(storedBytes(page, page.blockHeight)));
  const length = page.compression === Compression.none ? storedBytes(page, rows) : stated;
  checkFrameBytes(Math.min(length, tiff.size));
  const packed = tiff.peek(offset, length);
  return page.hasReversedBits ? packed.map((byte) => REVERSED_BYTES[byte]) : packed;
}

function expanded(page: Page, packed: Uint8Array, unpackers: Unpackers): Uint8Array {
  try {
    return EXPANDERS[page.compression]!(packed, storedBytes(page, page.blockHeight), unpackers);
  } catch {
    throw undecodable('its compressed data is corrupt');
  }
}

/** The little-endian samples of a block's first rows, as far as they are whole. */
function decodeBlock(page: Page, index: number, rows: number, unpackers: Unpackers): Uint8Array {
  const packed = packedBlock(page, index, rows);
  if (packed.length === 0) return packed;
  if (isJpeg(page)) return jpegBlock(page, packed, rows);
  if (page.photometric === Photometric.logLuv) return logLuvBlock(packed, page.blockWidth, rows);
  const stored = expanded(page, packed, unpackers);
  if (isSubsampled(page)) return spreadUnits(page, stored, rows);
  const samples = unpredictedSamples(page, stored, rows);
  if (page.type === 'float' && page.bits === 24) widenFloats(samples);
  return samples;
}

/** Decodes the blocks that lie side by side from row `top`, into `data`. Gives how many of their rows are whole. */
function decodeBand(page: Page, top: number, data: Uint8Array, unpackers: Unpackers): number {
  const { width, height, channels, wordBytes, blockWidth, blockHeight, blockChannels } = page;
  const across = Math.ceil(width / blockWidth);
  const down = Math.ceil(height / blockHeight);
  const planes = channels / blockChannels;
  const pixelBytes = blockChannels * wordBytes;
  let rows = Math.min(blockHeight, height - top);
  for (let plane = 0; plane < planes; plane++) {
    for (let column = 0; column < across && rows > 0; column++) {
      const index = (plane * down + top / blockHeight) * across + column;
      if (isSparse(page, index)) continue;
      const block = decodeBlock(page, index, rows, unpackers);
      const left = column * blockWidth;
      rows = Math.min(rows, Math.floor(block.length / (blockWidth * pixelBytes)));
      for (let y = 0; y < rows; y++) {
        const to = { data, first: ((top + y) * width + left) * planes + plane, step: planes };
        copyRun({ data: block, first: y * blockWidth, step: 1 }, to, Math.min(blockWidth, width - left), pixelBytes);
      }
    }
  }
  return rows;
}

/** Pixel after pixel in little-endian words, down to the first row that is not whole. */
export function pageSamples(page: Page, unpackers: Unpackers): Uint8Array {
  const { width, height, blockHeight, directory } = page;
  checkReadable(page);
  if (!page.offsets.some((offset) => offset > 0)) checkRows(directory.tiff, page, 0);
  const rowBytes = width * page.channels * page.wordBytes;
  // Memory that is never written to costs nothing, so a header that lies is found out first.
  const data = new Uint8Array(height * rowBytes);
  let rows = 0;
  try {
    for (let top = 0; top < height && rows === top; top += blockHeight) rows += decodeBand(page, top, data, unpackers);
  } catch (error) {
    if (!(error instanceof Failure) || error.problem.code === 'unsupported') throw error;
    if (rows === 0) throw broken(directory.tiff, error.problem.cause.replace(/^The /, 'the '));
  }
  checkRows(directory.tiff, page, rows);
  return data.subarray(0, rows * rowBytes);
}
