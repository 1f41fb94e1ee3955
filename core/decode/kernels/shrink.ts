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

/** @inline */
function picked(line: usize, step: usize): v128 {
  return i8x16.swizzle(v128.load(line + load<i32>(step, TapStep.offset)), v128.load(step, TapStep.pick));
}

/** @inline */
function sumLines(upper: usize, lower: usize, steps: usize, stepsEach: i32, to: usize, count: i32, isOne: bool): void {
  for (const end = to + 2 * count; to < end; to += VECTOR) {
    const last = steps + stepsEach * TapStep.size;
    let above = picked(upper, steps);
    let below = isOne ? above : picked(lower, steps);
    for (steps += TapStep.size; steps < last; steps += TapStep.size) {
      above = v128.or(above, picked(upper, steps));
      if (!isOne) below = v128.or(below, picked(lower, steps));
    }
    const sumAbove = i16x8.extadd_pairwise_i8x16_u(above);
    const sumBelow = isOne ? sumAbove : i16x8.extadd_pairwise_i8x16_u(below);
    v128.store(to, i16x8.shl(i16x8.add(sumAbove, sumBelow), SUM_LIFT));
  }
}

/** Each 16-bit output is the mean of two bytes in each of two lines. Eight outputs take `stepsEach` TapSteps. */
export function sumTaps(upper: usize, lower: usize, steps: usize, stepsEach: i32, to: usize, count: i32): void {
  if (upper === lower) {
    sumLines(upper, lower, steps, stepsEach, to, count, true);
    return;
  }
  sumLines(upper, lower, steps, stepsEach, to, count, false);
}
