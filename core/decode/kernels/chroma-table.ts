/**
 * 8-bit Y'CbCr to RGBA by a table that has 256 pixels, one for each luma, for each chroma. Those that have not been
 * worked out yet are 0.
 */
import { valuesAt } from './floats';
import { highWords, lowWords } from './interleave';
import { CHROMA_BYTES, LookUpPlan, VECTOR } from './records';

/** Where each pixel is in the table. Cb + 256 × Cr is taken as signed, so `middle` is the entry of chroma 0. */
export function tableAddresses(
  y: usize,
  cb: usize,
  cr: usize,
  plan: usize,
  middle: usize,
  to: usize,
  count: i32,
): void {
  const lumaPick = v128.load(plan, LookUpPlan.lumaPick);
  const cbPick = v128.load(plan, LookUpPlan.cbPick);
  const crPick = v128.load(plan, LookUpPlan.crPick);
  const lumaStep = load<i32>(plan, LookUpPlan.lumaStep);
  const chromaStep = load<i32>(plan, LookUpPlan.chromaStep);
  const base = i32x4.splat(<i32>middle);
  const sizes = i32x4.splat((CHROMA_BYTES << 16) | 4);
  const end = to + 4 * count;
  let lumaAt = 0;
  let chromaAt = 0;
  do {
    const luma = i8x16.swizzle(v128.load(y + lumaAt), lumaPick);
    const blues = i8x16.swizzle(v128.load(cb + chromaAt), cbPick);
    const chroma = v128.or(blues, i8x16.swizzle(v128.load(cr + chromaAt), crPick));
    v128.store(to, i32x4.add(i32x4.dot_i16x8_s(lowWords(luma, chroma), sizes), base));
    v128.store(to, i32x4.add(i32x4.dot_i16x8_s(highWords(luma, chroma), sizes), base), VECTOR);
    lumaAt += lumaStep;
    chromaAt += chromaStep;
    to += 2 * VECTOR;
  } while (to < end);
}

/** Paints from pixel `x`, a multiple of 8. Gives the start of the first eight that lack an entry, or at least `count`. */
export function followTable(addresses: usize, out: usize, x: usize, count: usize): usize {
  do {
    const early = valuesAt(addresses + 4 * x);
    const late = valuesAt(addresses + 4 * x + VECTOR);
    v128.store(out + 4 * x, early);
    v128.store(out + 4 * x, late, VECTOR);
    // The top bits are those of alpha.
    if (i32x4.bitmask(v128.and(early, late)) != 0b1111) break;
    x += 8;
  } while (x < count);
  return x;
}
