/** The tables that place and time a track's samples. They stay in the file, and a cursor holds its row in each. */
import { damaged, type Peek } from '../../containers';
import { bigAt } from '../bytes';
import { badHeader, type Cursor, type Input, type Step } from '../track';
import { boxIn, fieldsOf, type Box } from './boxes';
import type { Mp4Stream } from './movie';

/** A place in a table whose rows each serve several samples. */
interface Run {
  readonly row: number;
  readonly left: number;
  readonly value: number;
}

export interface TableCursor extends Cursor {
  readonly sample: number;
  readonly ticks: number;
  readonly chunk: number;
  /** Its row is that of the chunk, and its value the chunk's description. */
  readonly inChunk: Run;
  readonly duration: Run;
  readonly delay: Run;
  readonly keyRow: number;
}

class Table {
  readonly rows: number;
  private readonly peek: Peek;
  private readonly start: number;

  /** The count of rows is the last field of the head. */
  constructor(
    input: Input,
    box: Box | undefined,
    private readonly rowBytes: number,
    headBytes = 8,
  ) {
    this.peek = input.window();
    this.start = (box?.start ?? 0) + headBytes;
    const room = box ? Math.floor((Math.min(box.end, input.size) - this.start) / rowBytes) : 0;
    this.rows = Math.min(room, bigAt(fieldsOf(this.peek, box), headBytes - 4, 4));
  }

  cell(row: number, column = 0, bytes = 4): number {
    return bigAt(this.peek(this.start + row * this.rowBytes, this.rowBytes), 4 * column, bytes);
  }

  /** For rows of one number. Two rows of half a byte share one, with the first in its high bits. */
  whole(row: number): number {
    if (this.rowBytes >= 1) return this.cell(row, 0, this.rowBytes);
    const pair = bigAt(this.peek(this.start + Math.floor(row / 2), 1), 0, 1);
    return row % 2 ? pair & 15 : pair >> 4;
  }

  /** For rows of a count and a value. Past the last row, its value stays. */
  advance(run: Run): Run {
    let { row, left, value } = run;
    while (left === 0 && row + 1 < this.rows) {
      row++;
      left = this.cell(row);
      value = this.cell(row, 1) | 0;
    }
    return { row, left: Math.max(0, left - 1), value };
  }
}

/** `stz2` gives the width of its rows where `stsz` gives the size that all samples share. */
function compactSizes(input: Input, box: Box): Table {
  const bits = bigAt(fieldsOf(input.window(), box), 7, 1);
  if (![4, 8, 16, 32].includes(bits)) throw badHeader(`The movie's table of sizes claims entries of ${bits} bits`);
  return new Table(input, box, bits / 8, 12);
}

const NO_RUN: Run = { row: -1, left: 0, value: 0 };

export const TABLE_START: TableCursor = {
  at: 0,
  sample: 0,
  ticks: 0,
  chunk: -1,
  inChunk: { ...NO_RUN, row: 0 },
  duration: NO_RUN,
  delay: NO_RUN,
  keyRow: 0,
};

export class SampleTable {
  readonly count: number;
  private readonly fixedSize: number;
  private readonly offsetBytes: number;
  private readonly sizes: Table;
  private readonly offsets: Table;
  private readonly chunks: Table;
  private readonly durations: Table;
  private readonly delays: Table;
  private readonly keys?: Table;

  constructor(
    input: Input,
    private readonly stream: Mp4Stream,
  ) {
    const peek = input.window();
    const box = (type: string): Box | undefined => boxIn(peek, stream.tables, type);
    const sizeFields = fieldsOf(peek, box('stsz'));
    this.fixedSize = bigAt(sizeFields, 4, 4);
    const compact = box('stz2');
    this.sizes = compact ? compactSizes(input, compact) : new Table(input, box('stsz'), 4, 12);
    // One more than fit shows that the file is cut.
    const mostThatFit = Math.floor(input.size / this.fixedSize) + 1;
    this.count = this.fixedSize ? Math.min(mostThatFit, bigAt(sizeFields, 8, 4)) : this.sizes.rows;
    this.offsetBytes = box('co64') ? 8 : 4;
    this.offsets = new Table(input, box('co64') ?? box('stco'), this.offsetBytes);
    this.chunks = new Table(input, box('stsc'), 12);
    this.durations = new Table(input, box('stts'), 8);
    this.delays = new Table(input, box('ctts'), 8);
    this.keys = box('stss') && new Table(input, box('stss'), 4);
  }

  step(cursor: TableCursor): Step<TableCursor> {
    const { at, sample, ticks, chunk, inChunk, keyRow } = cursor;
    if (inChunk.left === 0) return { next: this.nextChunk(cursor) };
    const length = this.fixedSize || this.sizes.whole(sample);
    const duration = this.durations.advance(cursor.duration);
    const delay = this.delays.advance(cursor.delay);
    const isKey = !this.keys || (keyRow < this.keys.rows && this.keys.cell(keyRow) <= sample + 1);
    const time = (ticks + delay.value) / this.stream.ticksPerSecond;
    return {
      packet: length ? { offset: at, length, time, isKey, coding: this.stream.codings[inChunk.value - 1] } : undefined,
      next: {
        at: at + length,
        sample: sample + 1,
        ticks: ticks + duration.value,
        chunk,
        inChunk: { row: inChunk.row, left: inChunk.left - 1, value: inChunk.value },
        duration,
        delay,
        keyRow: keyRow + Number(isKey),
      },
    };
  }

  /** A row of `stsc` holds from its own first chunk, counted from 1, to the next row's. */
  private nextChunk(cursor: TableCursor): TableCursor {
    const { chunks, offsets } = this;
    const chunk = cursor.chunk + 1;
    if (chunk >= offsets.rows || chunks.rows <= 0)
      throw damaged("The movie's table of chunks ends before its frames do", cursor.at);
    let { row } = cursor.inChunk;
    while (row + 1 < chunks.rows && chunks.cell(row + 1) <= chunk + 1) row++;
    const inChunk = { row, left: chunks.cell(row, 1), value: chunks.cell(row, 2) };
    return { ...cursor, at: offsets.cell(chunk, 0, this.offsetBytes), chunk, inChunk };
  }
}
