/** To 8-bit RGBA from any layout: in 16-bit arithmetic, eight pixels at a time, or by a table. */
import { highBytes, lowBytes, storePairs } from './interleave';
import { FixedGains, FRACTION_BITS, TapRecord } from './records';

/** The bytes of eight RGBA pixels. */
const EIGHT_PIXELS = 32;

/** Where the second and third TapRecords start. */
const SECOND = TapRecord.size;
const THIRD = 2 * TapRecord.size;

/** Eight samples at the top of 15 bits. */
/** @inline */
function samples(from: usize, pick: v128, lift: v128, mask: v128, wholeBytes: bool): v128 {
  const picked = i8x16.swizzle(v128.load(from), pick);
  return i16x8.shr_u(wholeBytes ? picked : v128.and(i16x8.mul(picked, lift), mask), 1);
}

/** @inline */
function scaled(values: v128, gain: v128): v128 {
  return i16x8.q15mulr_sat_s(values, gain);
}

/** @inline */
function storeRgba(out: usize, red: v128, green: v128, blue: v128, alpha: v128): void {
  const redBlue = i8x16.narrow_i16x8_u(i16x8.shr_s(red, FRACTION_BITS), i16x8.shr_s(blue, FRACTION_BITS));
  const greenAlpha = i8x16.narrow_i16x8_u(i16x8.shr_s(green, FRACTION_BITS), alpha);
  storePairs(out, lowBytes(redBlue, greenAlpha), highBytes(redBlue, greenAlpha));
}

/** @inline */
function convert(taps: usize, gains: usize, alpha: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
  let firstRow = load<usize>(taps, TapRecord.row);
  let secondRow = load<usize>(taps, SECOND + TapRecord.row);
  let thirdRow = load<usize>(taps, THIRD + TapRecord.row);
  const firstStep = load<i32>(taps, TapRecord.step);
  const secondStep = load<i32>(taps, SECOND + TapRecord.step);
  const thirdStep = load<i32>(taps, THIRD + TapRecord.step);
  const firstPick = v128.load(taps, TapRecord.pick);
  const firstLift = v128.load(taps, TapRecord.lift);
  const firstMask = v128.load(taps, TapRecord.mask);
  const secondPick = v128.load(taps, SECOND + TapRecord.pick);
  const secondLift = v128.load(taps, SECOND + TapRecord.lift);
  const secondMask = v128.load(taps, SECOND + TapRecord.mask);
  const thirdPick = v128.load(taps, THIRD + TapRecord.pick);
  const thirdLift = v128.load(taps, THIRD + TapRecord.lift);
  const thirdMask = v128.load(taps, THIRD + TapRecord.mask);

  const firstGain = v128.load16_splat(gains, FixedGains.first);
  const secondToGreen = v128.load16_splat(gains, FixedGains.secondToGreen);
  const toBlue = v128.load16_splat(gains, FixedGains.toBlue);
  const crToRed = v128.load16_splat(gains, FixedGains.crToRed);
  const crToGreen = v128.load16_splat(gains, FixedGains.crToGreen);
  const redBase = v128.load16_splat(gains, FixedGains.redBase);
  const greenBase = v128.load16_splat(gains, FixedGains.greenBase);
  const blueBase = v128.load16_splat(gains, FixedGains.blueBase);

  for (const end = out + count * 4; out < end; out += EIGHT_PIXELS) {
    const first = scaled(samples(firstRow, firstPick, firstLift, firstMask, wholeBytes), firstGain);
    const second = samples(secondRow, secondPick, secondLift, secondMask, wholeBytes);
    const third = samples(thirdRow, thirdPick, thirdLift, thirdMask, wholeBytes);
    let red = i16x8.add(first, redBase);
    let green = i16x8.add(scaled(second, secondToGreen), greenBase);
    let blue = i16x8.add(scaled(ycbcr ? second : third, toBlue), blueBase);
    if (ycbcr) {
      red = i16x8.add(red, scaled(third, crToRed));
      green = i16x8.add(i16x8.add(green, first), scaled(third, crToGreen));
      blue = i16x8.add(blue, first);
    }
    storeRgba(out, red, green, blue, v128.load8x8_u(alpha));
    alpha += 8;
    firstRow += firstStep;
    secondRow += secondStep;
    thirdRow += thirdStep;
  }
}

/** Takes three TapRecords, FixedGains and a row of alpha bytes. Each call is compiled with its own constants. */
export function fixedPoint(
  taps: usize,
  gains: usize,
  alpha: usize,
  out: usize,
  count: i32,
  ycbcr: bool,
  wholeBytes: bool,
): void {
  if (ycbcr && wholeBytes) convert(taps, gains, alpha, out, count, true, true);
  else if (ycbcr) convert(taps, gains, alpha, out, count, true, false);
  else convert(taps, gains, alpha, out, count, false, false);
}

/** `table` has an RGBA pixel for each 16-bit sample. */
export function paintFromTable(row: usize, table: usize, out: usize, count: i32): void {
  for (const end = out + count * 4; out < end; out += 8) {
    const left = <usize>load<u16>(row);
    store<u32>(out, load<u32>(table + (left << 2)));
    const right = <usize>load<u16>(row, 2);
    store<u32>(out, load<u32>(table + (right << 2)), 4);
    row += 4;
  }
}
