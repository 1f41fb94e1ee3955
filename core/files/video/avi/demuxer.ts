/** AVI and OpenDML. The index is followed while it makes sense, and from there on the chunks themselves. */
import { damaged, type Peek } from '../../containers';
import { bigAt, latin1Bytes, search } from '../bytes';
import type { Coding, Cursor, Demuxer, Input, Step, Track } from '../track';
import { chunkAt, readAviHeader, type AviStream, type Chunk } from './header';
import { tablesOf, type Entry } from './indexes';

interface AviCursor extends Cursor {
  /** Each chunk of the stream takes one tick of its clock. So does an empty one, which stands for a dropped frame. */
  readonly slot: number;
  /** Absent once the index has run out. */
  readonly table?: number;
  readonly entry: number;
  readonly coding: Coding;
}

const STREAM_CHUNK = /^(\d\d[a-z_\d]{2}|ix\d\d)$/i;
const OTHER_CHUNK = /^[\w ]{4}$/;
/** What a recorder writes for a length that it does not know yet. */
const UNKNOWN_END = 8 + 0xffffffff;

/** A palette change holds its first entry, a count in which 0 means 256, and then red, green, blue and flags. */
function withPaletteChange(coding: Coding, change: Uint8Array): Coding {
  const palette = Array.from({ length: 256 }, (_, index) => coding.palette?.[index] ?? 0xff000000);
  const count = Math.min(change[1] || 256, 256 - change[0]);
  for (let index = 0; index < count; index++) palette[change[0] + index] = 0xff000000 + bigAt(change, 4 + 4 * index, 3);
  return { ...coding, palette };
}

class AviTrack implements Track<AviCursor> {
  readonly coding;
  readonly start;
  readonly slotSeconds;
  readonly isCutShort;
  private readonly peek: Peek;
  private readonly tables;
  private readonly name: string;

  constructor(
    private readonly input: Input,
    stream: AviStream,
    movie: Chunk,
  ) {
    const { coding } = stream;
    this.peek = input.window();
    this.tables = tablesOf(input, stream, movie);
    this.name = String(stream.number).padStart(2, '0');
    this.coding = coding;
    this.slotSeconds = stream.slotSeconds;
    this.isCutShort = movie.end > input.size && movie.end - movie.start + 8 !== UNKNOWN_END;
    // Indexes do not always list the changes of a palette.
    const table = coding.palette ? undefined : 0;
    this.start = { at: movie.start + 4, slot: stream.firstSlot, table, entry: 0, coding };
  }

  step(cursor: AviCursor): Step<AviCursor> | undefined {
    return cursor.table === undefined ? this.nextChunk(cursor) : this.nextEntry(cursor, cursor.table);
  }

  resume(cursor: AviCursor): AviCursor | undefined {
    const at = search(this.peek, cursor.at + 1, latin1Bytes(`${this.name}d`), (found) => {
      const chunk = chunkAt(this.peek, found);
      if (!chunk || !this.isFrame(chunk.id)) return false;
      return chunk.next === this.input.size || OTHER_CHUNK.test(chunkAt(this.peek, chunk.next)?.id ?? '');
    });
    return at === undefined ? undefined : { ...cursor, at };
  }

  private isFrame(id: string): boolean {
    return id.startsWith(this.name) && !['pc', 'wb', 'ix', 'tx'].includes(id.slice(2));
  }

  private nextEntry(cursor: AviCursor, number: number): Step<AviCursor> {
    const table = this.tables(number);
    if (table && cursor.entry >= table.count) return { next: { ...cursor, table: number + 1, entry: 0 } };
    const entry = table?.entry(cursor.entry);
    if (entry?.id && !this.isFrame(entry.id)) return { next: { ...cursor, entry: cursor.entry + 1 } };
    const isSound = entry && entry.offset > cursor.at && entry.offset + entry.length <= this.input.size;
    return isSound ? this.frameAt(cursor, entry) : { next: { ...cursor, table: undefined } };
  }

  private frameAt(
    { slot, table, entry, coding }: AviCursor,
    found: Omit<Entry, 'isKey'> & Partial<Entry>,
  ): Step<AviCursor> {
    const { offset, length, isKey } = found;
    const next = { at: offset + length + (length % 2), slot: slot + 1, table, entry: entry + 1, coding };
    return length === 0 ? { next } : { next, packet: { offset, length, isKey, time: slot * this.slotSeconds, coding } };
  }

  private nextChunk(cursor: AviCursor): Step<AviCursor> | undefined {
    const chunk = chunkAt(this.peek, cursor.at);
    if (!chunk) return undefined;
    const { id, list, start, end } = chunk;
    if (list !== undefined) return { next: { ...cursor, at: start + 4 } };
    if (this.isFrame(id) && STREAM_CHUNK.test(id)) return this.frameAt(cursor, { offset: start, length: end - start });
    const isKnown = STREAM_CHUNK.test(id) || id === 'idx1' || id === 'JUNK';
    if (!isKnown && (!OTHER_CHUNK.test(id) || end > this.input.size))
      throw damaged('A chunk of the AVI file has no proper header', cursor.at);
    const isPalette = id === `${this.name}pc`;
    const coding = isPalette
      ? withPaletteChange(cursor.coding, this.peek(start, Math.min(1028, end - start)))
      : cursor.coding;
    return { next: { ...cursor, at: chunk.next, coding } };
  }
}

export const demuxAvi: Demuxer = (input) => {
  const { streams, movie } = readAviHeader(input.window());
  return streams.map((stream) => new AviTrack(input, stream, movie));
};
