/** Makes a picture smaller. */

/** @inline */
function fourPixels(row: usize, columns: usize): v128 {
  let pixels = v128.load32_zero(row + load<i32>(columns));
  pixels = v128.load32_lane(row + load<i32>(columns, 8), pixels, 1);
  pixels = v128.load32_lane(row + load<i32>(columns, 16), pixels, 2);
  return v128.load32_lane(row + load<i32>(columns, 24), pixels, 3);
}

/** Each output pixel is the mean of two pixels in each of two rows. `columns` has their two byte offsets. */
export function shrink(upper: usize, lower: usize, columns: usize, out: usize, count: i32): void {
  for (const end = out + count * 4; out < end; out += 16, columns += 32) {
    const left = i8x16.avgr_u(fourPixels(upper, columns), fourPixels(lower, columns));
    const right = i8x16.avgr_u(fourPixels(upper, columns + 4), fourPixels(lower, columns + 4));
    // The first means round up, so this one rounds down.
    v128.store(out, v128.not(i8x16.avgr_u(v128.not(left), v128.not(right))));
  }
}
