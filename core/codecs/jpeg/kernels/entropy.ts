/**
 * JPEG's bits are read from the top of each byte, but WebAssembly loads are little-endian. So the bytes are kept last
 * first, below `top`, and one load gives them in reading order. For a stream A1 B2 C3:
 *
 *   memory                … C3 B2 A1 │ top
 *   load<u64>(top - 8)    0xA1B2C3…
 *   peek(4)               0x1B2C3…
 */
import { LONGEST_CODE, SHORT_BITS, Unstuffed } from './records';

/** Zeros after the last byte, so that a block that runs past the end reads no stale bits. */
const TRAILING_ZEROS = 512;

/** The address of the stream's first 8 bytes. */
export let firstWord: usize = 0;
/** How many bits have been read. */
export let position: i32 = 0;

export function bitPosition(): i32 {
  return position;
}

/** @inline */
export function moveTo(next: i32): void {
  position = next;
}

/** Starts reading a stream whose first byte is at `end` − 1, and whose second is at `end` − 2. */
export function startBits(end: usize): void {
  firstWord = end - 8;
  position = 0;
}

/**
 * Copies scan data up to the next marker to below `end`, without its stuffing, and starts reading it.
 * From 12 FF 00 34 FF D9 it takes 4 bytes and keeps 3, as 34 FF 12. Those counts go in an Unstuffed at `end`.
 */
export function unstuff(start: usize, limit: usize, end: usize): void {
  let from = start;
  let to = end;
  while (from < limit) {
    const bytes = v128.load(from);
    v128.store(to - 16, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    // All 16 are copied, but only those before the first FF count.
    const placesOfFf = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(-1)));
    const plain = min<usize>(ctz(placesOfFf | (1 << 16)), limit - from);
    from += plain;
    to -= plain;
    if (plain == 16 || from == limit) continue;
    if (from + 1 == limit || load<u8>(from, 1) != 0) break;
    // FF 00 stands for the FF that has just been copied.
    from += 2;
    to--;
  }
  // `memory.fill` is a call out of WebAssembly, which takes longer than this.
  for (let zeros = to - TRAILING_ZEROS; zeros < to; zeros += 32) {
    v128.store(zeros, i32x4.splat(0));
    v128.store(zeros, i32x4.splat(0), 16);
  }
  store<i32>(end, <i32>(from - start), Unstuffed.bytesTaken);
  store<i32>(end, <i32>(end - to), Unstuffed.bytesKept);
  startBits(end);
}

/** At least 57 bits from `at`, at the top of the result. */
/** @inline */
export function peek(at: i32): u64 {
  return peekBelow(firstWord, at);
}

/** The same, for a loop that keeps `firstWord` in a register. */
/** @inline */
export function peekBelow(start: usize, at: i32): u64 {
  return load<u64>(start - (at >>> 3)) << (u64(u32(at)) & 7);
}

/** The entry of a Huffman table for the code at the top of `bits`. */
/** @inline */
export function entryFor(table: usize, bits: u64): i32 {
  const shortIndex = <usize>(bits >> (64 - SHORT_BITS));
  const entry = <i32>load<u16>(table + (shortIndex << 1));
  return entry ? entry : <i32>load<u16>(table + ((<usize>(bits >> (64 - LONGEST_CODE))) << 1), 2 << SHORT_BITS);
}

/** The bits of the code and of the value after it. */
/** @inline */
export function totalBits(entry: i32): i32 {
  return entry >> 8;
}

/** @inline */
export function valueBits(entry: i32): i32 {
  return entry & 15;
}

/** How many coefficients are skipped before the value. */
/** @inline */
export function zeroRun(entry: i32): i32 {
  return (entry >> 4) & 15;
}

/** Any symbol of an AC table that has no value ends the block, but for the one that stands for 16 zeros. */
/** @inline */
export function endsBlock(entry: i32): bool {
  return valueBits(entry) == 0 && zeroRun(entry) != 15;
}

/** The value after a code. A leading 0 makes it negative: of two bits, 00, 01, 10 and 11 are −3, −2, 2 and 3. */
/** @inline */
export function signedValue(bits: u64, entry: i32): i32 {
  const size = valueBits(entry);
  const value = (<i32>(bits >> (64 - totalBits(entry)))) & ((1 << size) - 1);
  const onesIfNegative = (value - ((1 << size) >> 1)) >> 31;
  return value + (onesIfNegative & (1 - (1 << size)));
}

export function readBits(count: i32): i32 {
  // In two steps, since a shift by 64 would be a shift by 0.
  const value = <i32>((peek(position) >> 1) >> (63 - count));
  position += count;
  return value;
}

/** Reads a code, but not its value. Gives -1 for a bad code. */
export function readSymbol(table: usize): i32 {
  const entry = entryFor(table, peek(position));
  position += totalBits(entry) - valueBits(entry);
  return entry ? entry & 255 : -1;
}
