/**
 * The usual layouts of Y'CbCr to 8-bit RGBA, sixteen pixels at a time, by a YcbcrPlan.
 *
 * Each layout has its own loop, made only of shuffles that are one instruction. Chroma is brought to signed pairs of
 * Cb and Cr at the top of 16 bits, so that one multiply-add gives what a pair adds to a colour, in its top half.
 */
import { highBytes, lowBytes, highWords, lowWords, storePixels } from './interleave';
import { FRACTION_BITS, VECTOR, YcbcrLayout, YcbcrPlan } from './records';

/** Even lanes from the first, and odd lanes from the second. */
/** @inline */
function alternate(even: v128, odd: v128): v128 {
  return v128.shuffle<u16>(even, odd, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** One colour of eight pixels. `even` has the chroma of the even pixels, and `odd` that of the others if they differ. */
/** @inline */
function color(luma: v128, even: v128, odd: v128, gains: v128, isFull: bool): v128 {
  const evenShares = i32x4.dot_i16x8_s(even, gains);
  const shares = isFull
    ? alternate(i32x4.shr_u(evenShares, 16), i32x4.dot_i16x8_s(odd, gains))
    : i8x16.swizzle(evenShares, i8x16(2, 3, 2, 3, 6, 7, 6, 7, 10, 11, 10, 11, 14, 15, 14, 15));
  return i16x8.shr_s(i16x8.add(luma, shares), FRACTION_BITS);
}

/** The gain is in 128ths, so two bits go to leave 32nds. */
/** @inline */
function byteLuma(stored: v128, gain: v128, base: v128): v128 {
  return i16x8.add(i16x8.shr_u(i16x8.mul(stored, gain), 2), base);
}

/** The top half of each product. `q15mulr` would give it too, in more instructions. */
/** @inline */
function wordLuma(signed: v128, evenGain: v128, base: v128): v128 {
  const even = i32x4.shr_u(i32x4.dot_i16x8_s(signed, evenGain), 16);
  const odd = i32x4.dot_i16x8_s(signed, i32x4.shl(evenGain, 16));
  return i16x8.add(alternate(even, odd), base);
}

/** Signed, at the top of 16 bits. `fit` lifts samples that lie at the bottom, or masks those that lie at the top. */
/** @inline */
function signedWords(stored: v128, fit: v128, signBit: v128, liesAtTop: bool): v128 {
  return v128.xor(liesAtTop ? v128.and(stored, fit) : i16x8.mul(stored, fit), signBit);
}

/** What two pixels take of a row of chroma. */
/** @inline */
function pairBytes(layout: i32): usize {
  if (layout == YcbcrLayout.planarBytes) return 1;
  return layout == YcbcrLayout.semiPlanarWords || layout == YcbcrLayout.fullWords ? 4 : 2;
}

/** `layout` is a constant in each call, so only its own branches are compiled. */
/** @inline */
function convert(
  lumaRow: usize,
  cbRow: usize,
  crRow: usize,
  alpha: usize,
  plan: usize,
  out: usize,
  count: i32,
  layout: i32,
): void {
  const byteGain = v128.load16_splat(plan, YcbcrPlan.lumaGain);
  const lumaGain = layout <= YcbcrLayout.fullBytes ? byteGain : i32x4.shr_u(byteGain, 16);
  const base = v128.load16_splat(plan, YcbcrPlan.base);
  const redGains = v128.load32_splat(plan, YcbcrPlan.redGains);
  const greenGains = v128.load32_splat(plan, YcbcrPlan.greenGains);
  const blueGains = v128.load32_splat(plan, YcbcrPlan.blueGains);
  const signBits = v128.load16_splat(plan, YcbcrPlan.signBits);
  const fit = v128.load16_splat(plan, YcbcrPlan.fit);
  const zero = i16x8.splat(0);

  const isFull = layout == YcbcrLayout.fullBytes || layout == YcbcrLayout.fullWords;
  const lumaBytes = layout >= YcbcrLayout.semiPlanarBytes && layout <= YcbcrLayout.fullBytes ? 2 : 4;
  const chromaBytes = pairBytes(layout);

  const pairs = (<usize>(count + 1)) >> 1;
  let pair: usize = 0;
  do {
    const y = lumaRow + pair * lumaBytes;
    const cb = cbRow + pair * chromaBytes;
    const cr = crRow + pair * chromaBytes;
    // Of the first eight pixels, and of the last eight.
    let earlyLuma: v128;
    let lateLuma: v128;
    let earlyEven: v128;
    let lateEven: v128;
    // Only the full layouts have other chroma for their odd pixels.
    let earlyOdd = zero;
    let lateOdd = zero;

    if (layout == YcbcrLayout.lumaFirst) {
      const early = v128.xor(v128.load(y), signBits);
      const late = v128.xor(v128.load(y, VECTOR), signBits);
      earlyLuma = byteLuma(v128.and(early, i16x8.splat(0xff)), lumaGain, base);
      lateLuma = byteLuma(v128.and(late, i16x8.splat(0xff)), lumaGain, base);
      earlyEven = v128.and(early, fit);
      lateEven = v128.and(late, fit);
    } else if (layout == YcbcrLayout.chromaFirst) {
      const early = v128.load(y);
      const late = v128.load(y, VECTOR);
      earlyLuma = byteLuma(i16x8.shr_u(early, 8), lumaGain, base);
      lateLuma = byteLuma(i16x8.shr_u(late, 8), lumaGain, base);
      earlyEven = v128.xor(i16x8.shl(early, 8), signBits);
      lateEven = v128.xor(i16x8.shl(late, 8), signBits);
    } else if (layout <= YcbcrLayout.fullBytes) {
      const stored = v128.load(y);
      earlyLuma = byteLuma(lowBytes(stored, zero), lumaGain, base);
      lateLuma = byteLuma(highBytes(stored, zero), lumaGain, base);
      if (layout == YcbcrLayout.fullBytes) {
        // Cb0 Cb1 Cr0 Cr1, so the even pixel's bytes are the low ones.
        const blues = v128.xor(v128.load(cb), signBits);
        const reds = v128.xor(v128.load(cr), signBits);
        const early = lowWords(blues, reds);
        const late = highWords(blues, reds);
        earlyEven = i16x8.shl(early, 8);
        earlyOdd = v128.and(early, fit);
        lateEven = i16x8.shl(late, 8);
        lateOdd = v128.and(late, fit);
      } else {
        const isApart = layout == YcbcrLayout.planarBytes;
        const pairs = v128.xor(isApart ? lowBytes(v128.load(cb), v128.load(cr)) : v128.load(cb), signBits);
        earlyEven = lowBytes(zero, pairs);
        lateEven = highBytes(zero, pairs);
      }
    } else {
      const atTop = layout == YcbcrLayout.semiPlanarWords;
      earlyLuma = wordLuma(signedWords(v128.load(y), fit, signBits, atTop), lumaGain, base);
      lateLuma = wordLuma(signedWords(v128.load(y, VECTOR), fit, signBits, atTop), lumaGain, base);
      const first = signedWords(v128.load(cb), fit, signBits, atTop);
      if (layout == YcbcrLayout.semiPlanarWords) {
        earlyEven = first;
        lateEven = signedWords(v128.load(cb, VECTOR), fit, signBits, atTop);
      } else if (layout == YcbcrLayout.planarWords) {
        const reds = signedWords(v128.load(cr), fit, signBits, atTop);
        earlyEven = lowWords(first, reds);
        lateEven = highWords(first, reds);
      } else {
        const earlyReds = signedWords(v128.load(cr), fit, signBits, atTop);
        const lateBlues = signedWords(v128.load(cb, VECTOR), fit, signBits, atTop);
        const lateReds = signedWords(v128.load(cr, VECTOR), fit, signBits, atTop);
        earlyEven = alternate(first, i32x4.shl(earlyReds, 16));
        earlyOdd = alternate(i32x4.shr_u(first, 16), earlyReds);
        lateEven = alternate(lateBlues, i32x4.shl(lateReds, 16));
        lateOdd = alternate(i32x4.shr_u(lateBlues, 16), lateReds);
      }
    }

    const red = i8x16.narrow_i16x8_u(
      color(earlyLuma, earlyEven, earlyOdd, redGains, isFull),
      color(lateLuma, lateEven, lateOdd, redGains, isFull),
    );
    const green = i8x16.narrow_i16x8_u(
      color(earlyLuma, earlyEven, earlyOdd, greenGains, isFull),
      color(lateLuma, lateEven, lateOdd, greenGains, isFull),
    );
    const blue = i8x16.narrow_i16x8_u(
      color(earlyLuma, earlyEven, earlyOdd, blueGains, isFull),
      color(lateLuma, lateEven, lateOdd, blueGains, isFull),
    );
    storePixels(out + pair * 8, red, green, blue, v128.load(alpha + pair * 2));
    pair += 8;
  } while (pair < pairs);
}

// Each takes the rows of Y', Cb and Cr, of which a layout with fewer planes uses the first, and a row of alpha bytes.

export function lumaFirst(y: usize, cb: usize, cr: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.lumaFirst);
}

export function chromaFirst(y: usize, cb: usize, cr: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.chromaFirst);
}

