import { entryFor, moveTo, peek, position } from './entropy';
import { flatBlock, inverseDct } from './idct';

/** @inline */
function signedValue(bits: u64, entry: i32): i32 {
  const size = entry & 15;
  const value = (<i32>(bits >> (64 - (entry >> 8)))) & ((1 << size) - 1);
  return value + (((value - ((1 << size) >> 1)) >> 31) & (1 - (1 << size)));
}

/**
 * Decodes a block into samples. `coder` holds the DC table, the AC table, the quantisers and the DC predictor; `work`
 * holds 64 zero coefficients and then the zigzag order. Gives 0, 1 for a bad code, or 2 for reading past `limit`.
 */
export function baselineBlock(coder: usize, work: usize, out: usize, stride: i32, limit: i32): i32 {
  const ac = load<usize>(coder, 4);
  let at = position;
  let bits = peek(at);
  let entry = entryFor(load<usize>(coder), bits);
  if (!entry) return at + 16 > limit ? 2 : 1;
  const dc = load<i32>(coder, 12) + signedValue(bits, entry);
  store<i32>(coder, dc, 12);
  at += entry >> 8;
  bits <<= entry >> 8;

  let index = 1;
  let isFlat = true;
  while (index < 64) {
    // The code is looked up in the bits left from the last load, so that it need not wait for this one.
    entry = entryFor(ac, bits);
    const fresh = peek(at);
    at += entry >> 8;
    bits = fresh << (entry >> 8);
    if (entry & 15) {
      index += (entry >> 4) & 15;
      store<i16>(work + load<u8>(work + index, 128), signedValue(fresh, entry));
      isFlat = false;
      index++;
    } else if ((entry & 0xf0) == 0xf0) index += 16;
    else break;
  }
  moveTo(at);
  const isBad = !entry || index > 64;
  if (isFlat) flatBlock(dc, load<usize>(coder, 8), out, stride);
  else {
    store<i16>(work, dc);
    inverseDct(work, load<usize>(coder, 8), out, stride);
  }
  return at + (isBad ? 16 : 0) > limit ? 2 : <i32>isBad;
}

/** Steps over a block's codes, and gives what `baselineBlock` would. */
export function skipBlock(dc: usize, ac: usize, limit: i32): i32 {
  let at = position;
  let bits = peek(at);
  let entry = entryFor(dc, bits);
  if (!entry) return at + 16 > limit ? 2 : 1;
  at += entry >> 8;
  bits <<= entry >> 8;

  let index = 1;
  while (index < 64) {
    entry = entryFor(ac, bits);
    const fresh = peek(at);
    at += entry >> 8;
    bits = fresh << (entry >> 8);
    const zeros = (entry >> 4) & 15;
    if ((entry & 15) == 0 && zeros != 15) break;
    index += zeros + 1;
  }
  moveTo(at);
  const isBad = !entry || index > 64;
  return at + (isBad ? 16 : 0) > limit ? 2 : <i32>isBad;
}
