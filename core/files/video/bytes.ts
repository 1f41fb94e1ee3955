/** Small tools for reading headers. */
import { clamp, grouped } from '../../common/numbers';
import { textOf, type Peek } from '../containers';
import { badHeader, MOST_RECORD_BYTES, type Input } from './track';

/** These read bytes past the end as 0, so a short record has empty fields. Numbers are exact up to 2^53. */
export function bigAt(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let index = at; index < at + length; index++) value = 256 * value + (bytes[index] ?? 0);
  return value;
}

export function littleAt(bytes: Uint8Array, at: number, length: number): number {
  let value = 0;
  for (let index = at + length - 1; index >= at; index--) value = 256 * value + (bytes[index] ?? 0);
  return value;
}

export const tagAt = (bytes: Uint8Array, at: number): string =>
  at + 4 > bytes.length ? '' : String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);

export const latin1Bytes = (text: string): Uint8Array => Uint8Array.from(text, (letter) => letter.charCodeAt(0));

const LONGEST_NAME = 40;

/** A name from a file, safe to print. */
export const printable = (name: string): string =>
  name.slice(0, LONGEST_NAME).replace(/[^ -~]/g, (letter) => `[${letter.charCodeAt(0)}]`);

export const nameIn = (bytes: Uint8Array): string => textOf(bytes.subarray(0, LONGEST_NAME)).replace(/\0.*/s, '');

/** A copy of a part of the header, which must be whole. */
export function recordAt(peek: Peek, start: number, end: number): Uint8Array {
  const length = Math.max(0, end - start);
  if (length > MOST_RECORD_BYTES)
    throw badHeader(`The header claims a record of ${grouped(length)} bytes at byte ${grouped(start)}`);
  const bytes = peek(start, length);
  if (bytes.length < length) throw badHeader('The file ends inside its header');
  return Uint8Array.from(bytes.subarray(0, length));
}

const WINDOW_BYTES = 4096;

/** What `peek` gives must last, as a file's bytes do. */
export function fileInput(peek: Peek, size: number): Input {
  function window(): Peek {
    let start = 0;
    let held: Uint8Array = new Uint8Array(0);
    return (offset, least, most = least) => {
      if (offset < start || offset + least > start + held.length) {
        const bytes = peek(offset, Math.max(least, most, WINDOW_BYTES));
        held = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
        start = offset;
      }
      return held.subarray(offset - start, offset - start + most);
    };
  }
  return { size, window };
}

/** After damage, a sound place is looked for this far. */
const MOST_SEARCHED = 2 ** 26;
const FIRST_BLOCK = 2 ** 16;
const LARGEST_BLOCK = 2 ** 22;

/** So far, a pipe is searched as it comes. Beyond, the blocks grow, since a search starts again after each wait. */
const MOST_EAGER = 2 ** 20;

export function search(peek: Peek, from: number, mark: Uint8Array, fits?: (at: number) => boolean): number | undefined {
  for (let start = from; start < from + MOST_SEARCHED;) {
    const most = clamp(start - from, FIRST_BLOCK, LARGEST_BLOCK);
    const block = peek(start, start - from < MOST_EAGER ? mark.length : most, most);
    if (block.length < mark.length) break;
    for (let at = block.indexOf(mark[0]); at >= 0; at = block.indexOf(mark[0], at + 1)) {
      const isMarked = mark.every((byte, index) => block[at + index] === byte);
      if (isMarked && (fits?.(start + at) ?? true)) return start + at;
    }
    start += block.length - mark.length + 1;
  }
  return undefined;
}
