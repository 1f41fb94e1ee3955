/**
 * Adds up what gzip data holds without making it, by RFC 1951 and 1952. Its time goes by the packed size, so
 * gigabytes of zeros are counted ten times sooner than zlib unpacks them.
 */
import { times } from '../../../core/common/numbers';
import { packingOf } from '../../../core/files/archives';

const END_OF_BLOCK = 256;
const LONGEST_MATCH = { symbol: 285, bytes: 258 };
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const Block = { stored: 0, fixed: 1, dynamic: 2 };
const Flag = { headerCrc: 2, extra: 4, name: 8, comment: 16 };

/** Indexed by the next bits, as many as its longest code has. An entry is a symbol times 16, plus its code's length. */
type Code = Uint16Array;

function reversed(code: number, length: number): number {
  let result = 0;
  for (let bit = 0; bit < length; bit++) result = (result << 1) | ((code >> bit) & 1);
  return result;
}

function codeOf(lengths: readonly number[]): Code {
  const longest = Math.max(...lengths);
  const table = new Uint16Array(1 << longest);
  let code = 0;
  for (let length = 1; length <= longest; length++) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1))
      for (let at = reversed(code++, length); at < table.length; at += 1 << length) table[at] = 16 * symbol + length;
    code <<= 1;
  }
  return table;
}

const repeated = (count: number, length: number): number[] => times(count, () => length);

const FIXED_CODES = [
  codeOf([...repeated(144, 8), ...repeated(112, 9), ...repeated(24, 7), ...repeated(8, 8)]),
  codeOf(repeated(30, 5)),
];

class Unreadable extends Error {}

class Counter {
  total = 0;
  private bit = 0;

  constructor(private readonly data: Uint8Array) {}

  startMember(): void {
    const start = this.bit >> 3;
    if (packingOf(this.data.subarray(start)) !== 'gzip') throw new Unreadable();
    const flags = this.data[start + 3];
    this.skipBytes(10);
    if (flags & Flag.extra) this.skipBytes(this.take(16));
    for (const text of [Flag.name, Flag.comment]) while (flags & text && this.take(8) !== 0);
    if (flags & Flag.headerCrc) this.skipBytes(2);
  }

  countBlock(): void {
    const isLast = this.take(1);
    const type = this.take(2);
    if (type === Block.stored) this.countStored();
    else if (type === Block.fixed) this.countSymbols(FIXED_CODES);
    else if (type === Block.dynamic) this.countSymbols(this.readCodes());
    else throw new Unreadable();
    if (!isLast) return;
    // The checksum and the size.
    this.skipBytes(8);
    this.startMember();
  }

  get ratio(): number {
    return this.total / (this.bit / 8);
  }

  private next16(): number {
    const { data, bit } = this;
    const at = bit >> 3;
    if (at + 2 >= data.length) throw new Unreadable();
    return (data[at] | (data[at + 1] << 8) | (data[at + 2] << 16)) >> (bit & 7);
  }

  private take(count: number): number {
    const value = this.next16() & ((1 << count) - 1);
    this.bit += count;
    return value;
  }

  /** From the next whole byte. */
  private skipBytes(count: number): void {
    this.bit = 8 * (Math.ceil(this.bit / 8) + count);
  }

  private symbol(code: Code): number {
    const entry = code[this.next16() & (code.length - 1)];
    if (entry === 0) throw new Unreadable();
    this.bit += entry & 15;
    return entry >> 4;
  }

  private countStored(): void {
    this.skipBytes(0);
    const length = this.take(16);
    this.skipBytes(2 + length);
    this.total += length;
  }

  private readCodes(): Code[] {
    const literals = 257 + this.take(5);
    const distances = 1 + this.take(5);
    const ofLengths = repeated(CODE_LENGTH_ORDER.length, 0);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, 4 + this.take(4))) ofLengths[symbol] = this.take(3);
    const code = codeOf(ofLengths);
    const lengths: number[] = [];
    while (lengths.length < literals + distances) {
      const symbol = this.symbol(code);
      if (symbol < 16) lengths.push(symbol);
      else if (symbol === 16) lengths.push(...repeated(3 + this.take(2), lengths.at(-1) ?? 0));
      else lengths.push(...repeated(symbol === 17 ? 3 + this.take(3) : 11 + this.take(7), 0));
    }
    return [codeOf(lengths.slice(0, literals)), codeOf(lengths.slice(literals))];
  }

  private countSymbols([literals, distances]: Code[]): void {
    let bytes = 0;
    for (let symbol = this.symbol(literals); symbol !== END_OF_BLOCK; symbol = this.symbol(literals)) {
      bytes += symbol < END_OF_BLOCK ? 1 : this.matchLength(symbol);
      if (symbol < END_OF_BLOCK) continue;
      const distanceBits = Math.max(0, (this.symbol(distances) >> 1) - 1);
      this.bit += distanceBits;
    }
    this.total += bytes;
  }

  /** After the first eight, each four symbols have one more extra bit. */
  private matchLength(symbol: number): number {
    if (symbol === LONGEST_MATCH.symbol) return LONGEST_MATCH.bytes;
    const rank = symbol - END_OF_BLOCK - 1;
    if (rank < 8) return 3 + rank;
    const extraBits = (rank >> 2) - 1;
    return 3 + ((4 + (rank & 3)) << extraBits) + this.take(extraBits);
  }
}

/** It stops once it has passed `most`, where the data ends or breaks, and where it packs less than `leastRatio`. */
export function countGzip(data: Uint8Array, most: number, leastRatio: number): number {
  const counter = new Counter(data);
  try {
    counter.startMember();
    do counter.countBlock();
    while (counter.total <= most && counter.ratio > leastRatio);
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
  }
  return counter.ratio > leastRatio ? counter.total : 0;
}
