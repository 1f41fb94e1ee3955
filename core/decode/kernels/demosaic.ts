/**
 * A mosaic row holds green and one other colour, its "own", at the sites where x & 1 is `parity`. The "other" colour
 * is on the rows above and below. Rows of 16-bit samples come with two mirrored samples at each end.
 *
 *   above   G B G B
 *   row     R G R G     own is red, other is blue, and parity is 0
 *   below   G B G B
 */

import { unit } from './floats';
import { storePixels } from './interleave';
import { Block, MosaicMasks, VECTOR } from './records';

export function bilinear(
  above: usize,
  row: usize,
  below: usize,
  parity: i32,
  own: usize,
  green: usize,
  other: usize,
  count: i32,
): void {
  const sites = i32x4.splat(parity ? 0xffff0000 : 0xffff);
  for (let x: usize = 0; x < <usize>count * 2; x += VECTOR) {
    const centre = v128.load(row + x);
    const across = i16x8.avgr_u(v128.load(row + x - 2), v128.load(row + x + 2));
    const down = i16x8.avgr_u(v128.load(above + x), v128.load(below + x));
    const upper = i16x8.avgr_u(v128.load(above + x - 2), v128.load(above + x + 2));
    const lower = i16x8.avgr_u(v128.load(below + x - 2), v128.load(below + x + 2));
    v128.store(own + x, v128.bitselect(centre, across, sites));
    v128.store(green + x, v128.bitselect(i16x8.avgr_u(across, down), centre, sites));
    v128.store(other + x, v128.bitselect(i16x8.avgr_u(upper, lower), down, sites));
  }
}

/** The mean of two means that were rounded up, itself rounded down. */
/** @inline */
function meanOfMeans(a: v128, b: v128, ones: v128): v128 {
  return i8x16.sub(i8x16.avgr_u(a, b), v128.and(v128.xor(a, b), ones));
}

/** The same from rows of bytes, straight to RGBA. `masks` is a MosaicMasks. */
export function bilinearRgba(
  above: usize,
  row: usize,
  below: usize,
  masks: usize,
  isRedRow: bool,
  out: usize,
  count: i32,
): void {
  const sites = v128.load(masks, MosaicMasks.sites);
  const ones = v128.load(masks, MosaicMasks.ones);
  const opaque = v128.load(masks, MosaicMasks.opaque);
  const end = out + count * 4;
  while (out < end) {
    const centre = v128.load(row);
    const across = i8x16.avgr_u(v128.load(row - 1), v128.load(row, 1));
    const down = i8x16.avgr_u(v128.load(above), v128.load(below));
    const upper = i8x16.avgr_u(v128.load(above - 1), v128.load(above, 1));
    const lower = i8x16.avgr_u(v128.load(below - 1), v128.load(below, 1));
    const own = v128.bitselect(centre, across, sites);
    const green = v128.bitselect(meanOfMeans(across, down, ones), centre, sites);
    const other = v128.bitselect(meanOfMeans(upper, lower, ones), down, sites);
    if (isRedRow) storePixels(out, own, green, other, opaque);
    else storePixels(out, other, green, own, opaque);
    out += 4 * VECTOR;
    above += VECTOR;
    row += VECTOR;
    below += VECTOR;
  }
}

/** @inline */
function sumOf(a: usize, b: usize): v128 {
  return i32x4.add(v128.load16x4_u(a), v128.load16x4_u(b));
}

/** @inline */
function storeSixteenths(to: usize, sixteenths: v128, white: v128): void {
  const rounded = i32x4.shr_s(i32x4.add(sixteenths, i32x4.splat(8)), 4);
  const value = i32x4.min_s(rounded, white);
  v128.store64_lane(to, i16x8.narrow_i32x4_u(value, value), 0);
}

