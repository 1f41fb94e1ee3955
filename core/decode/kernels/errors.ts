/** The errors between two rows. Each kernel returns the largest, and adds to the totals at `totals`. */

/** Offsets of the totals, which are f64. */
const SQUARES: usize = 0;
const DIFFERING: usize = 8;

const RGB_MASK: i32 = 0x00ffffff;

/** @inline */
function addTo(total: usize, amount: u64): void {
  store<f64>(total, load<f64>(total) + <f64>amount);
}

/** @inline */
function widened(lanes: v128): v128 {
  return i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
}

/** @inline */
function sumOfHalves(halves: v128): u64 {
  return i64x2.extract_lane(halves, 0) + i64x2.extract_lane(halves, 1);
}

/** @inline */
function largestWord(words: v128): i32 {
  const four = i16x8.max_u(words, i64x2.shuffle(words, words, 1, 0));
  const two = i16x8.max_u(four, i64x2.shr_u(four, 32));
  const one = i16x8.max_u(two, i32x4.shr_u(two, 16));
  return i16x8.extract_lane_u(one, 0);
}

/** The last vector may reach past the rows, where they must then be equal. */
/** @inline */
function clearTails(first: usize, second: usize, bytes: usize): void {
  v128.store(first + bytes, i32x4.splat(0));
  v128.store(second + bytes, i32x4.splat(0));
}

/** RGBA pixels, without their alpha. */
export function pixelErrors(first: usize, second: usize, bytes: usize, totals: usize): i32 {
  clearTails(first, second, bytes);
  const zero = i32x4.splat(0);
  const colors = i32x4.splat(RGB_MASK);
  // A lane gets a quarter of the row: at most 32,768 × 255², which fits.
  let squares = zero;
  let largest = zero;
  let differing = zero;
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(first + at);
    const b = v128.load(second + at);
    const errors = v128.and(v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a)), colors);
    const low = i16x8.extend_low_i8x16_u(errors);
    const high = i16x8.extend_high_i8x16_u(errors);
    squares = i32x4.add(squares, i32x4.add(i32x4.dot_i16x8_s(low, low), i32x4.dot_i16x8_s(high, high)));
    largest = i8x16.max_u(largest, errors);
    // A true comparison is -1.
    differing = i32x4.sub(differing, i32x4.gt_s(errors, zero));
  }
  addTo(totals + SQUARES, sumOfHalves(widened(squares)));
  addTo(totals + DIFFERING, sumOfHalves(widened(differing)));
  return largestWord(i16x8.max_u(i16x8.extend_low_i8x16_u(largest), i16x8.extend_high_i8x16_u(largest)));
}

/** 16-bit samples. */
export function sampleErrors(first: usize, second: usize, bytes: usize, totals: usize): i32 {
  clearTails(first, second, bytes);
  const zero = i32x4.splat(0);
  const one = i16x8.splat(1);
  let squares = zero;
  let largest = zero;
  let differing = zero;
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(first + at);
    const b = v128.load(second + at);
    const errors = v128.or(i16x8.sub_sat_u(a, b), i16x8.sub_sat_u(b, a));
    const low = widened(i32x4.extmul_low_i16x8_u(errors, errors));
    const high = widened(i32x4.extmul_high_i16x8_u(errors, errors));
    squares = i64x2.add(squares, i64x2.add(low, high));
    largest = i16x8.max_u(largest, errors);
    differing = i16x8.add(differing, i16x8.min_u(errors, one));
  }
  addTo(totals + SQUARES, sumOfHalves(squares));
  addTo(totals + DIFFERING, sumOfHalves(widened(i32x4.extadd_pairwise_i16x8_u(differing))));
  return largestWord(largest);
}
