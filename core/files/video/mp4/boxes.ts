/** The boxes that MP4 and QuickTime files are made of. ISO/IEC 14496-12. */
import type { Peek } from '../../containers';
import { bigAt, tagAt } from '../bytes';

export interface Box {
  /** Empty for bytes that are no box. */
  readonly type: string;
  readonly at: number;
  readonly start: number;
  /** Infinity for one that runs to the end of the file. */
  readonly end: number;
}

export const WHOLE_FILE: Box = { type: '', at: 0, start: 0, end: Infinity };

const MOST_CHILDREN = 4096;
const TYPE = /^[ -~©]{4}$/;

/** Undefined at the end of the data. */
export function boxAt(peek: Peek, at: number): Box | undefined {
  const head = peek(at, 8);
  if (head.length < 8) return undefined;
  const type = tagAt(head, 4);
  const short = bigAt(head, 0, 4);
  const start = at + (short === 1 ? 16 : 8);
  const size = short === 1 ? bigAt(peek(at + 8, 8), 0, 8) : short;
  const end = size === 0 ? Infinity : at + size;
  return { type: TYPE.test(type) && end >= start ? type : '', at, start, end };
}

export function* boxesIn(peek: Peek, { start, end }: Pick<Box, 'start' | 'end'>): Generator<Box> {
  let at = start;
  for (let count = 0; at + 8 <= end && at < Infinity && count < MOST_CHILDREN; count++) {
    const box = boxAt(peek, at);
    if (!box?.type) return;
    yield box;
    at = box.end;
  }
}

export const childrenNamed = (peek: Peek, parent: Box | undefined, type: string): Box[] =>
  parent ? [...boxesIn(peek, parent)].filter((box) => box.type === type) : [];

/** `path` is like "mdia/minf/stbl". */
export function boxIn(peek: Peek, parent: Box | undefined, path: string): Box | undefined {
  let box = parent;
  for (const type of path.split('/')) box = childrenNamed(peek, box, type).at(0);
  return box;
}

const MOST_FIELD_BYTES = 64;

/** The start of a box's body, which is empty if there is no box. */
export const fieldsOf = (peek: Peek, box: Box | undefined): Uint8Array =>
  box ? peek(box.start, Math.min(MOST_FIELD_BYTES, box.end - box.start)) : new Uint8Array(0);
