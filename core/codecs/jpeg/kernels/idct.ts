/** Arai, Agui and Nakajima's inverse DCT, four columns at a time. Its scale factors are in the quantisers. */

const HALFWAY = memory.data(256, 16);
const SAMPLES = memory.data(256, 16);

/** @inline */
function times(value: v128, factor: f32): v128 {
  return f32x4.mul(value, f32x4.splat(factor));
}

/** @inline */
function storeTransposed(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5),
    abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5),
    cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64);
  v128.store(to, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96);
}

/** @inline */
function input(from: usize, scales: usize, row: i32, isFirst: bool): v128 {
  if (!isFirst) return v128.load(from + 32 * row);
  return f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(from + 16 * row)), v128.load(scales + 32 * row));
}

/** @inline */
function pass(from: usize, scales: usize, to: usize, isFirst: bool): void {
  const c0 = input(from, scales, 0, isFirst),
    c4 = input(from, scales, 4, isFirst);
  const c2 = input(from, scales, 2, isFirst),
    c6 = input(from, scales, 6, isFirst);
  const sum04 = f32x4.add(c0, c4),
    gap04 = f32x4.sub(c0, c4),
    sum26 = f32x4.add(c2, c6);
  const turned26 = f32x4.sub(times(f32x4.sub(c2, c6), 1.414213562), sum26);
  const even0 = f32x4.add(sum04, sum26),
    even3 = f32x4.sub(sum04, sum26);
  const even1 = f32x4.add(gap04, turned26),
    even2 = f32x4.sub(gap04, turned26);

  const c1 = input(from, scales, 1, isFirst),
    c7 = input(from, scales, 7, isFirst);
  const c5 = input(from, scales, 5, isFirst),
    c3 = input(from, scales, 3, isFirst);
  const sum17 = f32x4.add(c1, c7),
    gap17 = f32x4.sub(c1, c7),
    sum53 = f32x4.add(c5, c3),
    gap53 = f32x4.sub(c5, c3);
  const shared = times(f32x4.add(gap53, gap17), 1.847759065);
  const odd0 = f32x4.add(sum17, sum53);
  const odd1 = f32x4.sub(f32x4.sub(shared, times(gap53, 2.61312593)), odd0);
  const odd2 = f32x4.sub(times(f32x4.sub(sum17, sum53), 1.414213562), odd1);
  const odd3 = f32x4.sub(f32x4.sub(shared, times(gap17, 1.0823922)), odd2);

  const s0 = f32x4.add(even0, odd0),
    s1 = f32x4.add(even1, odd1),
    s2 = f32x4.add(even2, odd2),
    s3 = f32x4.add(even3, odd3);
  const s4 = f32x4.sub(even3, odd3),
    s5 = f32x4.sub(even2, odd2),
    s6 = f32x4.sub(even1, odd1),
    s7 = f32x4.sub(even0, odd0);
  if (isFirst) {
    storeTransposed(to, s0, s1, s2, s3);
    storeTransposed(to + 16, s4, s5, s6, s7);
    return;
  }
  v128.store(to, s0);
  v128.store(to, s1, 32);
  v128.store(to, s2, 64);
  v128.store(to, s3, 96);
  v128.store(to, s4, 128);
  v128.store(to, s5, 160);
  v128.store(to, s6, 192);
  v128.store(to, s7, 224);
}

/** Adding 1.5 × 2^23 rounds to a whole number in the low bits, which is faster than a conversion. */
/** @inline */
function levels(from: usize): v128 {
  return i32x4.sub(f32x4.add(v128.load(from), f32x4.splat(12582912)), i32x4.splat(0x4b400000 - 128));
}

/** @inline */
function row(from: usize): v128 {
  return i16x8.narrow_i32x4_s(levels(from), levels(from + 16));
}

/** Coefficients and quantisers are stored by horizontal frequency, then vertical. Leaves the coefficients zero. */
export function inverseDct(coefficients: usize, scales: usize, out: usize, stride: i32): void {
  for (let half = 0; half < 2; half++) pass(coefficients + 8 * half, scales + 16 * half, HALFWAY + 128 * half, true);
  for (let half = 0; half < 2; half++) pass(HALFWAY + 16 * half, 0, SAMPLES + 16 * half, false);
  for (let from = SAMPLES; from < SAMPLES + 256; from += 64, out += 2 * stride, coefficients += 32) {
    const rows = i8x16.narrow_i16x8_u(row(from), row(from + 32));
    v128.store64_lane(out, rows, 0);
    v128.store64_lane(out + stride, rows, 1);
    v128.store(coefficients, i32x4.splat(0));
    v128.store(coefficients, i32x4.splat(0), 16);
  }
}

/** @inline */
export function flatBlock(dc: i32, scales: usize, out: usize, stride: i32): void {
  const level = <u64>max<f32>(0, min<f32>(255, <f32>dc * load<f32>(scales) + 128.5)) * 0x0101010101010101;
  for (let y = 0; y < 8; y++, out += stride) store<u64>(out, level);
}
