/** Kernels that give less than they read. */

/** @inline */
function tally(counts: usize, value: usize): void {
  const at = counts + (value << 4);
  store<u32>(at, load<u32>(at) + 1);
}

/** Each value has four counters, taken in turn, so that a flat picture does not wait on one of them. */
export function countSamples(row: usize, count: i32, counts: usize): void {
  const end = row + count * 2;
  for (; row + 8 <= end; row += 8) {
    tally(counts, load<u16>(row));
    tally(counts + 4, load<u16>(row, 2));
    tally(counts + 8, load<u16>(row, 4));
    tally(counts + 12, load<u16>(row, 6));
  }
  for (; row < end; row += 2) tally(counts, load<u16>(row));
}

/** The same for bytes, so RGBA pixels get a counter for each channel. */
export function countBytes(from: usize, count: i32, counts: usize): void {
  const end = from + count;
  for (; from + 4 <= end; from += 4) {
    tally(counts, load<u8>(from));
    tally(counts + 4, load<u8>(from, 1));
    tally(counts + 8, load<u8>(from, 2));
    tally(counts + 12, load<u8>(from, 3));
  }
  for (; from < end; from++, counts += 4) tally(counts, load<u8>(from));
}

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
