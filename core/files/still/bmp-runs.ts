/** BMP's run-length codes, RLE8 and RLE4. */
import { alignUp } from '../../common/numbers';
import { rowBytesFor } from './words';

/** What follows a count of 0. Any higher value is that many pixels as they are. */
const Escape = { endOfRow: 0, endOfPicture: 1, move: 2 } as const;

/** The most pixels that a byte of runs paints. A picture that is larger than that is nearly all left out. */
const MOST_PIXELS_A_BYTE = 128;
const SMALL_PIXELS = 2 ** 24;

/** A byte for each index, in the rows that are whole, in stored order. Pixels that the codes pass over are 0. */
export function expandRuns(
  codes: Uint8Array,
  { width, height, bits }: { width: number; height: number; bits: number },
): Uint8Array {
  const affordable = Math.max(SMALL_PIXELS, MOST_PIXELS_A_BYTE * codes.length);
  const rows = Math.min(height, Math.floor(affordable / width));
  const indices = new Uint8Array(width * rows);
  let x = 0;
  let y = 0;

  function paint(count: number, byteOf: (pixel: number) => number): void {
    for (let pixel = 0; pixel < count && x + pixel < width; pixel++) {
      const byte = byteOf(pixel);
      const nibble = pixel % 2 === 0 ? byte >> 4 : byte & 15;
      indices[y * width + x + pixel] = bits === 8 ? byte : nibble;
    }
    x += count;
  }

  for (let at = 0; at + 2 <= codes.length && y < rows;) {
    const count = codes[at++];
    const value = codes[at++];
    if (count > 0) {
      paint(count, () => value);
    } else if (value === Escape.endOfPicture) {
      return indices;
    } else if (value === Escape.endOfRow) {
      x = 0;
      y++;
    } else if (value === Escape.move) {
      x += codes[at++] ?? 0;
      y += codes[at++] ?? 0;
    } else {
      const start = at;
      at += alignUp(rowBytesFor(value, bits), 2);
      if (at <= codes.length) paint(value, (pixel) => codes[start + ((pixel * bits) >> 3)]);
    }
  }
  return indices.subarray(0, width * (x >= width ? y + 1 : y));
}
