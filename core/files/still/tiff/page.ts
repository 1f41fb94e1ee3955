/** How a TIFF directory says that its samples are stored. */
import { Failure } from '../../../model/failure';
import { checkFrameBytes, checkSize } from '../../../model/limits';
import { MOST_CHANNELS } from '../extras';
import type { SampleType } from '../samples';
import { broken } from '../still';
import { wordBytesFor } from '../words';
import { Directory } from './directory';

export const Photometric = {
  minIsWhite: 0,
  minIsBlack: 1,
  rgb: 2,
  palette: 3,
  ycbcr: 6,
  mosaic: 32803,
  logLuv: 32845,
  linearRaw: 34892,
} as const;

export const Compression = {
  none: 1,
  lzw: 5,
  jpeg: 7,
  deflate: 8,
  packBits: 32773,
  oldDeflate: 32946,
  sgiLog: 34676,
  lossyJpeg: 34892,
  zstd: 50000,
} as const;

export const NO_PREDICTOR = 1;

export const isJpeg = ({ compression }: Pick<Page, 'compression'>): boolean =>
  compression === Compression.jpeg || compression === Compression.lossyJpeg;

/** A block is a strip or a tile. */
export interface Page {
  readonly directory: Directory;
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly bits: number;
  readonly wordBytes: number;
  readonly type: SampleType;
  readonly photometric: number;
  readonly compression: number;
  /** The one that was applied, which a tag that is left over from another file is not. */
  readonly predictor: number;
  /** Each block's bytes hold their first bit lowest. JPEG's never do, whatever the tag says. */
  readonly hasReversedBits: boolean;
  /** Pixels across and down for each chroma sample. */
  readonly subsampling: readonly [number, number];
  /** Of a block: all of the channels, or one where each has a plane of its own. */
  readonly blockChannels: number;
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly offsets: readonly number[];
  readonly lengths: readonly number[];
}

const SAMPLE_TYPES: Readonly<Partial<Record<number, SampleType>>> = {
  1: 'unsigned',
  2: 'signed',
  3: 'float',
  4: 'unsigned',
};
/** Tiles may reach past the picture, but not so far that decoding them is most of the work. */
const MOST_SPARE_SAMPLES = 2 ** 24;

const BY_LIBRAW = 'save it uncompressed, or take out its samples with LibRaw\'s "unprocessed_raw -T FILE"';
const BY_MAGICK = 'convert it with ImageMagick\'s "convert FILE -colorspace sRGB -compress none OUT.tiff"';
/** For what libtiff, and so ImageMagick, does not read either. */
export const BY_TIFFFILE = "save it again with Python's tifffile and imagecodecs: imwrite(OUT, imread(FILE))";

export function unreadFeature(directory: Directory, feature: string, conversion = BY_MAGICK): Failure {
  const isRaw = [Photometric.mosaic, Photometric.linearRaw].some((raw) => raw === directory.whole('Photometric'));
  const remedy = isRaw ? BY_LIBRAW : conversion;
  return new Failure('unsupported', `${directory.tiff.name} has ${feature}, which Planescope does not read`, remedy);
}

function sampleKindOf(directory: Directory, channels: number): Pick<Page, 'bits' | 'wordBytes' | 'type'> {
  const depths = directory.wholeNumbers('BitsPerSample', channels);
  const bits = depths.at(0) ?? 1;
  const type = SAMPLE_TYPES[directory.whole('SampleFormat') ?? 1];
  if (!type) throw unreadFeature(directory, 'samples that are not plain numbers');
  if (depths.some((depth) => depth !== bits)) throw unreadFeature(directory, 'channels of different depths');
  const fillsWord = [8, 16, 32, 64].includes(bits);
  const isKnown = {
    unsigned: fillsWord || (bits >= 1 && bits < 32),
    signed: fillsWord,
    float: [16, 24, 32, 64].includes(bits),
  };
  if (!isKnown[type]) throw unreadFeature(directory, `${type} samples of ${bits} bits`);
  return { bits, wordBytes: wordBytesFor(bits), type };
}

function subsamplingOf(directory: Directory): [number, number] {
  const [across = 2, down = 2] = directory.wholeNumbers('YCbCrSubSampling', 2);
  if ([across, down].every((step) => [1, 2, 4].includes(step))) return [across, down];
  throw broken(directory.tiff, `its chroma cannot be subsampled ${across}x${down}`);
}

