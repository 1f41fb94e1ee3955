/** The fast ways to 8-bit RGBA. */
import { highBytes, lowBytes, storePairs } from './interleave';

/** Eight samples at the top of 15 bits. A tap is a pointer, a step, and vectors that pick, lift and mask the bits. */
/** @inline */
function samples(from: usize, bytes: v128, lift: v128, keep: v128, wholeBytes: bool): v128 {
  const picked = i8x16.swizzle(v128.load(from), bytes);
  return i16x8.shr_u(wholeBytes ? picked : v128.and(i16x8.mul(picked, lift), keep), 1);
}

/** Takes eight pixels in 1/32 of an output step. */
/** @inline */
function storeRgba(out: usize, red: v128, green: v128, blue: v128, opaque: v128): void {
  const redBlue = i8x16.narrow_i16x8_u(i16x8.shr_s(red, 5), i16x8.shr_s(blue, 5));
  const greenAlpha = i8x16.narrow_i16x8_u(i16x8.shr_s(green, 5), opaque);
  storePairs(out, lowBytes(redBlue, greenAlpha), highBytes(redBlue, greenAlpha));
}

/** Works in 1/32 of an output step. `gains` holds five gains and three offsets; see fixed-point.ts. */
/** @inline */
function convert(taps: usize, gains: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
  let a = load<usize>(taps, 48),
    b = load<usize>(taps, 112),
    c = load<usize>(taps, 176);
  const stepA = load<i32>(taps, 52),
    stepB = load<i32>(taps, 116),
    stepC = load<i32>(taps, 180);
  const bytesA = v128.load(taps),
    liftA = v128.load(taps, 16),
    keepA = v128.load(taps, 32);
  const bytesB = v128.load(taps, 64),
    liftB = v128.load(taps, 80),
    keepB = v128.load(taps, 96);
  const bytesC = v128.load(taps, 128),
    liftC = v128.load(taps, 144),
    keepC = v128.load(taps, 160);
  const gainA = v128.load16_splat(gains),
    greenB = v128.load16_splat(gains, 2),
    blueC = v128.load16_splat(gains, 4);
  const redV = v128.load16_splat(gains, 6),
    greenV = v128.load16_splat(gains, 8);
  const redBase = v128.load16_splat(gains, 10),
    greenBase = v128.load16_splat(gains, 12),
    blueBase = v128.load16_splat(gains, 14);
  const opaque = i16x8.splat(255);
  for (const end = out + count * 4; out < end; out += 32, a += stepA, b += stepB, c += stepC) {
    const first = i16x8.q15mulr_sat_s(samples(a, bytesA, liftA, keepA, wholeBytes), gainA);
    const second = samples(b, bytesB, liftB, keepB, wholeBytes);
    const third = samples(c, bytesC, liftC, keepC, wholeBytes);
    let red = i16x8.add(first, redBase);
    let green = i16x8.add(i16x8.q15mulr_sat_s(second, greenB), greenBase);
    let blue = i16x8.add(i16x8.q15mulr_sat_s(ycbcr ? second : third, blueC), blueBase);
    if (ycbcr) {
      red = i16x8.add(red, i16x8.q15mulr_sat_s(third, redV));
      green = i16x8.add(i16x8.add(green, first), i16x8.q15mulr_sat_s(third, greenV));
      blue = i16x8.add(blue, first);
    }
    storeRgba(out, red, green, blue, opaque);
  }
}

export function fixedPoint(taps: usize, gains: usize, out: usize, count: i32, ycbcr: bool, wholeBytes: bool): void {
  if (ycbcr && wholeBytes) convert(taps, gains, out, count, true, true);
  else if (ycbcr) convert(taps, gains, out, count, true, false);
  else convert(taps, gains, out, count, false, false);
}

/** What a pair's Cb and Cr add to one colour, for both of its pixels. */
/** @inline */
function chromaShare(chroma: v128, gains: v128): v128 {
  const shares = i32x4.dot_i16x8_s(chroma, gains);
  return v128.shuffle<u16>(shares, shares, 1, 1, 3, 3, 5, 5, 7, 7);
}

