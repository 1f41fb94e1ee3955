/** The blocks of a baseline scan. */
import { entryFor, moveTo, peek, position, totalBits, valueBits, zeroRun } from './entropy';
import { flatBlock, inverseDct } from './idct';
import { BlockResult, Coder, LONGEST_CODE, WorkArea } from './records';

const COEFFICIENTS = 64;
/** The symbol that skips 16 coefficients. Any other without a value ends the block. */
const SIXTEEN_ZEROS = 0xf0;

/** The value after a code. A leading 0 makes it negative: of two bits, 00, 01, 10 and 11 are −3, −2, 2 and 3. */
/** @inline */
function signedValue(bits: u64, entry: i32): i32 {
  const size = valueBits(entry);
  const value = (<i32>(bits >> (64 - totalBits(entry)))) & ((1 << size) - 1);
  const onesIfNegative = (value - ((1 << size) >> 1)) >> 31;
  return value + (onesIfNegative & (1 - (1 << size)));
}

/** For a block that ended at bit `at`. A bad code so near the limit may be a good one that was cut short. */
/** @inline */
function resultAt(at: i32, isBad: bool, limit: i32): BlockResult {
  const needed = at + (isBad ? LONGEST_CODE : 0);
  return needed > limit ? BlockResult.outOfData : isBad ? BlockResult.badCode : BlockResult.ok;
}

/** Decodes a block into samples, with a Coder and a WorkArea. `limit` is the number of bits that there are. */
export function baselineBlock(coder: usize, work: usize, out: usize, stride: i32, limit: i32): BlockResult {
  const acTable = load<usize>(coder, Coder.acTable);
  let at = position;
  let bits = peek(at);
  let entry = entryFor(load<usize>(coder, Coder.dcTable), bits);
  if (!entry) return resultAt(at, true, limit);
  const dc = load<i32>(coder, Coder.predictor) + signedValue(bits, entry);
  store<i32>(coder, dc, Coder.predictor);
  at += totalBits(entry);
  bits <<= totalBits(entry);

  let index = 1;
  let isFlat = true;
  while (index < COEFFICIENTS) {
    // The code is looked up in the bits left from the last load, so that it need not wait for this one.
    entry = entryFor(acTable, bits);
    const fresh = peek(at);
    at += totalBits(entry);
    bits = fresh << totalBits(entry);
    if (valueBits(entry)) {
      index += zeroRun(entry);
      const place = load<u8>(work + index, WorkArea.places);
      store<i16>(work + place, signedValue(fresh, entry), WorkArea.coefficients);
      isFlat = false;
      index++;
    } else if ((entry & SIXTEEN_ZEROS) == SIXTEEN_ZEROS) index += 16;
    else break;
  }
  moveTo(at);
  const isBad = !entry || index > COEFFICIENTS;
  if (isFlat) flatBlock(dc, load<usize>(coder, Coder.quantizers), out, stride);
  else {
    store<i16>(work, dc, WorkArea.coefficients);
    inverseDct(work + WorkArea.coefficients, load<usize>(coder, Coder.quantizers), out, stride);
  }
  return resultAt(at, isBad, limit);
}

/** Steps over a block's codes, and gives what `baselineBlock` would. */
export function skipBlock(dcTable: usize, acTable: usize, limit: i32): BlockResult {
  let at = position;
  let bits = peek(at);
  let entry = entryFor(dcTable, bits);
  if (!entry) return resultAt(at, true, limit);
  at += totalBits(entry);
  bits <<= totalBits(entry);

  let index = 1;
  while (index < COEFFICIENTS) {
    entry = entryFor(acTable, bits);
    const fresh = peek(at);
    at += totalBits(entry);
    bits = fresh << totalBits(entry);
    const zeros = zeroRun(entry);
    if (valueBits(entry) == 0 && zeros != 15) break;
    index += zeros + 1;
  }
  moveTo(at);
  const isBad = !entry || index > COEFFICIENTS;
  return resultAt(at, isBad, limit);
}
