/** From three rows of samples to sRGB in another gamut, in as few passes as its two curves allow. */
import { dot } from './float';

/** The bits of 2^23. Adding that to a float leaves the nearest whole number in the bits below. */
const WHOLE = 0x4b000000;

/** @inline */
function floats(row: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(row));
}

/** The nearest entry's number, plus WHOLE. */
/** @inline */
function entries(places: v128, first: v128, last: v128): v128 {
  return i32x4.min_s(last, i32x4.max_s(first, f32x4.add(places, first)));
}

/** @inline */
function fourValues(addresses: usize): v128 {
  let values = v128.load32_zero(load<usize>(addresses));
  values = v128.load32_lane(load<usize>(addresses, 4), values, 1);
  values = v128.load32_lane(load<usize>(addresses, 8), values, 2);
  return v128.load32_lane(load<usize>(addresses, 12), values, 3);
}

/**
 * `plan` holds the cells of two matrices, the first one's offsets, 2^23, and that plus the tables' last entry.
 * Each pass leaves in `work`, at 12 bytes a pixel, the addresses that the next one reads.
 */
export function changeGamut(
  a: usize,
  b: usize,
  c: usize,
  plan: usize,
  toLinear: usize,
  toSrgb: usize,
  work: usize,
  out: usize,
  count: i32,
): void {
  const first = v128.load(plan, 336),
    last = v128.load(plan, 352);
  const end = work + ((count + 3) >> 2) * 48;
  const linear = i32x4.splat(<i32>toLinear - (WHOLE << 2));
  for (let at = work; at < end; at += 48, a += 8, b += 8, c += 8) {
    const x = floats(a),
      y = floats(b),
      z = floats(c);
    const red = f32x4.add(dot(plan, x, y, z), v128.load(plan, 288)),
      green = f32x4.add(dot(plan + 48, x, y, z), v128.load(plan, 304)),
      blue = f32x4.add(dot(plan + 96, x, y, z), v128.load(plan, 320));
    v128.store(at, i32x4.add(linear, i32x4.shl(entries(red, first, last), 2)));
    v128.store(at, i32x4.add(linear, i32x4.shl(entries(green, first, last), 2)), 16);
    v128.store(at, i32x4.add(linear, i32x4.shl(entries(blue, first, last), 2)), 32);
  }
  const encoded = i32x4.splat(<i32>toSrgb - WHOLE);
  for (let at = work; at < end; at += 48) {
    const x = fourValues(at),
      y = fourValues(at + 16),
      z = fourValues(at + 32);
    v128.store(at, i32x4.add(encoded, entries(dot(plan + 144, x, y, z), first, last)));
    v128.store(at, i32x4.add(encoded, entries(dot(plan + 192, x, y, z), first, last)), 16);
    v128.store(at, i32x4.add(encoded, entries(dot(plan + 240, x, y, z), first, last)), 32);
  }
  for (let at = work; at < end; at += 48, out += 16) {
    putPixel(out, at);
    putPixel(out + 4, at + 4);
    putPixel(out + 8, at + 8);
    putPixel(out + 12, at + 12);
  }
}

/** @inline */
function putPixel(out: usize, addresses: usize): void {
  const red = <u32>load<u8>(load<usize>(addresses)),
    green = <u32>load<u8>(load<usize>(addresses, 16)),
    blue = <u32>load<u8>(load<usize>(addresses, 32));
  store<u32>(out, red | (green << 8) | (blue << 16) | 0xff000000);
}
