/** The fast ways to 8-bit RGBA, eight pixels at a time. */
import { highBytes, lowBytes, storePairs } from './interleave';
import { FixedGains, PairedPlan, ShufflePlan, TapRecord, VECTOR, WordField, WordPlan } from './records';

/** The bytes of eight RGBA pixels. */
const EIGHT_PIXELS = 32;

/** Colours are counted in 1/32 of an output step. */
const FRACTION_BITS = 5;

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
function storeRgba(out: usize, red: v128, green: v128, blue: v128, opaque: v128): void {
  const redBlue = i8x16.narrow_i16x8_u(i16x8.shr_s(red, FRACTION_BITS), i16x8.shr_s(blue, FRACTION_BITS));
  const greenAlpha = i8x16.narrow_i16x8_u(i16x8.shr_s(green, FRACTION_BITS), opaque);
  storePairs(out, lowBytes(redBlue, greenAlpha), highBytes(redBlue, greenAlpha));
}

/** @inline */
function convert(taps: usize, gains: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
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
  const opaque = i16x8.splat(255);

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
    storeRgba(out, red, green, blue, opaque);
    firstRow += firstStep;
    secondRow += secondStep;
    thirdRow += thirdStep;
  }
}

/** Takes three TapRecords and FixedGains. Each call is compiled with its own constants, so no loop tests them. */
export function fixedPoint(taps: usize, gains: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
  if (ycbcr && wholeBytes) convert(taps, gains, out, count, true, true);
  else if (ycbcr) convert(taps, gains, out, count, true, false);
  else convert(taps, gains, out, count, false, false);
}

/** What a pair's Cb and Cr add to one colour: the top half of each sum, once for each of the two pixels. */
/** @inline */
function chromaShare(chroma: v128, gains: v128): v128 {
  const shares = i32x4.dot_i16x8_s(chroma, gains);
  return v128.shuffle<u16>(shares, shares, 1, 1, 3, 3, 5, 5, 7, 7);
}

/** @inline */
function convertPairs(
  lumaRow: usize,
  cbRow: usize,
  crRow: usize,
  plan: usize,
  out: usize,
  count: i32,
  isPlanar: bool,
): void {
  const lumaPick = v128.load(plan, PairedPlan.lumaPick);
  const cbPick = v128.load(plan, PairedPlan.cbPick);
  const crPick = v128.load(plan, PairedPlan.crPick);
  const lumaGain = v128.load16_splat(plan, PairedPlan.lumaGain);
  const base = v128.load16_splat(plan, PairedPlan.base);
  const redGains = v128.load32_splat(plan, PairedPlan.redGains);
  const greenGains = v128.load32_splat(plan, PairedPlan.greenGains);
  const blueGains = v128.load32_splat(plan, PairedPlan.blueGains);
  const signBit = v128.load16_splat(plan, PairedPlan.signBit);
  const opaque = v128.load16_splat(plan, PairedPlan.opaque);
  const lumaStep = load<u16>(plan, PairedPlan.lumaStep);
  const chromaStep = load<u16>(plan, PairedPlan.chromaStep);

  for (const end = out + count * 4; out < end; out += EIGHT_PIXELS) {
    const stored = i8x16.swizzle(v128.load(lumaRow), lumaPick);
    // The gain is in 128ths, so two bits go to leave 32nds.
    const luma = i16x8.add(i16x8.shr_u(i16x8.mul(stored, lumaGain), 2), base);
    let chroma = v128.xor(i8x16.swizzle(v128.load(cbRow), cbPick), signBit);
    if (isPlanar) chroma = v128.xor(chroma, i8x16.swizzle(v128.load(crRow), crPick));
    const red = i16x8.add(luma, chromaShare(chroma, redGains));
    const green = i16x8.add(luma, chromaShare(chroma, greenGains));
    const blue = i16x8.add(luma, chromaShare(chroma, blueGains));
    storeRgba(out, red, green, blue, opaque);
    lumaRow += lumaStep;
    cbRow += chromaStep;
    crRow += chromaStep;
  }
}

/** 8-bit Y'CbCr in which two pixels share their chroma, by a PairedPlan. `crRow` is 0 where `cbRow` has both. */
export function pairedChroma(lumaRow: usize, cbRow: usize, crRow: usize, plan: usize, out: usize, count: i32): void {
  if (crRow) {
    convertPairs(lumaRow, cbRow, crRow, plan, out, count, true);
    // With `else`, the compiler would merge the two loops into one that tests `isPlanar` in each turn.
    return;
  }
  convertPairs(lumaRow, cbRow, crRow, plan, out, count, false);
}

/** For pixels whose bytes are already the answer, by a ShufflePlan. Four of them take `step` bytes. */
export function shuffleRgba(source: usize, step: i32, plan: usize, out: usize, count: i32): void {
  const pick = v128.load(plan, ShufflePlan.pick);
  const fill = v128.load(plan, ShufflePlan.fill);
  for (const end = out + count * 4; out < end; out += EIGHT_PIXELS) {
    v128.store(out, v128.or(i8x16.swizzle(v128.load(source), pick), fill));
    v128.store(out, v128.or(i8x16.swizzle(v128.load(source + step), pick), fill), VECTOR);
    source += 2 * step;
  }
}

/** One field of eight words, times 255 / white, in the high byte of each lane. */
/** @inline */
function widened(words: v128, shift: i32, white: v128, gain: v128, half: v128): v128 {
  const field = v128.and(i16x8.shr_u(words, shift), white);
  return i16x8.add(i16x8.mul(field, gain), half);
}

/** RGB in one 16-bit word, by a WordPlan. */
export function widenRgba(source: usize, plan: usize, out: usize, count: i32): void {
  const pick = v128.load(plan, WordPlan.pick);
  const redShift = load<u16>(plan, WordPlan.red + WordField.shift);
  const redWhite = v128.load16_splat(plan, WordPlan.red + WordField.white);
  const redGain = v128.load16_splat(plan, WordPlan.red + WordField.gain);
  const greenShift = load<u16>(plan, WordPlan.green + WordField.shift);
  const greenWhite = v128.load16_splat(plan, WordPlan.green + WordField.white);
  const greenGain = v128.load16_splat(plan, WordPlan.green + WordField.gain);
  const blueShift = load<u16>(plan, WordPlan.blue + WordField.shift);
  const blueWhite = v128.load16_splat(plan, WordPlan.blue + WordField.white);
  const blueGain = v128.load16_splat(plan, WordPlan.blue + WordField.gain);
  const half = v128.load16_splat(plan, WordPlan.half);
  const highByte = v128.load16_splat(plan, WordPlan.highByte);

  for (const end = out + count * 4; out < end; out += EIGHT_PIXELS) {
    const words = i8x16.swizzle(v128.load(source), pick);
    const red = i16x8.shr_u(widened(words, redShift, redWhite, redGain, half), 8);
    const green = v128.and(widened(words, greenShift, greenWhite, greenGain, half), highByte);
    const blue = i16x8.shr_u(widened(words, blueShift, blueWhite, blueGain, half), 8);
    storePairs(out, v128.or(red, green), v128.or(blue, highByte));
    source += VECTOR;
  }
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
