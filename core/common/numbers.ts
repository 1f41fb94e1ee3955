export const alignUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;
export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
export const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
export const lcm = (a: number, b: number): number => (a * b) / gcd(a, b);
export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Several times as fast as `Array.from`. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  const made: T[] = [];
  for (let index = 0; index + 1 <= count; index++) made.push(make(index));
  return made;
}

/** 614400 as "614,400". Not `toLocaleString`, which loads ICU and slows the command line's start. */
export const grouped = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ',');
export const counted = (value: number, noun: string): string => `${grouped(value)} ${noun}${value === 1 ? '' : 's'}`;
export const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

export function byteSize(bytes: number): string {
  const power = clamp(Math.floor(Math.log10(bytes) / 3), 0, 4);
  return `${(bytes / 1000 ** power).toFixed(power ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** Where each of several parts starts when they lie end to end: sizes of 4, 2 and 2 give 0, 4 and 6. */
export function startsOf(sizes: readonly number[]): number[] {
  let next = 0;
  return sizes.map((size) => {
    const start = next;
    next += size;
    return start;
  });
}

export function joinBytes(
  parts: readonly Uint8Array[],
  joined: Uint8Array = new Uint8Array(sum(parts.map((part) => part.length))),
): Uint8Array {
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