/** Some tags, such as the writer's name, are only in the first directory. */
export const firstDirectoryOf = ({ tiff }: Directory): Directory => new Directory(tiff, tiff.firstDirectory);

/**
 * libtiff applies no predictor with PackBits, and Pillow leaves the tag there when it saves a file again. tifffile does
 * apply it. Pillow keeps tifffile's name too, but puts the tags after the samples, where tifffile puts them before.
 */
function predictorOf(directory: Directory, compression: number, firstOffset: number): number {
  const predictor = directory.whole('Predictor') || NO_PREDICTOR;
  if (predictor === NO_PREDICTOR || compression === Compression.none) return NO_PREDICTOR;
  if (compression !== Compression.packBits) return predictor;
  const isTifffiles =
    directory.offset < firstOffset && firstDirectoryOf(directory).text('Software').startsWith('tifffile');
  return isTifffiles ? predictor : NO_PREDICTOR;
}

/** LogLuv's tags tell only how its writer was handed the samples. */
function logLuvKind(directory: Directory, compression: number, channels: number): ReturnType<typeof sampleKindOf> {
  if (compression === Compression.sgiLog && channels === 3 && directory.whole('PlanarConfiguration') !== 2)
    return { bits: 32, wordBytes: 4, type: 'float' };
  throw unreadFeature(directory, 'LogLuv colours in other than 32 bits');
}

export function pageOf(directory: Directory): Page {
  const { tiff } = directory;
  const width = directory.whole('ImageWidth');
  const height = directory.whole('ImageLength');
  if (!width || !height) throw broken(tiff, 'its tags give no size');
  checkSize(width, height);
  const channels = directory.whole('SamplesPerPixel') ?? 1;
  if (channels < 1 || channels > MOST_CHANNELS) throw broken(tiff, `a pixel cannot have ${channels} samples`);
  const photometric = directory.whole('Photometric') ?? (channels >= 3 ? Photometric.rgb : Photometric.minIsBlack);
  const compression = directory.whole('Compression') ?? Compression.none;
  const isLogLuv = photometric === Photometric.logLuv;
  const kind = isLogLuv ? logLuvKind(directory, compression, channels) : sampleKindOf(directory, channels);
  checkFrameBytes(width * height * channels * kind.wordBytes);

  const isTiled = directory.has('TileWidth');
  const blockWidth = directory.whole('TileWidth') ?? width;
  const stripRows = Math.min(height, directory.whole('RowsPerStrip') || height);
  const blockHeight = isTiled ? (directory.whole('TileLength') ?? 0) : stripRows;
  const covered = Math.ceil(width / blockWidth) * blockWidth * Math.ceil(height / blockHeight) * blockHeight;
  if (!((covered - 4 * width * height) * channels <= MOST_SPARE_SAMPLES))
    throw broken(tiff, `a ${width}x${height} picture cannot have tiles of ${blockWidth}x${blockHeight}`);
  checkFrameBytes(blockWidth * blockHeight * channels * kind.wordBytes);

  const hasTileTags = directory.has('TileOffsets');
  const offsets = directory.wholeNumbers(hasTileTags ? 'TileOffsets' : 'StripOffsets');
  return {
    directory,
    width,
    height,
    channels,
    ...kind,
    photometric,
    compression,
    predictor: predictorOf(directory, compression, offsets.at(0) ?? 0),
    hasReversedBits: directory.whole('FillOrder') === 2 && !isJpeg({ compression }),
    subsampling: photometric === Photometric.ycbcr ? subsamplingOf(directory) : [1, 1],
    blockChannels: directory.whole('PlanarConfiguration') === 2 ? 1 : channels,
    blockWidth,
    blockHeight,
    offsets,
    lengths: directory.wholeNumbers(hasTileTags ? 'TileByteCounts' : 'StripByteCounts'),
  };
}

/** GDAL and tifffile leave out a block that is all zeros, and give it neither a place nor a length. */
export const isSparse = ({ offsets, lengths }: Page, index: number): boolean =>
  offsets[index] === 0 && lengths[index] === 0;
