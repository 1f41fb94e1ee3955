/** PNG, by the W3C's specification. Several files joined end to end, as ffmpeg's image2pipe writes them, are frames. */
import { clamp, grouped, joinBytes, sum, times, viewOf } from '../../common/numbers';
import { pictureNote } from '../../diagnosis/reports/pictures';
import { Failure } from '../../model/failure';
import { checkFrameBytes, checkSize } from '../../model/limits';
import { startsWith, textOf } from '../containers';
import { argb } from '../palette';
import { chainedAlbum } from './chain';
import { PNG_SIGNATURE } from './kinds';
import { filteredBytes, pngSamples, type PngShape } from './png-rows';
import { alphaOf, indexedStill, stillOf } from './samples';
import {
  amended,
  broken,
  headerBytes,
  mostPacked,
  type Album,
  type Still,
  type StillFile,
  type Unpackers,
} from './still';
import { wordBytesFor } from './words';

interface Chunk {
  readonly type: string;
  /** Of its body. */
  readonly offset: number;
  readonly length: number;
  /** Past its CRC. */
  readonly end: number;
}

const INDEXED = 3;
const COLOR_TYPES: Readonly<Partial<Record<number, { channels: number; depths: readonly number[] }>>> = {
  0: { channels: 1, depths: [1, 2, 4, 8, 16] },
  2: { channels: 3, depths: [8, 16] },
  [INDEXED]: { channels: 1, depths: [1, 2, 4, 8] },
  4: { channels: 2, depths: [8, 16] },
  6: { channels: 4, depths: [8, 16] },
};
const HEADER_BYTES = 13;
const LONGEST_PALETTE = 3 * 256;
const CRC_BYTES = 4;
/** The largest picture has half as many, in libpng's chunks of 8 kB. */
export const MOST_CHUNKS = 2 ** 18;
/** A chunk's length, type and CRC. */
const FRAMING_BYTES = 12;
/** Some writers leave a little data after the last row. */
const SPARE_BYTES = 2 ** 16;

const tooManyChunks = ({ name }: StillFile): Failure =>
  new Failure('too-large', `${name} has over ${grouped(MOST_CHUNKS)} chunks, the limit for a PNG`, 'save it again');

/** Ends at IEND, or where the file is cut or no chunk follows. */
export function* chunksFrom(file: StillFile, start: number): Generator<Chunk> {
  for (let at = start, count = 1; ; count++) {
    if (count > MOST_CHUNKS) throw tooManyChunks(file);
    const head = file.peek(at, 8);
    const type = textOf(head.subarray(4));
    if (!/^[a-z]{4}$/i.test(type)) return;
    const offset = at + head.length;
    const length = viewOf(head).getUint32(0);
    at = offset + length + CRC_BYTES;
    yield { type, offset, length, end: at };
    if (type === 'IEND') return;
  }
}

function* pictureStarts(file: StillFile): Generator<number> {
  for (let start = 0; startsWith(file.peek(start, PNG_SIGNATURE.length), PNG_SIGNATURE);) {
    yield start;
    start += PNG_SIGNATURE.length;
    for (const { end } of chunksFrom(file, start)) start = end;
  }
}

/** The body of a small chunk, checked against its CRC. */
function checkedBody(file: StillFile, { type, offset, length }: Chunk, unpackers: Unpackers): Uint8Array {
  if (length > LONGEST_PALETTE) throw broken(file, `its ${type} chunk is too long`);
  const bytes = headerBytes(file, offset - type.length, type.length + length + CRC_BYTES);
  const covered = bytes.subarray(0, -CRC_BYTES);
  if (unpackers.crc32(covered) !== viewOf(bytes).getUint32(covered.length))
    throw broken(file, `its ${type} chunk fails its checksum`);
  return covered.subarray(type.length);
}