/** @inline */
function convertPairs(y: usize, u: usize, v: usize, plan: usize, out: usize, count: i32, isPlanar: bool): void {
  const lumaBytes = v128.load(plan),
    uBytes = v128.load(plan, 16),
    vBytes = v128.load(plan, 32);
  const lumaGain = v128.load16_splat(plan, 48),
    base = v128.load16_splat(plan, 50);
  const red = v128.load32_splat(plan, 52),
    green = v128.load32_splat(plan, 56),
    blue = v128.load32_splat(plan, 60);
  // Loaded, since the compiler would build a constant anew for every eight pixels.
  const middle = v128.load16_splat(plan, 64),
    opaque = v128.load16_splat(plan, 66);
  const lumaStep = load<u16>(plan, 68),
    chromaStep = load<u16>(plan, 70);
  for (const end = out + count * 4; out < end; out += 32, y += lumaStep, u += chromaStep, v += chromaStep) {
    const luma = i16x8.add(i16x8.shr_u(i16x8.mul(i8x16.swizzle(v128.load(y), lumaBytes), lumaGain), 2), base);
    let chroma = v128.xor(i8x16.swizzle(v128.load(u), uBytes), middle);
    if (isPlanar) chroma = v128.xor(chroma, i8x16.swizzle(v128.load(v), vBytes));
    storeRgba(
      out,
      i16x8.add(luma, chromaShare(chroma, red)),
      i16x8.add(luma, chromaShare(chroma, green)),
      i16x8.add(luma, chromaShare(chroma, blue)),
      opaque,
    );
  }
}

/** 8-bit Y'CbCr in which two pixels share their chroma. `v` is 0 where one load has both Cb and Cr. */
export function pairedChroma(y: usize, u: usize, v: usize, plan: usize, out: usize, count: i32): void {
  if (v) convertPairs(y, u, v, plan, out, count, true);
  else convertPairs(y, u, v, plan, out, count, false);
}

/** For pixels whose bytes are already the answer. `vectors` holds the order of four pixels' bytes, then bits to set. */
export function shuffleRgba(source: usize, step: i32, vectors: usize, out: usize, count: i32): void {
  const order = v128.load(vectors);
  const fill = v128.load(vectors, 16);
  for (const end = out + count * 4; out < end; out += 32, source += 2 * step) {
    v128.store(out, v128.or(i8x16.swizzle(v128.load(source), order), fill));
    v128.store(out, v128.or(i8x16.swizzle(v128.load(source + step), order), fill), 16);
  }
}

/** One field of eight words, times 255 / white, in 1/256 of an output step. */
/** @inline */
function widened(words: v128, shift: i32, white: v128, gain: v128, half: v128): v128 {
  return i16x8.add(i16x8.mul(v128.and(i16x8.shr_u(words, shift), white), gain), half);
}

/** RGB in one 16-bit word. `plan` holds the words' byte order, each colour's shift, white and gain, then two constants. */
export function widenRgba(source: usize, plan: usize, out: usize, count: i32): void {
  const order = v128.load(plan);
  const redShift = load<u16>(plan, 16),
    redWhite = v128.load16_splat(plan, 18),
    redGain = v128.load16_splat(plan, 20);
  const greenShift = load<u16>(plan, 22),
    greenWhite = v128.load16_splat(plan, 24),
    greenGain = v128.load16_splat(plan, 26);
  const blueShift = load<u16>(plan, 28),
    blueWhite = v128.load16_splat(plan, 30),
    blueGain = v128.load16_splat(plan, 32);
  const half = v128.load16_splat(plan, 34),
    highByte = v128.load16_splat(plan, 36);
  for (const end = out + count * 4; out < end; out += 32, source += 16) {
    const words = i8x16.swizzle(v128.load(source), order);
    const red = i16x8.shr_u(widened(words, redShift, redWhite, redGain, half), 8);
    const green = v128.and(widened(words, greenShift, greenWhite, greenGain, half), highByte);
    const blue = i16x8.shr_u(widened(words, blueShift, blueWhite, blueGain, half), 8);
    storePairs(out, v128.or(red, green), v128.or(blue, highByte));
  }
}

export function paintFromTable(row: usize, table: usize, out: usize, count: i32): void {
  for (const end = out + count * 4; out < end; out += 8, row += 4) {
    store<u32>(out, load<u32>(table + ((<usize>load<u16>(row)) << 2)));
    store<u32>(out, load<u32>(table + ((<usize>load<u16>(row, 2)) << 2)), 4);
  }
}
