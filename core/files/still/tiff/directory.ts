/** The directories of tags in a TIFF or BigTIFF file. A tag's values are read only when they are asked for. */
import { grouped, times, viewOf } from '../../../common/numbers';
import { Failure } from '../../../model/failure';
import { textOf } from '../../containers';
import { broken, endsEarly, headerBytes, type StillFile } from '../still';

/** From TIFF 6.0, TIFF/EP, DNG 1.7, and SGI's tag for volumes. */
// prettier-ignore
const TAGS = {
  NewSubfileType: 254, ImageWidth: 256, ImageLength: 257, BitsPerSample: 258, Compression: 259, Photometric: 262,
  FillOrder: 266, ImageDescription: 270, Make: 271, StripOffsets: 273, Orientation: 274, SamplesPerPixel: 277,
  RowsPerStrip: 278, StripByteCounts: 279, PlanarConfiguration: 284, Software: 305, Predictor: 317, ColorMap: 320,
  TileWidth: 322, TileLength: 323, TileOffsets: 324, TileByteCounts: 325, SubIFDs: 330, ExtraSamples: 338,
  SampleFormat: 339, JPEGTables: 347, YCbCrCoefficients: 529, YCbCrSubSampling: 530, ReferenceBlackWhite: 532,
  ImageDepth: 32997, CFARepeatPatternDim: 33421, CFAPattern: 33422,
  DNGVersion: 50706, CFAPlaneColor: 50710, CFALayout: 50711,
  LinearizationTable: 50712, BlackLevel: 50714, BlackLevelDeltaH: 50715, BlackLevelDeltaV: 50716, WhiteLevel: 50717,
  DefaultCropOrigin: 50719, DefaultCropSize: 50720, AsShotNeutral: 50728, ActiveArea: 50829,
  SubTileBlockSize: 50974, RowInterleaveFactor: 50975, ColumnInterleaveFactor: 52547,
} as const;

type Tag = keyof typeof TAGS;

type ValueType = readonly [bytes: number, read: (view: DataView, at: number, isLittle: boolean) => number];

const BYTE: ValueType = [1, (view, at) => view.getUint8(at)];
const SHORT: ValueType = [2, (view, at, isLittle) => view.getUint16(at, isLittle)];
const LONG: ValueType = [4, (view, at, isLittle) => view.getUint32(at, isLittle)];
const SIGNED_LONG: ValueType = [4, (view, at, isLittle) => view.getInt32(at, isLittle)];
const LONG8: ValueType = [8, (view, at, isLittle) => Number(view.getBigUint64(at, isLittle))];
const fraction = ([, read]: ValueType): ValueType => [
  8,
  (view, at, isLittle) => read(view, at, isLittle) / (read(view, at + 4, isLittle) || 1),
];

const VALUE_TYPES: Readonly<Partial<Record<number, ValueType>>> = {
  1: BYTE,
  2: BYTE,
  3: SHORT,
  4: LONG,
  5: fraction(LONG),
  6: [1, (view, at) => view.getInt8(at)],
  7: BYTE,
  8: [2, (view, at, isLittle) => view.getInt16(at, isLittle)],
  9: SIGNED_LONG,
  10: fraction(SIGNED_LONG),
  11: [4, (view, at, isLittle) => view.getFloat32(at, isLittle)],
  12: [8, (view, at, isLittle) => view.getFloat64(at, isLittle)],
  13: LONG,
  16: LONG8,
  17: LONG8,
  18: LONG8,
};

const BIG_TIFF = 43;
const MOST_TAGS = 4096;
export const MOST_VALUES = 2 ** 22;
const LONGEST_TEXT = 1024;

export interface Tiff extends StillFile {
  readonly isLittleEndian: boolean;
  readonly isBig: boolean;
  readonly firstDirectory: number;
}

