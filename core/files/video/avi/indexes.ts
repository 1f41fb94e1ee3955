/** An AVI file's indexes. They tell key frames, and spare a slow disk the visit to every chunk. */
import type { Peek } from '../../containers';
import { littleAt, tagAt } from '../bytes';
import type { Input } from '../track';
import { chunkAt, type AviStream, type Chunk } from './header';

export interface Entry {
  /** Absent in an index that lists only one stream's frames. */
  readonly id?: string;
  /** Of the chunk's own bytes, after its header. */
  readonly offset: number;
  readonly length: number;
  readonly isKey: boolean;
}

export interface Table {
  readonly count: number;
  entry(index: number): Entry;
}

const KEY_FRAME = 0x10;
const NOT_KEY_FRAME = 2 ** 31;

/** The first version's `idx1`, whose offsets count from the list of frames, or from the start of the file. */
function legacyTable(peek: Peek, movie: Chunk): Table | undefined {
  const chunk = chunkAt(peek, movie.next);
  if (chunk?.id !== 'idx1') return undefined;
  const base = littleAt(peek(chunk.start, 16), 8, 4) < movie.start ? movie.start : 0;
  return {
    count: Math.floor((chunk.end - chunk.start) / 16),
    entry(index) {
      const row = peek(chunk.start + 16 * index, 16);
      const isKey = (row[4] & KEY_FRAME) !== 0;
      return { id: tagAt(row, 0), offset: base + littleAt(row, 8, 4) + 8, length: littleAt(row, 12, 4), isKey };
    },
  };
}

function openDmlTable(peek: Peek, at: number): Table | undefined {
  const head = peek(at, 32);
  if (littleAt(head, 8, 2) !== 2 || head[11] !== 1) return undefined;
  const base = littleAt(head, 20, 8);
  return {
    count: littleAt(head, 12, 4),
    entry(index) {
      const row = peek(at + 32 + 8 * index, 8);
      const size = littleAt(row, 4, 4);
      return { offset: base + littleAt(row, 0, 4), length: size % NOT_KEY_FRAME, isKey: size < NOT_KEY_FRAME };
    },
  };
}

/** Gives each table by its number, unless it is missing or its ends do not point at the chunks that they claim. */
export function tablesOf(input: Input, stream: AviStream, movie: Chunk): (number: number) => Table | undefined {
  const peek = input.window();
  const { superIndex = new Uint8Array(0) } = stream;
  const listed = Math.min(littleAt(superIndex, 4, 4), Math.floor((superIndex.length - 24) / 16));
  const isTrue = ({ offset, length }: Entry): boolean =>
    offset >= 8 && chunkAt(peek, offset - 8)?.end === offset + length;

  function load(number: number): Table | undefined {
    if (input.size === Infinity || number >= Math.max(1, listed)) return undefined;
    const table = listed > 0 ? openDmlTable(peek, littleAt(superIndex, 24 + 16 * number, 8)) : legacyTable(peek, movie);
    return table?.count && isTrue(table.entry(0)) && isTrue(table.entry(table.count - 1)) ? table : undefined;
  }

  let last: { number: number; table?: Table } | undefined;
  return (number) => {
    if (last?.number !== number) last = { number, table: load(number) };
    return last.table;
  };
}
