/** Windows' BITMAPINFOHEADER, which describes the video of AVI, and of Matroska's V_MS/VFW/FOURCC. */
import { joinBytes, times, viewOf } from '../../common/numbers';
import { latin1Bytes, littleAt, tagAt } from './bytes';
import { badHeader, type Coding } from './track';

const HEADER_BYTES = 40;
export const BI_RGB = '\0\0\0\0';
export const BI_BITFIELDS = '\x03\0\0\0';
/** Some writers spell BI_RGB out. Its rows are bottom-up under any of these names, as GStreamer has them. */
export const BITMAP_TAGS = [BI_RGB, 'DIB ', 'RGB ', 'RAW '];

/** Each entry is blue, green, red and a spare byte. */
export const paletteOfQuads = (bytes: Uint8Array): number[] =>
  times(Math.min(256, bytes.length >> 2), (index) => 0xff000000 + littleAt(bytes, 4 * index, 3));

export function readBitmapHeader(record: Uint8Array): Coding {
  if (record.length < HEADER_BYTES) throw badHeader("The video's format record is cut short");
  const height = littleAt(record, 8, 4) | 0;
  const depth = littleAt(record, 14, 2);
  const tag = tagAt(record, 16);
  const setup = record.subarray(HEADER_BYTES);
  const isBitmap = BITMAP_TAGS.includes(tag);
  const hasPalette = isBitmap && depth <= 8 && setup.length >= 4;
  return {
    tag,
    dialect: 'bitmap',
    width: littleAt(record, 4, 4),
    height: Math.abs(height),
    depth,
    isBottomUp: height > 0 && (isBitmap || tag === BI_BITFIELDS),
    setup,
    record,
    palette: hasPalette ? paletteOfQuads(setup) : undefined,
  };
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
