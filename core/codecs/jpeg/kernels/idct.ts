/**
 * Arai, Agui and Nakajima's inverse DCT, four columns at a time. Its scale factors are in the quantisers.
 *
 * A pass turns eight coefficients c0 to c7 into eight samples s0 to s7. The even frequencies are alike on both sides of
 * the middle and the odd ones are opposite, so four sums of each give all eight: s0 = even0 + odd0, s7 = even0 − odd0.
 * With c0 alone, every even is c0 and every odd is 0: a flat row. With c1 = 1 alone, the odds are 1, 0.85, 0.57 and
 * 0.20, which is cos(π/16), cos(3π/16), cos(5π/16) and cos(7π/16), each over the scale factor cos(π/16).
 *
 * The first pass goes across and stores its result transposed, so that the same code then goes down.
 */
import {
  clearCoefficients,
  COEFFICIENT_ROW,
  dequantized,
  HALF_ROW,
  MID_GREY,
  ROW,
  sixteenBytes,
  storeTransposed,
  times,
} from './vectors';

/** 8 × 8 floats, after the first pass. */
const HALFWAY = memory.data(8 * ROW, 16);
/** After the second: the four left bytes of each row, and then the four right ones. */
const LEFT = memory.data(32, 16);
const RIGHT = memory.data(32, 16);

const SQRT2 = memory.data<f32>([1.414213562]);
/** With c = cos(π/8) and s = sin(π/8): 2c, 2(c + s) and 2(c − s). They turn a pair by π/8 in three products. */
const TWICE_COS = memory.data<f32>([1.847759065]);
const TWICE_SUM = memory.data<f32>([2.61312593]);
const TWICE_GAP = memory.data<f32>([1.0823922]);

/** Four values of a row. The first pass reads coefficients. */
/** @inline */
function input(from: usize, scales: usize, row: i32, isFirst: bool): v128 {
  return isFirst ? dequantized(from, scales, row) : v128.load(from + ROW * row);
}

/** `isLow` says that c4 to c7 are zero, which leaves out some work and changes no result. */
/** @inline */
function pass(from: usize, scales: usize, to: usize, isFirst: bool, isLow: bool): void {
  const c0 = input(from, scales, 0, isFirst);
  const c2 = input(from, scales, 2, isFirst);
  let sum04 = c0;
  let gap04 = c0;
  let sum26 = c2;
  let gap26 = c2;
  if (!isLow) {
    const c4 = input(from, scales, 4, isFirst);
    const c6 = input(from, scales, 6, isFirst);
    sum04 = f32x4.add(c0, c4);
    gap04 = f32x4.sub(c0, c4);
    sum26 = f32x4.add(c2, c6);
    gap26 = f32x4.sub(c2, c6);
  }
  const turned26 = f32x4.sub(times(gap26, SQRT2), sum26);
  const even0 = f32x4.add(sum04, sum26);
  const even3 = f32x4.sub(sum04, sum26);
  const even1 = f32x4.add(gap04, turned26);
  const even2 = f32x4.sub(gap04, turned26);

  const c1 = input(from, scales, 1, isFirst);
  const c3 = input(from, scales, 3, isFirst);
  let sum17 = c1;
  let gap17 = c1;
  let sum35 = c3;
  let gap35 = c3;
  if (!isLow) {
    const c7 = input(from, scales, 7, isFirst);
    const c5 = input(from, scales, 5, isFirst);
    sum17 = f32x4.add(c1, c7);
    gap17 = f32x4.sub(c1, c7);
    sum35 = f32x4.add(c3, c5);
    gap35 = f32x4.sub(c3, c5);
  }
  const shared = times(f32x4.sub(gap17, gap35), TWICE_COS);
  const odd0 = f32x4.add(sum17, sum35);
  const odd1 = f32x4.sub(f32x4.add(shared, times(gap35, TWICE_SUM)), odd0);
  const odd2 = f32x4.sub(times(f32x4.sub(sum17, sum35), SQRT2), odd1);
  const odd3 = f32x4.sub(f32x4.sub(shared, times(gap17, TWICE_GAP)), odd2);

  const s0 = f32x4.add(even0, odd0);
  const s1 = f32x4.add(even1, odd1);
  const s2 = f32x4.add(even2, odd2);
  const s3 = f32x4.add(even3, odd3);
  const s4 = f32x4.sub(even3, odd3);
  const s5 = f32x4.sub(even2, odd2);
  const s6 = f32x4.sub(even1, odd1);
  const s7 = f32x4.sub(even0, odd0);
  if (isFirst) {
    storeTransposed(to, s0, s1, s2, s3);
    storeTransposed(to + HALF_ROW, s4, s5, s6, s7);
  } else {
    v128.store(to, sixteenBytes(s0, s1, s2, s3));
    v128.store(to, sixteenBytes(s4, s5, s6, s7), 16);
  }
}

/** @inline */
function storeFourRows(out: usize, stride: i32, left: v128, right: v128): void {
  const upper = v128.shuffle<i32>(left, right, 0, 4, 1, 5);
  const lower = v128.shuffle<i32>(left, right, 2, 6, 3, 7);
  v128.store64_lane(out, upper, 0);
  v128.store64_lane(out + stride, upper, 1);
  v128.store64_lane(out + 2 * stride, lower, 0);
  v128.store64_lane(out + 3 * stride, lower, 1);
}

/** `isLow` says that only the lowest 4 × 4 frequencies are there. */
/** @inline */
export function transform(coefficients: usize, scales: usize, out: usize, stride: i32, isLow: bool): void {
  pass(coefficients, scales, HALFWAY, true, isLow);
  if (!isLow) pass(coefficients + COEFFICIENT_ROW / 2, scales + HALF_ROW, HALFWAY + 4 * ROW, true, false);
  pass(HALFWAY, 0, LEFT, false, isLow);
  pass(HALFWAY + HALF_ROW, 0, RIGHT, false, isLow);
  storeFourRows(out, stride, v128.load(LEFT), v128.load(RIGHT));
  storeFourRows(out + 4 * stride, stride, v128.load(LEFT, 16), v128.load(RIGHT, 16));
  clearCoefficients(coefficients);
}

/** Coefficients and quantisers are stored by horizontal frequency, then vertical. Leaves the coefficients zero. */
export function inverseDct(coefficients: usize, scales: usize, out: usize, stride: i32): void {
  transform(coefficients, scales, out, stride, false);
}

/** The level of a block that has only its DC coefficient, in every byte. */
/** @inline */
export function flatLevel(dc: i32, scales: usize): v128 {
  const level = <f32>dc * load<f32>(scales) + (<f32>MID_GREY + 0.5);
  const whole = i32x4.trunc_sat_f32x4_s(f32x4.splat(level));
  const words = i16x8.narrow_i32x4_s(whole, whole);
  return i8x16.narrow_i16x8_u(words, words);
}

/** @inline */
export function flatBlock(dc: i32, scales: usize, out: usize, stride: i32): void {
  const bytes = flatLevel(dc, scales);
  storeFourRows(out, stride, bytes, bytes);
  storeFourRows(out + 4 * stride, stride, bytes, bytes);
}
