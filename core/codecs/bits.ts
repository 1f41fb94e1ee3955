/** Reads bits from the top of each byte down. Past the end it gives zeros, and `overrun` says so. */
export class BitReader {
  position: number;

  constructor(
    private readonly bytes: Uint8Array,
    startByte = 0,
  ) {
    this.position = 8 * startByte;
  }

  get overrun(): boolean {
    return this.position > 8 * this.bytes.length;
  }

  get byte(): number {
    return Math.min(this.bytes.length, Math.floor(this.position / 8));
  }

  /** Up to 17 bits. */
  peek(count: number): number {
    const { bytes, position } = this;
    const at = Math.floor(position / 8);
    const word =
      at + 2 < bytes.length
        ? (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2]
        : ((bytes[at] ?? 0) << 16) | ((bytes[at + 1] ?? 0) << 8);
    return ((word << (8 + (position & 7))) >>> 1) >>> (31 - count);
  }

  read(count: number): number {
    const value = this.peek(count);
    this.position += count;
    return value;
  }

  /** Counts 1 bits and takes the 0 that ends them, unless `limit` comes first. */
  ones(limit: number): number {
    const count = Math.min(limit, Math.clz32(~(this.peek(16) << 16)));
    this.position += count < limit ? count + 1 : count;
    return count;
  }
}

/** Makes a reader for a prefix code of at most 8 bits, written as `{ '101': meaning }`. */
export function prefixCode<T>(codes: Record<string, T>): (bits: BitReader) => T | undefined {
  const lengths = new Uint8Array(256).fill(8);
  const meanings = new Array<T | undefined>(256).fill(undefined);
  for (const [code, meaning] of Object.entries(codes)) {
    const range = [parseInt(code.padEnd(8, '0'), 2), parseInt(code.padEnd(8, '1'), 2) + 1];
    lengths.fill(code.length, ...range);
    meanings.fill(meaning, ...range);
  }
  return (bits) => {
    const next = bits.peek(8);
    bits.position += lengths[next];
    return meanings[next];
  };
}

export const signExtend = (value: number, bits: number): number => (value << (32 - bits)) >> (32 - bits);
