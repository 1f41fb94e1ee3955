/** Windows' BITMAPINFOHEADER, which describes the video of AVI, and of Matroska's V_MS/VFW/FOURCC. */
import { alignUp, joinBytes, times, viewOf } from '../../common/numbers';
import { textOf } from '../containers';
import { latin1Bytes, littleAt, tagAt } from './bytes';
import { PALETTE_BYTES } from './raw-frames';
import { badHeader, type Coding } from './track';

const HEADER_BYTES = 40;
export const BI_RGB = '\0\0\0\0';
export const BI_BITFIELDS = '\x03\0\0\0';
/** Some writers spell BI_RGB out. Its rows are bottom-up under any of these names, as GStreamer has them. */
export const BITMAP_TAGS = [BI_RGB, 'DIB ', 'RGB ', 'RAW '];

/** Each entry is blue, green, red and a spare byte. */
export const paletteOfQuads = (bytes: Uint8Array): number[] =>
  times(Math.min(256, bytes.length >> 2), (index) => 0xff000000 + littleAt(bytes, 4 * index, 3));

const BOTTOM_UP_MARK = 'BottomUp\0';

/** ffmpeg ends a codec's setup with this when it copies the frames of a bottom-up AVI file. */
export const isMarkedBottomUp = (setup: Uint8Array = new Uint8Array(0)): boolean =>
  textOf(setup.subarray(-BOTTOM_UP_MARK.length)) === BOTTOM_UP_MARK;

/** A palette follows the header's own extension. Not every writer counts that, so a whole one is taken from the end. */
export function paletteIn(setup: Uint8Array, extensionBytes = 0): number[] | undefined {
  const end = setup.length - (isMarkedBottomUp(setup) ? BOTTOM_UP_MARK.length : 0);
  const isCounted = extensionBytes > 0 && extensionBytes < end;
  const quads = setup.subarray(isCounted ? extensionBytes : Math.max(0, end - PALETTE_BYTES), end);
  return quads.length >= 4 ? paletteOfQuads(quads) : undefined;
}

export function readBitmapHeader(record: Uint8Array): Coding {
  if (record.length < HEADER_BYTES) throw badHeader("The video's format record is cut short");
  const height = littleAt(record, 8, 4) | 0;
  const depth = littleAt(record, 14, 2);
  const tag = tagAt(record, 16);
  const setup = record.subarray(HEADER_BYTES);
  const isBitmap = BITMAP_TAGS.includes(tag);
  const hasPalette = isBitmap && depth <= 8;
  return {
    tag,
    dialect: 'bitmap',
    width: littleAt(record, 4, 4),
    height: Math.abs(height),
    depth,
    isBottomUp: height > 0 && (isBitmap || tag === BI_BITFIELDS),
    setup,
    record,
    palette: hasPalette ? paletteIn(setup, littleAt(record, 0, 4) - HEADER_BYTES) : undefined,
  };
}

/** NUT has no place for a depth, and ffmpeg gives raw frames that it copies the tag of RGB555, whatever they are. */
export const NUT_STAND_IN = 'RGB\x0f';

/** Its copy of a bottom-up AVI file is known by the mark, and the frames' length gives the depth back. */
export function withBitmapRestored(coding: Coding, frameBytes: number): Coding {
  const { tag, width, height, setup } = coding;
  if (tag !== NUT_STAND_IN || !setup || !isMarkedBottomUp(setup)) return coding;
  const depth = [8, 16, 24, 32].find((bits) => alignUp((width * bits) / 8, 4) * height === frameBytes);
  return depth ? { ...coding, tag: BI_RGB, depth, palette: depth === 8 ? paletteIn(setup) : undefined } : coding;
}

export function writeBitmapHeader({ tag, width, height, depth = 24, setup = new Uint8Array(0) }: Coding): Uint8Array {
  const header = new Uint8Array(HEADER_BYTES);
  const view = viewOf(header);
  view.setUint32(0, HEADER_BYTES + setup.length, true);
  view.setUint32(4, width, true);
  view.setUint32(8, height, true);
  view.setUint16(12, 1, true);
  view.setUint16(14, depth, true);
  header.set(latin1Bytes(tag.slice(0, 4)), 16);
  return joinBytes([header, setup]);
}
