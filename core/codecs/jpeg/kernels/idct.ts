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

/** The bytes of four floats, of a row of eight, and of a row of 16-bit coefficients. */
const HALF_ROW = 16;
const ROW = 32;
const COEFFICIENT_ROW = 16;

/** 8 × 8 floats each: after the first pass, and after the second. */
const HALFWAY = memory.data(8 * ROW, 16);
const SAMPLES = memory.data(8 * ROW, 16);

const SQRT2: f32 = 1.414213562;
/** With c = cos(π/8) and s = sin(π/8): 2c, 2(c + s) and 2(c − s). They turn a pair by π/8 in three products. */
const TWICE_COS: f32 = 1.847759065;
const TWICE_SUM: f32 = 2.61312593;
const TWICE_GAP: f32 = 1.0823922;

/** Adding 1.5 × 2^23 rounds to a whole number in the low bits, of either sign, which is faster than a conversion. */
const ROUNDER: f32 = 12582912;
const ROUNDER_BITS = 0x4b400000;
const MID_GREY = 128;

/** @inline */
function times(value: v128, factor: f32): v128 {
  return f32x4.mul(value, f32x4.splat(factor));
}

/** @inline */
function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 1, 3), ROW);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 2 * ROW);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 3 * ROW);
}

/** Four values of a row. The first pass reads coefficients, and multiplies them by their quantisers. */
/** @inline */
function input(from: usize, scales: usize, row: i32, isFirst: bool): v128 {
  if (!isFirst) return v128.load(from + ROW * row);
  const coefficients = f32x4.convert_i32x4_s(v128.load16x4_s(from + COEFFICIENT_ROW * row));
  return f32x4.mul(coefficients, v128.load(scales + ROW * row));
}

/** @inline */
function pass(from: usize, scales: usize, to: usize, isFirst: bool): void {
  const c0 = input(from, scales, 0, isFirst);
  const c4 = input(from, scales, 4, isFirst);
  const c2 = input(from, scales, 2, isFirst);
  const c6 = input(from, scales, 6, isFirst);
  const sum04 = f32x4.add(c0, c4);
  const gap04 = f32x4.sub(c0, c4);
  const sum26 = f32x4.add(c2, c6);
  const turned26 = f32x4.sub(times(f32x4.sub(c2, c6), SQRT2), sum26);
  const even0 = f32x4.add(sum04, sum26);
  const even3 = f32x4.sub(sum04, sum26);
  const even1 = f32x4.add(gap04, turned26);
  const even2 = f32x4.sub(gap04, turned26);

  const c1 = input(from, scales, 1, isFirst);
  const c7 = input(from, scales, 7, isFirst);
  const c5 = input(from, scales, 5, isFirst);
  const c3 = input(from, scales, 3, isFirst);
  const sum17 = f32x4.add(c1, c7);
  const gap17 = f32x4.sub(c1, c7);
  const sum53 = f32x4.add(c5, c3);
  const gap53 = f32x4.sub(c5, c3);
  const shared = times(f32x4.add(gap53, gap17), TWICE_COS);
  const odd0 = f32x4.add(sum17, sum53);
  const odd1 = f32x4.sub(f32x4.sub(shared, times(gap53, TWICE_SUM)), odd0);
  const odd2 = f32x4.sub(times(f32x4.sub(sum17, sum53), SQRT2), odd1);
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
    return;
  }
  v128.store(to, s0);
  v128.store(to, s1, ROW);
  v128.store(to, s2, 2 * ROW);
  v128.store(to, s3, 3 * ROW);
  v128.store(to, s4, 4 * ROW);
  v128.store(to, s5, 5 * ROW);
  v128.store(to, s6, 6 * ROW);
  v128.store(to, s7, 7 * ROW);
}

/** @inline */
function levels(from: usize): v128 {
  const rounded = f32x4.add(v128.load(from), f32x4.splat(ROUNDER));
  return i32x4.sub(rounded, i32x4.splat(ROUNDER_BITS - MID_GREY));
}

/** @inline */
function rowOfLevels(from: usize): v128 {
  return i16x8.narrow_i32x4_s(levels(from), levels(from + HALF_ROW));
}

/** Coefficients and quantisers are stored by horizontal frequency, then vertical. Leaves the coefficients zero. */
export function inverseDct(coefficients: usize, scales: usize, out: usize, stride: i32): void {
  for (let half = 0; half < 2; half++) {
    pass(coefficients + (COEFFICIENT_ROW / 2) * half, scales + HALF_ROW * half, HALFWAY + 4 * ROW * half, true);
  }
  for (let half = 0; half < 2; half++) {
    pass(HALFWAY + HALF_ROW * half, 0, SAMPLES + HALF_ROW * half, false);
  }
  for (let from = SAMPLES; from < SAMPLES + 8 * ROW; from += 2 * ROW) {
    const rows = i8x16.narrow_i16x8_u(rowOfLevels(from), rowOfLevels(from + ROW));
    v128.store64_lane(out, rows, 0);
    v128.store64_lane(out + stride, rows, 1);
    v128.store(coefficients, i32x4.splat(0));
    v128.store(coefficients, i32x4.splat(0), COEFFICIENT_ROW);
    out += 2 * stride;
    coefficients += 2 * COEFFICIENT_ROW;
  }
}

/** The same for a block that has only its DC coefficient. */
/** @inline */
export function flatBlock(dc: i32, scales: usize, out: usize, stride: i32): void {
  const level = <f32>dc * load<f32>(scales) + (<f32>MID_GREY + 0.5);
  const eightBytes = <u64>max<f32>(0, min<f32>(255, level)) * 0x0101010101010101;
  for (let y = 0; y < 8; y++) {
    store<u64>(out, eightBytes);
    out += stride;
  }
}
