/** The numbers that a sample's bits stand for. */
import { viewOf } from '../common/numbers';
import type { Component, RawFormat } from '../formats/format';
import type { SampleRange } from '../model/reading';

const MOST_TABLED_BITS = 24;

/** Float, signed and 32-bit samples. They cannot index a table or a histogram, so they are handled as numbers. */
export const isWide = ({ sampleType, components }: RawFormat): boolean =>
  sampleType !== undefined || components.some(({ bits }) => bits > MOST_TABLED_BITS);

export const isFloat = ({ sampleType }: RawFormat): boolean => sampleType === 'float';

/** The samples that are black and white in full range. Only floats can lie outside them. */
export function fullScale({ sampleType }: RawFormat, { bits }: Component): SampleRange {
  if (sampleType === 'float') return [0, 1];
  return sampleType === 'signed' ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
}

/** A half has a sign, 5 bits of exponent with a bias of 15, and 10 bits of fraction. */
const HALF = { sign: 0x8000, infinity: 0x7c00, nan: 0x7e00, steps: 1024, leastExponent: -14 };

function halfValue(word: number): number {
  const exponent = (word & HALF.infinity) / HALF.steps;
  const fraction = (word % HALF.steps) / HALF.steps;
  const sign = word & HALF.sign ? -1 : 1;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return exponent === 0 ? sign * fraction * 2 ** HALF.leastExponent : sign * (1 + fraction) * 2 ** (exponent - 15);
}

/** The bits of the nearest half. */
export function halfWord(value: number): number {
  if (Number.isNaN(value)) return HALF.nan;
  const sign = value < 0 || Object.is(value, -0) ? HALF.sign : 0;
  const size = Math.min(Math.abs(value), 2 ** 16);
  const exponent = Math.max(HALF.leastExponent, Math.floor(Math.log2(size)));
  // The leading 1 of a normal number carries into the exponent's bits.
  return sign | ((exponent - HALF.leastExponent) * HALF.steps + Math.round((size / 2 ** exponent) * HALF.steps));
}

let halves: Float32Array | undefined;

type WordReader = (view: DataView, at: number, isLittleEndian: boolean) => number;

function halfReader(): WordReader {
  halves ??= new Float32Array(2 ** 16).map((_, word) => halfValue(word));
  const values = halves;
  return (view, at, isLittleEndian) => values[view.getUint16(at, isLittleEndian)];
}

const WORD_READERS: Partial<Record<string, WordReader>> = {
  float32: (view, at, isLittleEndian) => view.getFloat32(at, isLittleEndian),
  float64: (view, at, isLittleEndian) => view.getFloat64(at, isLittleEndian),
  signed8: (view, at) => view.getInt8(at),
  signed16: (view, at, isLittleEndian) => view.getInt16(at, isLittleEndian),
  signed32: (view, at, isLittleEndian) => view.getInt32(at, isLittleEndian),
  unsigned32: (view, at, isLittleEndian) => view.getUint32(at, isLittleEndian),
};

/** For a wide sample that fills its word. Undefined for a size that no machine word has. */
export function wordReader({ sampleType }: RawFormat, bits: number): WordReader | undefined {
  return sampleType === 'float' && bits === 16 ? halfReader() : WORD_READERS[`${sampleType ?? 'unsigned'}${bits}`];
}

/** A float's bytes, least significant first. */
export function floatBytes(value: number, bits: number): Uint8Array {
  const bytes = new Uint8Array(bits / 8);
  if (bits === 16) viewOf(bytes).setUint16(0, halfWord(value), true);
  else if (bits === 32) viewOf(bytes).setFloat32(0, value, true);
  else viewOf(bytes).setFloat64(0, value, true);
  return bytes;
}

/** The digits that tell apart any two floats of a size. */
const MOST_DIGITS: Partial<Record<number, number>> = { 16: 5, 32: 9 };

/** The shortest decimal that means this very sample: `0.1` for the single that is 0.10000000149… */
export function sampleText(format: RawFormat, { bits }: Component, value: number): string {
  const most = isFloat(format) && !Number.isInteger(value) ? (MOST_DIGITS[bits] ?? 0) : 0;
  const nearest = bits === 16 ? (near: number): number => halfValue(halfWord(near)) : Math.fround;
  for (let digits = 1; digits <= most; digits++) {
    const short = Number(value.toPrecision(digits));
    if (nearest(short) === value) return String(short);
  }
  return String(value);
}
