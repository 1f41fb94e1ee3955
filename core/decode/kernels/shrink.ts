/** Makes a picture smaller. */
import { VECTOR } from './records';

/** Each output pixel has two i32s in `columns`: the byte offsets of its left and right pixels in a row. */
const RIGHT = 4;
const COLUMN = 8;

/** @inline */
function fourPixels(row: usize, columns: usize): v128 {
  let pixels = v128.load32_zero(row + load<i32>(columns));
  pixels = v128.load32_lane(row + load<i32>(columns, COLUMN), pixels, 1);
  pixels = v128.load32_lane(row + load<i32>(columns, 2 * COLUMN), pixels, 2);
  return v128.load32_lane(row + load<i32>(columns, 3 * COLUMN), pixels, 3);
}

/** Each output pixel is the mean of two pixels in each of two rows. */
export function shrink(upper: usize, lower: usize, columns: usize, out: usize, count: i32): void {
  const end = out + count * 4;
  while (out < end) {
    const left = i8x16.avgr_u(fourPixels(upper, columns), fourPixels(lower, columns));
    const right = i8x16.avgr_u(fourPixels(upper, columns + RIGHT), fourPixels(lower, columns + RIGHT));
    // The first means round up, so this one rounds down, as the mean of the inverses.
    const inverse = i8x16.avgr_u(v128.not(left), v128.not(right));
    v128.store(out, v128.not(inverse));
    out += VECTOR;
    columns += 4 * COLUMN;
  }
}
