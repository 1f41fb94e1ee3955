/** Bits are kept last byte first, below `top`, so that a little-endian load sees them in reading order. */

let top: usize = 0;
export let position: i32 = 0;

export function bitPosition(): i32 {
  return position;
}

/** @inline */
export function moveTo(next: i32): void {
  position = next;
}

export function startBits(end: usize): void {
  top = end;
  position = 0;
}

/** Copies scan data up to the next marker, without its stuffing, and starts reading it. Stores both lengths at `end`. */
export function unstuff(start: usize, limit: usize, end: usize): void {
  let from = start;
  let to = end;
  while (from < limit) {
    const bytes = v128.load(from);
    v128.store(to - 16, i8x16.shuffle(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    const plain = min<usize>(ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(-1))) | 0x10000), limit - from);
    from += plain;
    to -= plain;
    if (plain == 16 || from == limit) continue;
    if (from + 1 == limit || load<u8>(from, 1) != 0) break;
    from += 2;
    to--;
  }
  memory.fill(to - 512, 0, 512);
  store<i32>(end, <i32>(from - start));
  store<i32>(end, <i32>(end - to), 4);
  startBits(end);
}

/** At least 57 bits from `at`, at the top of the result. */
/** @inline */
export function peek(at: i32): u64 {
  return load<u64>(top - 8 - (at >>> 3)) << (at & 7);
}

/** A table of huffman.ts gives (code length + value length) << 8 | symbol, or 0 where there is no such code. */
/** @inline */
export function entryFor(table: usize, bits: u64): i32 {
  const entry = <i32>load<u16>(table + ((<usize>(bits >> 54)) << 1));
  return entry ? entry : <i32>load<u16>(table + ((<usize>(bits >> 48)) << 1), 2048);
}

export function readBits(count: i32): i32 {
  const value = <i32>((peek(position) >> 1) >> (63 - count));
  position += count;
  return value;
}

/** -1 for a bad code. */
export function readSymbol(table: usize): i32 {
  const entry = entryFor(table, peek(position));
  position += (entry >> 8) - (entry & 15);
  return entry ? entry & 255 : -1;
}
