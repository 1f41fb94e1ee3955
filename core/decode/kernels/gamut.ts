/** From three rows of samples to sRGB in another gamut, in as few passes as its two curves allow. */
import { dot, loadFloats, MATRIX_ROW, ROUNDER_BITS, valuesAt } from './floats';
import { GamutPlan, VECTOR } from './records';

/** Four pixels between passes: for each colour, four addresses in a table. */
const RED = 0;
const GREEN = VECTOR;
const BLUE = 2 * VECTOR;
const GROUP = 3 * VECTOR;

/** The nearest entry's number, plus ROUNDER_BITS. Positive floats are in the order of their bits, so integers clamp. */
/** @inline */
function nearestEntries(places: v128, first: v128, last: v128): v128 {
  return i32x4.min_s(last, i32x4.max_s(first, f32x4.add(places, first)));
}

/** @inline */
function putPixel(out: usize, addresses: usize): void {
  store<u8>(out, load<u8>(load<usize>(addresses, RED)));
  store<u8>(out, load<u8>(load<usize>(addresses, GREEN)), 1);
  store<u8>(out, load<u8>(load<usize>(addresses, BLUE)), 2);
}

/**
 * `plan` is a GamutPlan. `toLinear` is a table of floats, and `toSrgb` one of bytes.
 * Each pass leaves in `work`, at 12 bytes a pixel, the addresses that the next one reads.
 */
export function changeGamut(
  firstRow: usize,
  secondRow: usize,
  thirdRow: usize,
  plan: usize,
  toLinear: usize,
  toSrgb: usize,
  work: usize,
  out: usize,
  count: i32,
): void {
  const first = v128.load(plan, GamutPlan.firstEntry);
  const last = v128.load(plan, GamutPlan.lastEntry);
  const end = work + ((count + 3) >> 2) * GROUP;

  // From samples to R'G'B', as addresses in `toLinear`.
  const linear = i32x4.splat(<i32>toLinear - (ROUNDER_BITS << 2));
  for (let at = work; at < end; at += GROUP) {
    const x = loadFloats(firstRow);
    const y = loadFloats(secondRow);
    const z = loadFloats(thirdRow);
    const matrix = plan + GamutPlan.toRgb;
    const red = f32x4.add(dot(matrix, x, y, z), v128.load(plan, GamutPlan.offsets + RED));
    const green = f32x4.add(dot(matrix + MATRIX_ROW, x, y, z), v128.load(plan, GamutPlan.offsets + GREEN));
    const blue = f32x4.add(dot(matrix + 2 * MATRIX_ROW, x, y, z), v128.load(plan, GamutPlan.offsets + BLUE));
    v128.store(at, i32x4.add(linear, i32x4.shl(nearestEntries(red, first, last), 2)), RED);
    v128.store(at, i32x4.add(linear, i32x4.shl(nearestEntries(green, first, last), 2)), GREEN);
    v128.store(at, i32x4.add(linear, i32x4.shl(nearestEntries(blue, first, last), 2)), BLUE);
    firstRow += 8;
    secondRow += 8;
    thirdRow += 8;
  }

  // From linear light to sRGB's gamut, as addresses in `toSrgb`.
  const encoded = i32x4.splat(<i32>toSrgb - ROUNDER_BITS);
  for (let at = work; at < end; at += GROUP) {
    const x = valuesAt(at + RED);
    const y = valuesAt(at + GREEN);
    const z = valuesAt(at + BLUE);
    const red = dot(plan + GamutPlan.toSrgb, x, y, z);
    v128.store(at, i32x4.add(encoded, nearestEntries(red, first, last)), RED);
    const green = dot(plan + GamutPlan.toSrgb + MATRIX_ROW, x, y, z);
    v128.store(at, i32x4.add(encoded, nearestEntries(green, first, last)), GREEN);
    const blue = dot(plan + GamutPlan.toSrgb + 2 * MATRIX_ROW, x, y, z);
    v128.store(at, i32x4.add(encoded, nearestEntries(blue, first, last)), BLUE);
  }

  const opaque = i32x4.splat(-1);
  for (let at = work; at < end; at += GROUP) {
    v128.store(out, opaque);
    putPixel(out, at);
    putPixel(out + 4, at + 4);
    putPixel(out + 8, at + 8);
    putPixel(out + 12, at + 12);
    out += VECTOR;
  }
}