export function tiffOf(file: StillFile): Tiff {
  const start = viewOf(headerBytes(file, 0, 16));
  const isLittleEndian = start.getUint8(0) === 'I'.charCodeAt(0);
  const isBig = start.getUint16(2, isLittleEndian) === BIG_TIFF;
  const [offsetBytes, readOffset] = isBig ? LONG8 : LONG;
  const { name, size, peek } = file;
  return { name, size, peek, isLittleEndian, isBig, firstDirectory: readOffset(start, offsetBytes, isLittleEndian) };
}

export class Directory {
  /** Where the next one is; 0 after the last. */
  readonly next: number;
  private readonly entries: DataView;
  private readonly places = new Map<number, number>();

  constructor(
    readonly tiff: Tiff,
    readonly offset: number,
  ) {
    const { isBig, isLittleEndian } = tiff;
    const [countBytes, readCount] = isBig ? LONG8 : SHORT;
    const [offsetBytes, readOffset] = isBig ? LONG8 : LONG;
    const entryBytes = 4 + 2 * offsetBytes;
    const count = readCount(viewOf(this.bytesAt(offset, countBytes)), 0, isLittleEndian);
    if (offset < 8 || count === 0 || count > MOST_TAGS)
      throw broken(tiff, `there is no directory of tags at byte ${grouped(offset)}`);
    this.entries = viewOf(this.bytesAt(offset + countBytes, count * entryBytes));
    for (let at = 0; at < count * entryBytes; at += entryBytes)
      this.places.set(this.entries.getUint16(at, isLittleEndian), at);
    const link = tiff.peek(offset + countBytes + count * entryBytes, offsetBytes);
    this.next = link.length === offsetBytes ? readOffset(viewOf(link), 0, isLittleEndian) : 0;
  }

  has(tag: Tag): boolean {
    return this.places.has(TAGS[tag]);
  }

  /** None if the tag is absent. */
  numbers(tag: Tag, most = Infinity): number[] {
    const { tiff, entries } = this;
    const place = this.places.get(TAGS[tag]);
    if (place === undefined) return [];
    const [offsetBytes, readOffset] = tiff.isBig ? LONG8 : LONG;
    const type = VALUE_TYPES[entries.getUint16(place + 2, tiff.isLittleEndian)];
    const count = readOffset(entries, place + 4, tiff.isLittleEndian);
    const wanted = Math.min(count, most);
    if (!type) throw broken(tiff, `its ${tag} tag cannot be right`);
    if (wanted > MOST_VALUES)
      throw broken(tiff, `its ${tag} tag cannot be right, with more than the limit of ${grouped(MOST_VALUES)} values`);
    const [bytes, read] = type;
    const valueAt = place + 4 + offsetBytes;
    const view =
      count * bytes <= offsetBytes
        ? new DataView(entries.buffer, entries.byteOffset + valueAt, offsetBytes)
        : viewOf(this.bytesAt(readOffset(entries, valueAt, tiff.isLittleEndian), wanted * bytes));
    const values = times(wanted, (index) => read(view, index * bytes, tiff.isLittleEndian));
    if (!values.every(Number.isFinite)) throw broken(tiff, `its ${tag} tag holds no number`);
    return values;
  }

  /** For counts and offsets. */
  wholeNumbers(tag: Tag, most = Infinity): number[] {
    const values = this.numbers(tag, most);
    if (values.every((value) => Number.isSafeInteger(value) && value >= 0)) return values;
    throw broken(this.tiff, `its ${tag} tag cannot be right`);
  }

  whole(tag: Tag): number | undefined {
    return this.wholeNumbers(tag, 1).at(0);
  }

  /** Empty if the tag is absent or damaged, since no picture needs it. */
  text(tag: Tag): string {
    try {
      return textOf(Uint8Array.from(this.numbers(tag, LONGEST_TEXT))).split('\0')[0];
    } catch (error) {
      if (error instanceof Failure) return '';
      throw error;
    }
  }

  private bytesAt(offset: number, length: number): Uint8Array {
    if (offset + length > this.tiff.size) throw endsEarly(this.tiff, `before the tags at byte ${grouped(offset)}`);
    return this.tiff.peek(offset, length);
  }
}
