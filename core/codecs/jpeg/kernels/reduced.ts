/**
 * Inverse DCTs that give a block at a half or a quarter of its size, from its lowest 4 × 4 frequencies. Each sample is
 * the mean of those that it stands for, but for the higher frequencies, which would only alias.
 *
 * The mean of two neighbours in a wave of frequency u is the wave between them times cos(uπ/16), and that factor is
 * already in the quantisers. What is left is a plain DCT of four points.
 */
import { dequantized, levels, ROW, sixteenBytes, storeTransposed, times } from './vectors';

const HALFWAY = memory.data(4 * ROW, 16);

/** Of π/8, 2π/8 and 3π/8. */
const COS1 = memory.data<f32>([0.923879533]);
const COS2 = memory.data<f32>([0.707106781]);
const COS3 = memory.data<f32>([0.382683432]);

/** The first pass stores its four vectors, transposed. The second gives them as bytes. */
/** @inline */
function fourPoints(c0: v128, c1: v128, c2: v128, c3: v128, isFirst: bool): v128 {
  const turned = times(c2, COS2);
  const even0 = f32x4.add(c0, turned);
  const even1 = f32x4.sub(c0, turned);
  const odd0 = f32x4.add(times(c1, COS1), times(c3, COS3));
  const odd1 = f32x4.sub(times(c1, COS3), times(c3, COS1));
  const s0 = f32x4.add(even0, odd0);
  const s1 = f32x4.add(even1, odd1);
  const s2 = f32x4.sub(even1, odd1);
  const s3 = f32x4.sub(even0, odd0);
  if (!isFirst) return sixteenBytes(s0, s1, s2, s3);
  storeTransposed(HALFWAY, s0, s1, s2, s3);
  return s0;
}

/** @inline */
export function halfBlock(coefficients: usize, scales: usize, out: usize, stride: i32): void {
  const c0 = dequantized(coefficients, scales, 0);
  const c1 = dequantized(coefficients, scales, 1);
  const c2 = dequantized(coefficients, scales, 2);
  const c3 = dequantized(coefficients, scales, 3);
  fourPoints(c0, c1, c2, c3, true);
  const rows = fourPoints(
    v128.load(HALFWAY),
    v128.load(HALFWAY, ROW),
    v128.load(HALFWAY, 2 * ROW),
    v128.load(HALFWAY, 3 * ROW),
    false,
  );
  v128.store32_lane(out, rows, 0);
  v128.store32_lane(out + stride, rows, 1);
  v128.store32_lane(out + 2 * stride, rows, 2);
  v128.store32_lane(out + 3 * stride, rows, 3);
}

/**
 * What frequencies 1 and 3 add to the first half of a block, and take from the second: (cos(π/8) + cos(3π/8)) / 2 and
 * (cos(3π/8) − cos(π/8)) / 2. Frequency 2 adds nothing to either.
 */
const HALVES1 = memory.data<f32>([0.653281482, 0.653281482, -0.653281482, -0.653281482], 16);
const HALVES3 = memory.data<f32>([-0.27059805, -0.27059805, 0.27059805, 0.27059805], 16);

/** @inline */
export function quarterBlock(coefficients: usize, scales: usize, out: usize, stride: i32): void {
  const even = dequantized(coefficients, scales, 0);
  const odd = f32x4.add(
    times(dequantized(coefficients, scales, 1), HALVES1),
    times(dequantized(coefficients, scales, 3), HALVES3),
  );
  const left = f32x4.add(even, odd);
  const right = f32x4.sub(even, odd);
  // Each vertical frequency as left, right, left, right: the order of the four samples.
  const low = v128.shuffle<f32>(left, right, 0, 4, 1, 5);
  const high = v128.shuffle<f32>(left, right, 2, 6, 3, 7);
  const c0 = v128.shuffle<f32>(low, low, 0, 1, 0, 1);
  const c1 = v128.shuffle<f32>(low, low, 2, 3, 2, 3);
  const c3 = v128.shuffle<f32>(high, high, 2, 3, 2, 3);
  const samples = levels(
    f32x4.add(c0, f32x4.add(f32x4.mul(c1, v128.load(HALVES1)), f32x4.mul(c3, v128.load(HALVES3)))),
  );
  const words = i16x8.narrow_i32x4_s(samples, samples);
  const bytes = i8x16.narrow_i16x8_u(words, words);
  v128.store16_lane(out, bytes, 0);
  v128.store16_lane(out + stride, bytes, 1);
}
