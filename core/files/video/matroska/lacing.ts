/** A laced block holds several frames: their count less one, the lengths of all but the last, and then their bytes. */
import { sum, times } from '../../../common/numbers';
import { damaged, type Peek } from '../../containers';
import { MOST_RECORD_BYTES } from '../track';
import { numberAt, widthOf } from './ebml';

export interface Lace {
  readonly offset: number;
  readonly length: number;
}

const Lacing = { none: 0, xiph: 2, fixed: 4, ebml: 6 } as const;
const LACING_BITS = 6;
const LONGEST_EBML_LIST = 8 * 256;

/** `start` is just after the block's flags. */
export function lacesIn(peek: Peek, flags: number, start: number, end: number): Lace[] {
  const lacing = flags & LACING_BITS;
  const bytes = end - start;
  if (lacing === Lacing.none) return [{ offset: start, length: bytes }];
  const list = peek(start, Math.min(bytes, MOST_RECORD_BYTES, LONGEST_EBML_LIST + Math.ceil(bytes / 255)));
  const count = (list.at(0) ?? 0) + 1;
  let at = 1;

  /** A sum of bytes, which ends with the first that is not 255. */
  function xiphLength(): number {
    const first = at;
    while (list[at] === 255) at++;
    return 255 * (at - first) + list[at++];
  }

  /** Each but the first is a difference, counted from the middle of its range. */
  function ebmlLength(before: number | undefined): number {
    const width = widthOf(list[at]);
    const number = numberAt(list, at);
    at += width;
    return before === undefined ? number : before + number - (2 ** (7 * width - 1) - 1);
  }

  const lengths: number[] = [];
  while (lengths.length < count - 1) {
    if (lacing === Lacing.fixed) lengths.push((bytes - 1) / count);
    else lengths.push(lacing === Lacing.xiph ? xiphLength() : ebmlLength(lengths.at(-1)));
  }
  lengths.push(bytes - at - sum(lengths));
  if (at > list.length || !lengths.every((length) => Number.isInteger(length) && length > 0))
    throw damaged('The frames of a Matroska block do not add up to its length', start);
  return times(count, (index) => ({ offset: start + at + sum(lengths.slice(0, index)), length: lengths[index] }));
}
