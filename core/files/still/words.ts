/** Moving stored samples into little-endian words, without changing their values. */

export type Words = Uint8Array | Uint16Array | Uint32Array;

/** The bytes of the word that holds a sample of this many bits. */
export const wordBytesFor = (bits: number): number => 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8)));

/** Samples of 8 bytes come as two words each. */
export function wordsIn({ buffer, byteOffset, length }: Uint8Array, wordBytes: number): Words {
  if (wordBytes === 1) return new Uint8Array(buffer, byteOffset, length);
  if (wordBytes === 2) return new Uint16Array(buffer, byteOffset, Math.floor(length / 2));
  return new Uint32Array(buffer, byteOffset, Math.floor(length / 4));
}

/** In place. */
export function reverseWords(bytes: Uint8Array, wordBytes: number): void {
  for (let low = 0; 2 * low + 1 < wordBytes; low++) {
    const high = wordBytes - 1 - low;
    for (let at = 0; at + wordBytes <= bytes.length; at += wordBytes) {
      const kept = bytes[at + low];
      bytes[at + low] = bytes[at + high];
      bytes[at + high] = kept;
    }
  }
}

export interface StoredRows {
  readonly bits: number;
  /** Samples in a row. */
  readonly count: number;
  /** Of samples that fill whole bytes. The others always run from the top bit of each byte down. */
  readonly isBigEndian: boolean;
  /** Rows start on a whole byte, unless this says more. */
  readonly stride?: number;
  readonly isBottomUp?: boolean;
}

export const rowBytesFor = (count: number, bits: number): number => Math.ceil((count * bits) / 8);

function unpackRow(row: Uint8Array, bits: number, into: Words): void {
  let held = 0;
  let heldBits = 0;
  let at = 0;
  for (let index = 0; index < into.length; index++) {
    let value = 0;
    for (let wanted = bits; wanted > 0;) {
      if (heldBits === 0) {
        held = row[at++];
        heldBits = 8;
      }
      const taken = Math.min(wanted, heldBits);
      heldBits -= taken;
      wanted -= taken;
      value = (value << taken) | ((held >> heldBits) & ((1 << taken) - 1));
    }
    into[index] = value;
  }
}

/** The whole rows among `stored`, up to `mostRows`, in memory of their own. */
export function unpackRows(stored: Uint8Array, layout: StoredRows, mostRows: number): Uint8Array {
  const { bits, count, isBigEndian, isBottomUp } = layout;
  const rowBytes = rowBytesFor(count, bits);
  const stride = layout.stride ?? rowBytes;
  const rows = Math.min(mostRows, Math.floor((stored.length + stride - rowBytes) / stride));
  const wordBytes = wordBytesFor(bits);
  const fillsWords = bits === 8 * wordBytes;
  const data = new Uint8Array(rows * count * wordBytes);
  const words = wordsIn(data, wordBytes);
  for (let y = 0; y < rows; y++) {
    let row = stored.subarray(y * stride, y * stride + rowBytes);
    const first = (isBottomUp ? rows - 1 - y : y) * count;
    if (bits === 24 && !isBigEndian) {
      row = new Uint8Array(row);
      reverseWords(row, 3);
    }
    if (fillsWords) data.set(row, first * wordBytes);
    else unpackRow(row, bits, words.subarray(first, first + count));
  }
  if (fillsWords && isBigEndian) reverseWords(data, wordBytes);
  return data;
}

/** Evenly spaced samples: the first one's index, and the distance to the next. */
export interface Run {
  readonly data: Uint8Array;
  readonly first: number;
  readonly step: number;
}

/** `sampleBytes` may be a whole pixel's. */
export function copyRun(from: Run, to: Run, count: number, sampleBytes: number): void {
  const source = from.data;
  const target = to.data;
  const sourceStep = from.step * sampleBytes;
  const targetStep = to.step * sampleBytes;
  const sourceStart = from.first * sampleBytes;
  const targetStart = to.first * sampleBytes;
  if (from.step === 1 && to.step === 1) {
    target.set(source.subarray(sourceStart, sourceStart + count * sampleBytes), targetStart);
    return;
  }
  for (let byte = 0; byte < sampleBytes; byte++) {
    for (let index = 0; index < count; index++)
      target[targetStart + index * targetStep + byte] = source[sourceStart + index * sourceStep + byte];
  }
}

export function rangeOf(values: ArrayLike<number>): { lowest: number; highest: number } {
  let lowest = Infinity;
  let highest = -Infinity;
  // Not for-of, which is several times slower on typed arrays.
  for (let index = values.length - 1; index >= 0; index--) {
    const value = values[index];
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
  }
  return { lowest, highest };
}
