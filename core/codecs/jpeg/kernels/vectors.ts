/** What the full and the reduced inverse DCTs share. */

/** The bytes of four floats, of a row of eight, and of a row of 16-bit coefficients. */
export const HALF_ROW = 16;
export const ROW = 32;
export const COEFFICIENT_ROW = 16;

export const MID_GREY = 128;

/**
 * Adding 1.5 × 2^23 rounds to a whole number in the low bits, of either sign, which is faster than a conversion.
 * Like all the vector constants, these are loaded from memory: V8 would build each anew from four instructions.
 */
const ROUNDER = memory.data<f32>([12582912]);
const ROUNDER_BITS = memory.data<i32>([0x4b400000 - MID_GREY]);

/** @inline */
export function times(value: v128, factor: usize): v128 {
  return f32x4.mul(value, v128.load32_splat(factor));
}

/** Four coefficients of a row, multiplied by their quantisers. */
/** @inline */
export function dequantized(coefficients: usize, scales: usize, row: i32): v128 {
  const values = f32x4.convert_i32x4_s(v128.load16x4_s(coefficients + COEFFICIENT_ROW * row));
  return f32x4.mul(values, v128.load(scales + ROW * row));
}

/** @inline */
export function levels(samples: v128): v128 {
  return i32x4.sub(f32x4.add(samples, v128.load32_splat(ROUNDER)), v128.load32_splat(ROUNDER_BITS));
}

/** Four rows of four samples, rounded and clamped to bytes. */
/** @inline */
export function sixteenBytes(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.narrow_i32x4_s(levels(a), levels(b)), i16x8.narrow_i32x4_s(levels(c), levels(d)));
}

/** @inline */
export function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 1, 3), ROW);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 2 * ROW);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 3 * ROW);
}

/** @inline */
export function clearCoefficients(coefficients: usize): void {
  const zeros = i32x4.splat(0);
  v128.store(coefficients, zeros);
  v128.store(coefficients, zeros, COEFFICIENT_ROW);
  v128.store(coefficients, zeros, 2 * COEFFICIENT_ROW);
  v128.store(coefficients, zeros, 3 * COEFFICIENT_ROW);
  v128.store(coefficients, zeros, 4 * COEFFICIENT_ROW);
  v128.store(coefficients, zeros, 5 * COEFFICIENT_ROW);
  v128.store(coefficients, zeros, 6 * COEFFICIENT_ROW);
  v128.store(coefficients, zeros, 7 * COEFFICIENT_ROW);
}
