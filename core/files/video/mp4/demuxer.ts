/** MP4 and QuickTime: the samples of the header's tables, and then those of any fragments. */
import { Failure } from '../../../model/failure';
import { damaged, type Peek } from '../../containers';
import { latin1Bytes, search } from '../bytes';
import { badHeader, type Cursor, type Demuxer, type Input, type Step, type Track } from '../track';
import { boxAt, boxIn, WHOLE_FILE, type Box } from './boxes';
import { readFragment, type Fragment } from './fragments';
import { findHeader, readMovie, type Movie, type Mp4Stream } from './movie';
import { SampleTable, TABLE_START, type TableCursor } from './sample-table';

/** It is at a box of the file, and if that is a fragment, at one of its samples. */
interface FragmentCursor extends Cursor {
  readonly ticks: number;
  readonly taken: number;
}

type Mp4Cursor = TableCursor | FragmentCursor;

class Mp4Track implements Track<Mp4Cursor> {
  readonly coding;
  readonly edits;
  readonly start = TABLE_START;
  private readonly peek: Peek;
  private readonly table: SampleTable;
  private held?: { at: number; fragment: Fragment };

  constructor(
    input: Input,
    private readonly movie: Movie,
    private readonly stream: Mp4Stream,
  ) {
    this.peek = input.window();
    this.table = new SampleTable(input, stream);
    this.coding = stream.codings[0];
    // The header was written before the fragments, so the end that it gives is not theirs.
    const isOpen = movie.defaults.has(stream.id) && stream.edits?.length === 1;
    this.edits = stream.edits?.map((edit) => (isOpen ? { ...edit, duration: Infinity } : edit));
  }

  step(cursor: Mp4Cursor): Step<Mp4Cursor> | undefined {
    if ('taken' in cursor) return this.stepInFragments(cursor);
    if (cursor.sample < this.table.count) return this.table.step(cursor);
    if (!this.movie.defaults.has(this.stream.id)) return undefined;
    return { next: { at: this.movie.box.end, ticks: cursor.ticks, taken: 0 } };
  }

  resume(cursor: Mp4Cursor): Mp4Cursor | undefined {
    const found = 'taken' in cursor ? search(this.peek, cursor.at + 5, latin1Bytes('moof')) : undefined;
    return found === undefined ? undefined : { at: found - 4, ticks: cursor.ticks, taken: 0 };
  }

  private stepInFragments({ at, ticks, taken }: FragmentCursor): Step<Mp4Cursor> | undefined {
    const box = at < Infinity ? boxAt(this.peek, at) : undefined;
    if (!box) return undefined;
    if (!box.type) throw damaged('A box of the MP4 file has no proper header', at);
    if (box.type !== 'moof') return { next: { at: box.end, ticks, taken: 0 } };
    if (this.held?.at !== at)
      this.held = { at, fragment: readFragment(this.peek, box, this.movie, this.stream, ticks) };
    const { fragment } = this.held;
    if (taken >= fragment.packets.length) return { next: { at: box.end, ticks: fragment.ticks, taken: 0 } };
    return { packet: fragment.packets[taken], next: { at, ticks, taken: taken + 1 } };
  }
}

const lacksHeader = ({ start }: Box): Failure =>
  new Failure(
    'file-damaged',
    'The MP4 or QuickTime file has no header (moov), which a recorder writes last, so nothing says what its frames are',
    `if they are raw and there is no sound, add --skip ${start} with their --format and --size; otherwise a repair tool such as untrunc can rebuild it from a whole file of the same recorder`,
  );

/** Phones' photos are made of the same boxes. */
const isPhoto = (): Failure =>
  new Failure(
    'unsupported',
    'This is a HEIF or AVIF picture, which is not read',
    'convert it with "heif-convert FILE OUT.png" or "ffmpeg -i FILE OUT.png"',
  );

/** Only such a movie can be read as it comes. Any other has tables that its reader must go back to. */
export function isAllInFragments(input: Input): boolean {
  const peek = input.window();
  const header = findHeader(peek, true);
  if (header?.type !== 'moov') return false;
  return readMovie(peek, header).streams.every((stream) => new SampleTable(input, stream).count === 0);
}

export const demuxMp4: Demuxer = (input) => {
  const peek = input.window();
  const header = findHeader(peek, input.size === Infinity);
  if (header?.type !== 'moov' && boxIn(peek, WHOLE_FILE, 'meta')) throw isPhoto();
  if (!header) throw badHeader('The MP4 or QuickTime file has neither a header (moov) nor frames');
  if (header.type === 'mdat') throw lacksHeader(header);
  const isWhole = header.end <= input.size || header.end === Infinity;
  if (!isWhole) throw badHeader('The MP4 or QuickTime file ends inside its header (moov)');
  const movie = readMovie(peek, header);
  return movie.streams.map((stream) => new Mp4Track(input, movie, stream));
};