/** Malvar, He and Cutler's 5 × 5 filters, in sixteenths. */
export function malvar(
  top: usize,
  above: usize,
  row: usize,
  below: usize,
  bottom: usize,
  parity: i32,
  own: usize,
  green: usize,
  other: usize,
  count: i32,
  white: i32,
): void {
  const sites = i64x2.splat(parity ? 0xffffffff00000000 : 0xffffffff);
  const whites = i32x4.splat(white);
  for (let x: usize = 0; x < <usize>count * 2; x += 8) {
    const centre = v128.load16x4_u(row + x);
    const across = sumOf(row + x - 2, row + x + 2);
    const down = sumOf(above + x, below + x);
    const farAcross = sumOf(row + x - 4, row + x + 4);
    const farDown = sumOf(top + x, bottom + x);
    const far = i32x4.add(farAcross, farDown);
    const corners = i32x4.add(sumOf(above + x - 2, above + x + 2), sumOf(below + x - 2, below + x + 2));

    // 10 centre − 2 corners + 8 across + farDown − 2 farAcross, and the same turned by a quarter.
    const atGreen = i32x4.sub(i32x4.mul(centre, i32x4.splat(10)), i32x4.shl(corners, 1));
    const ownAtGreen = i32x4.add(i32x4.add(atGreen, i32x4.shl(across, 3)), i32x4.sub(farDown, i32x4.shl(farAcross, 1)));
    const otherAtGreen = i32x4.add(i32x4.add(atGreen, i32x4.shl(down, 3)), i32x4.sub(farAcross, i32x4.shl(farDown, 1)));
    // 8 centre + 4 (across + down) − 2 far
    const nearGreen = i32x4.add(i32x4.shl(centre, 3), i32x4.shl(i32x4.add(across, down), 2));
    const greenAtSite = i32x4.sub(nearGreen, i32x4.shl(far, 1));
    // 12 centre + 4 corners − 3 far
    const nearOther = i32x4.add(i32x4.mul(centre, i32x4.splat(12)), i32x4.shl(corners, 2));
    const otherAtSite = i32x4.sub(nearOther, i32x4.mul(far, i32x4.splat(3)));

    storeSixteenths(own + x, v128.bitselect(i32x4.shl(centre, 4), ownAtGreen, sites), whites);
    storeSixteenths(green + x, v128.bitselect(greenAtSite, i32x4.shl(centre, 4), sites), whites);
    storeSixteenths(other + x, v128.bitselect(otherAtSite, otherAtGreen, sites), whites);
  }
}

/** @inline */
function floatSum(a: usize, b: usize): v128 {
  return f32x4.add(v128.load(a), v128.load(b));
}

/** @inline */
function times(values: v128, weight: f32): v128 {
  return f32x4.mul(values, f32x4.splat(weight));
}

/** Both ways again, from rows of f32 levels to Blocks. `own` and `other` point at those channels of the first Block. */
/** @inline */
function demosaicFloats(
  top: usize,
  above: usize,
  row: usize,
  below: usize,
  bottom: usize,
  parity: i32,
  own: usize,
  green: usize,
  other: usize,
  count: i32,
  isSharp: bool,
): void {
  const sites = i64x2.splat(parity ? 0xffffffff00000000 : 0xffffffff);
  let x: usize = 0;
  do {
    const centre = v128.load(row + x);
    const across = floatSum(row + x - 4, row + x + 4);
    const down = floatSum(above + x, below + x);
    const corners = f32x4.add(floatSum(above + x - 4, above + x + 4), floatSum(below + x - 4, below + x + 4));
    let ownAtGreen = times(across, 0.5);
    let otherAtGreen = times(down, 0.5);
    let greenAtSite = times(f32x4.add(across, down), 0.25);
    let otherAtSite = times(corners, 0.25);
    if (isSharp) {
      // Malvar's filters are the bilinear ones, plus the detail of the centre's own colour.
      const farAcross = times(floatSum(row + x - 8, row + x + 8), 0.0625);
      const farDown = times(floatSum(top + x, bottom + x), 0.0625);
      const atGreen = f32x4.sub(times(centre, 0.625), times(corners, 0.125));
      const detail = f32x4.sub(times(centre, 0.25), f32x4.add(farAcross, farDown));
      ownAtGreen = unit(f32x4.add(f32x4.add(ownAtGreen, atGreen), f32x4.sub(farDown, times(farAcross, 2))));
      otherAtGreen = unit(f32x4.add(f32x4.add(otherAtGreen, atGreen), f32x4.sub(farAcross, times(farDown, 2))));
      greenAtSite = unit(f32x4.add(greenAtSite, times(detail, 2)));
      otherAtSite = unit(f32x4.add(otherAtSite, times(detail, 3)));
    }
    const block = x * (Block.size / VECTOR);
    v128.store(own + block, v128.bitselect(centre, ownAtGreen, sites));
    v128.store(green + block, v128.bitselect(greenAtSite, centre, sites));
    v128.store(other + block, v128.bitselect(otherAtSite, otherAtGreen, sites));
    x += VECTOR;
  } while (x < <usize>count * 4);
}

export function bilinearFloats(
  above: usize,
  row: usize,
  below: usize,
  parity: i32,
  own: usize,
  green: usize,
  other: usize,
  count: i32,
): void {
  demosaicFloats(0, above, row, below, 0, parity, own, green, other, count, false);
}

export function malvarFloats(
  top: usize,
  above: usize,
  row: usize,
  below: usize,
  bottom: usize,
  parity: i32,
  own: usize,
  green: usize,
  other: usize,
  count: i32,
): void {
  demosaicFloats(top, above, row, below, bottom, parity, own, green, other, count, true);
}
