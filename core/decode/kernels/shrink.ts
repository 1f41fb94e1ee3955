/** Makes a picture smaller. */
import { TapStep, VECTOR } from './records';

/** Each output pixel has two i32s in `columns`: the byte offsets of its left and right pixels in a row. */
const RIGHT = 4;
const COLUMN = 8;

/** @inline */
function fourPixels(row: usize, columns: usize): v128 {
  let pixels = v128.load32_zero(row + load<i32>(columns));
  pixels = v128.load32_lane(row + load<i32>(columns, COLUMN), pixels, 1);
  pixels = v128.load32_lane(row + load<i32>(columns, 2 * COLUMN), pixels, 2);
  return v128.load32_lane(row + load<i32>(columns, 3 * COLUMN), pixels, 3);
}

/** Each output pixel is the mean of two pixels in each of two rows. */
export function shrink(upper: usize, lower: usize, columns: usize, out: usize, count: i32): void {
  const end = out + count * 4;
  while (out < end) {
    const left = i8x16.avgr_u(fourPixels(upper, columns), fourPixels(lower, columns));
    const right = i8x16.avgr_u(fourPixels(upper, columns + RIGHT), fourPixels(lower, columns + RIGHT));
    // The first means round up, so this one rounds down, as the mean of the inverses.
    const inverse = i8x16.avgr_u(v128.not(left), v128.not(right));
    v128.store(out, v128.not(inverse));
    out += VECTOR;
    columns += 4 * COLUMN;
  }
}

/** A sum of four bytes has ten bits, and goes to the top of sixteen. */
const SUM_LIFT = 6;

/** Eight means at the top of 16 bits, each of two bytes in each of two lines. Later steps overwrite those not wanted. */
/** @inline */
function meansOf(upper: usize, lower: usize, step: usize, isOneLine: bool): v128 {
  const offset = load<i32>(step, TapStep.sourceOffset);
  const pick = v128.load(step, TapStep.pick);
  const above = i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(upper + offset), pick));
  if (isOneLine) return i16x8.shl(above, SUM_LIFT + 1);
  const below = i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(lower + offset), pick));
  return i16x8.shl(i16x8.add(above, below), SUM_LIFT);
}

/** @inline */
function runSteps(
  upper: usize,
  lower: usize,
  step: usize,
  end: usize,
  to: usize,
  second: usize,
  isOneLine: bool,
  isTwo: bool,
): void {
  do {
    const means = meansOf(upper, lower, step, isOneLine);
    const offset = load<i32>(step, TapStep.targetOffset);
    v128.store(to + offset, means);
    if (isTwo) v128.store64_lane(second + offset, means, 1);
    step += TapStep.size;
  } while (step < end);
}

/** Makes a row of one component, by the TapSteps from `steps` to `end`. */
export function sumTaps(upper: usize, lower: usize, steps: usize, end: usize, to: usize): void {
  if (upper === lower) {
    runSteps(upper, lower, steps, end, to, 0, true, false);
    // With `else`, the compiler would merge the two loops into one that tests in each turn.
    return;
  }
  runSteps(upper, lower, steps, end, to, 0, false, false);
}

/** The same for two components of one plane, which each have half of a step's outputs. */
export function sumTapsOfTwo(upper: usize, lower: usize, steps: usize, end: usize, to: usize, second: usize): void {
  runSteps(upper, lower, steps, end, to, second, false, true);
}