function shapeOf(file: StillFile, header: Uint8Array | undefined): PngShape & { isIndexed: boolean } {
  if (header?.length !== HEADER_BYTES) throw broken(file, 'it has no whole IHDR chunk');
  const width = viewOf(header).getUint32(0);
  const height = viewOf(header).getUint32(4);
  const [bits, colorType, compression, filter, interlace] = header.subarray(8);
  const known = COLOR_TYPES[colorType];
  if (!known?.depths.includes(bits)) throw broken(file, `PNG has no colour type ${colorType} of ${bits} bits`);
  if (compression !== 0 || filter !== 0 || interlace > 1)
    throw broken(file, 'its header names a method that PNG lacks');
  checkSize(width, height);
  checkFrameBytes(width * height * known.channels * wordBytesFor(bits));
  const { channels } = known;
  return { width, height, bits, channels, isInterlaced: interlace === 1, isIndexed: colorType === INDEXED };
}

function inflated(file: StillFile, chunks: readonly Chunk[], shape: PngShape, unpackers: Unpackers): Uint8Array {
  const parts = chunks.filter(({ type }) => type === 'IDAT');
  if (parts.length === 0) return new Uint8Array(0);
  const end = Math.min(file.size, parts[0].offset + mostPacked(filteredBytes(shape)) + FRAMING_BYTES * parts.length);
  const lengths = parts.map(({ offset, length }) => clamp(end - offset, 0, length));
  checkFrameBytes(sum(lengths));
  const packed = joinBytes(parts.map(({ offset }, index) => file.peek(offset, lengths[index])));
  try {
    return unpackers.inflate(packed, filteredBytes(shape) + SPARE_BYTES);
  } catch {
    throw broken(file, `its compressed data is corrupt, or is not that of a ${shape.width}x${shape.height} picture`);
  }
}

/** Undefined where the chunk is damaged. The picture does not need it, so libpng too goes on without. */
function transparencyOf(file: StillFile, chunks: readonly Chunk[], unpackers: Unpackers): Uint8Array | undefined {
  const chunk = chunks.find(({ type }) => type === 'tRNS');
  try {
    return chunk ? checkedBody(file, chunk, unpackers) : new Uint8Array(0);
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

function readPicture(file: StillFile, start: number, unpackers: Unpackers): Still {
  const chunks = [...chunksFrom(file, start + PNG_SIGNATURE.length)];
  function bodyOf(wanted: string): Uint8Array | undefined {
    const chunk = chunks.find(({ type }) => type === wanted);
    return chunk && checkedBody(file, chunk, unpackers);
  }
  const shape = shapeOf(file, bodyOf('IHDR'));
  const { width, height, bits, channels } = shape;
  const data = pngSamples(file, inflated(file, chunks, shape, unpackers), shape);
  const isAnimated = chunks.some(({ type }) => type === 'fdAT');
  const notes = isAnimated ? [pictureNote('Only the first picture of an animated PNG is read.')] : [];
  if (!shape.isIndexed) {
    if (channels % 2 === 1 && chunks.some(({ type }) => type === 'tRNS'))
      notes.push(pictureNote('The PNG marks one colour as transparent. Its pixels show as they are stored.'));
    const wordBytes = wordBytesFor(bits);
    const still = stillOf(file, { width, height, channels, type: 'unsigned', wordBytes, data, white: 2 ** bits - 1 });
    return amended(still, alphaOf(channels), notes);
  }
  const colors = bodyOf('PLTE');
  if (!colors) throw broken(file, 'it has no palette');
  const alphas = transparencyOf(file, chunks, unpackers);
  if (!alphas) notes.push(pictureNote("The PNG's tRNS chunk is damaged, so all of its colours show as opaque."));
  const palette = times(Math.floor(colors.length / 3), (index) =>
    argb([...colors.subarray(3 * index, 3 * index + 3), alphas?.at(index) ?? 255]),
  );
  return amended(indexedStill(file, { width, height, data }, palette), {}, notes);
}

export const readPng = (file: StillFile, unpackers: Unpackers): Album =>
  chainedAlbum(pictureStarts(file), file.size, (start) => readPicture(file, start, unpackers));