export function semiPlanarBytes(
  y: usize,
  cb: usize,
  cr: usize,
  alpha: usize,
  plan: usize,
  out: usize,
  count: i32,
): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.semiPlanarBytes);
}

export function planarBytes(y: usize, cb: usize, cr: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.planarBytes);
}

export function fullBytes(y: usize, cb: usize, cr: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.fullBytes);
}

export function semiPlanarWords(
  y: usize,
  cb: usize,
  cr: usize,
  alpha: usize,
  plan: usize,
  out: usize,
  count: i32,
): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.semiPlanarWords);
}

export function planarWords(y: usize, cb: usize, cr: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.planarWords);
}

export function fullWords(y: usize, cb: usize, cr: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  convert(y, cb, cr, alpha, plan, out, count, YcbcrLayout.fullWords);
}

/** Luma alone, as bytes. */
export function greyBytes(y: usize, alpha: usize, plan: usize, out: usize, count: i32): void {
  const gain = v128.load16_splat(plan, YcbcrPlan.lumaGain);
  const base = v128.load16_splat(plan, YcbcrPlan.base);
  const zero = i16x8.splat(0);
  let x: usize = 0;
  do {
    const stored = v128.load(y + x);
    const early = i16x8.shr_s(byteLuma(lowBytes(stored, zero), gain, base), FRACTION_BITS);
    const late = i16x8.shr_s(byteLuma(highBytes(stored, zero), gain, base), FRACTION_BITS);
    const grey = i8x16.narrow_i16x8_u(early, late);
    storePixels(out + 4 * x, grey, grey, grey, v128.load(alpha + x));
    x += VECTOR;
  } while (x < <usize>count);
}
