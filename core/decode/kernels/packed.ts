/** To 8-bit RGBA from full-range RGB and grey, whose pixels need only be taken apart. */
import { storePairs } from './interleave';
import { NarrowPlan, ShufflePlan, VECTOR, WordPlan } from './records';
import { excessOf, gainOf, nearestByte, widened } from './unpack';

/** @inline */
function shuffled(source: usize, pick: v128, fill: v128): v128 {
  return v128.or(i8x16.swizzle(v128.load(source), pick), fill);
}

/** For pixels whose bytes are already the answer, by a ShufflePlan. Four of them take `step` bytes. */
export function shuffleRgba(source: usize, step: i32, plan: usize, out: usize, count: i32): void {
  const pick = v128.load(plan, ShufflePlan.pick);
  const fill = v128.load(plan, ShufflePlan.fill);
  for (const end = out + count * 4; out < end; out += 4 * VECTOR) {
    const middle = source + 2 * step;
    v128.store(out, shuffled(source, pick, fill));
    v128.store(out, shuffled(source + step, pick, fill), VECTOR);
    v128.store(out, shuffled(middle, pick, fill), 2 * VECTOR);
    v128.store(out, shuffled(middle + step, pick, fill), 3 * VECTOR);
    source = middle + 2 * step;
  }
}

/** One field of eight words, times 255 / white, in the high byte of each lane. */
/** @inline */
function field(words: v128, lift: v128, bits: i32): v128 {
  return widened(i16x8.shr_u(i16x8.mul(words, lift), <i32>(16 - bits)), gainOf(bits));
}

/** The fields' widths are constants in each call, since a shift by a variable takes three instructions. */
/** @inline */
function widenWords(
  source: usize,
  plan: usize,
  out: usize,
  count: i32,
  bits: i32,
  greenBits: i32,
  alphaBits: i32,
): void {
  const pick = v128.load(plan, WordPlan.pick);
  const redLift = v128.load16_splat(plan, WordPlan.redLift);
  const greenLift = v128.load16_splat(plan, WordPlan.greenLift);
  const blueLift = v128.load16_splat(plan, WordPlan.blueLift);
  const alphaLift = v128.load16_splat(plan, WordPlan.alphaLift);
  const highByte = i16x8.splat(<i16>0xff00);
  let x: usize = 0;
  do {
    const words = i8x16.swizzle(v128.load(source + 2 * x), pick);
    const red = i16x8.shr_u(field(words, redLift, bits), 8);
    const green = v128.and(field(words, greenLift, greenBits), highByte);
    const blue = i16x8.shr_u(field(words, blueLift, bits), 8);
    let alpha = highByte;
    if (alphaBits == 1) alpha = v128.and(i16x8.shr_s(i16x8.mul(words, alphaLift), 15), highByte);
    else if (alphaBits) alpha = v128.and(field(words, alphaLift, alphaBits), highByte);
    storePairs(out + 4 * x, v128.or(red, green), v128.or(blue, alpha));
    x += 8;
  } while (x < <usize>count);
}

// RGB in one 16-bit word, by a WordPlan. Each is named for the bits of red, green, blue and alpha.

export function widen565(source: usize, plan: usize, out: usize, count: i32): void {
  widenWords(source, plan, out, count, 5, 6, 0);
}

export function widen555(source: usize, plan: usize, out: usize, count: i32): void {
  widenWords(source, plan, out, count, 5, 5, 0);
}

export function widen5551(source: usize, plan: usize, out: usize, count: i32): void {
  widenWords(source, plan, out, count, 5, 5, 1);
}

export function widen444(source: usize, plan: usize, out: usize, count: i32): void {
  widenWords(source, plan, out, count, 4, 4, 0);
}

export function widen4444(source: usize, plan: usize, out: usize, count: i32): void {
  widenWords(source, plan, out, count, 4, 4, 4);
}

/** RGB with each sample at the top of a 16-bit word, by a NarrowPlan. Two pixels take `step` bytes. */
export function narrowRgba(source: usize, step: i32, plan: usize, bits: i32, out: usize, count: i32): void {
  const pick = v128.load(plan, NarrowPlan.pick);
  const mask = v128.load(plan, NarrowPlan.mask);
  const fill = v128.load(plan, NarrowPlan.fill);
  const excess = excessOf(bits);
  const end = out + count * 4;
  do {
    const early = nearestByte(v128.and(i8x16.swizzle(v128.load(source), pick), mask), excess);
    const late = nearestByte(v128.and(i8x16.swizzle(v128.load(source + step), pick), mask), excess);
    v128.store(out, v128.or(i8x16.narrow_i16x8_u(early, late), fill));
    source += 2 * step;
    out += VECTOR;
  } while (out < end);
}

/** Closes up RGBA into RGB where it lies, by the pick of twelve bytes from sixteen. */
export function dropAlpha(pixels: usize, bytes: i32, picks: usize): void {
  const pick = v128.load(picks);
  let to = pixels;
  for (const end = pixels + bytes; pixels < end; pixels += VECTOR) {
    v128.store(to, i8x16.swizzle(v128.load(pixels), pick));
    to += 12;
  }
}
