/** Arithmetic on four floats at a time. */
import { VECTOR } from './records';

/**
 * Adding 2^23 to a float leaves the nearest whole number in its low bits, which is faster than a conversion:
 * 5.3 + 2^23 has the bits 0x4b000005. Taking ROUNDER_BITS from those, as an integer, leaves 5.
 */
export const ROUNDER: f32 = 8388608;
export const ROUNDER_BITS = 0x4b000000;

/** A row of a matrix has three cells, each four times over. */
export const MATRIX_ROW = 3 * VECTOR;

/** From four 16-bit samples. */
/** @inline */
export function loadFloats(row: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_u(row));
}

/** Clamps to 0 to 1. */
/** @inline */
export function unit(value: v128): v128 {
  return f32x4.pmin(f32x4.splat(1), f32x4.pmax(f32x4.splat(0), value));
}

/** @inline */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** One row of a matrix, times (a, b, c). */
/** @inline */
export function dot(row: usize, a: v128, b: v128, c: v128): v128 {
  return mulAdd(a, v128.load(row), mulAdd(b, v128.load(row, VECTOR), f32x4.mul(c, v128.load(row, 2 * VECTOR))));
}

/** The four values of 32 bits that four addresses point at. */
/** @inline */
export function valuesAt(addresses: usize): v128 {
  let values = v128.load32_zero(load<usize>(addresses));
  values = v128.load32_lane(load<usize>(addresses, 4), values, 1);
  values = v128.load32_lane(load<usize>(addresses, 8), values, 2);
  return v128.load32_lane(load<usize>(addresses, 12), values, 3);
}
