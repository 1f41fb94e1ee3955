/** The header of an AVI file: its streams, and where their frames and indexes are. */
import { Field } from '../../../model/v4l2-names';
import type { Peek } from '../../containers';
import { readBitmapHeader } from '../bitmap-header';
import { littleAt, recordAt, tagAt } from '../bytes';
import { badHeader, MOST_TRACKS, type Coding } from '../track';

export interface Chunk {
  readonly id: string;
  /** What a LIST or RIFF chunk holds. */
  readonly list?: string;
  readonly start: number;
  readonly end: number;
  /** Where the next one starts: chunks are padded to an even length. */
  readonly next: number;
}

export interface AviStream {
  /** Its chunks are named for it, like "01dc". */
  readonly number: number;
  readonly coding: Coding;
  readonly slotSeconds: number;
  readonly firstSlot: number;
  /** OpenDML's list of indexes. */
  readonly superIndex?: Uint8Array;
}

const MOST_CHUNKS = 16 * MOST_TRACKS;
const USUAL_SLOT_SECONDS = 1 / 25;

export function chunkAt(peek: Peek, at: number): Chunk | undefined {
  const head = peek(at, 8);
  if (head.length < 8) return undefined;
  const id = tagAt(head, 0);
  const size = littleAt(head, 4, 4);
  const list = id === 'LIST' || id === 'RIFF' ? tagAt(peek(at + 8, 4), 0) : undefined;
  return { id, list, start: at + 8, end: at + 8 + size, next: at + 8 + size + (size % 2) };
}

/** OpenDML's video properties list the fields in the order of time, each with the row at which it starts. */
function fieldOrderIn(properties: Uint8Array): number | undefined {
  if (littleAt(properties, 32, 4) !== 2) return undefined;
  return littleAt(properties, 64, 4) < littleAt(properties, 96, 4) ? Field.interlacedTb : Field.interlacedBt;
}

function streamOf(peek: Peek, chunks: Map<string, Chunk>, number: number, frameSeconds: number): AviStream[] {
  const read = (id: string): Uint8Array | undefined => {
    const chunk = chunks.get(id);
    return chunk && recordAt(peek, chunk.start, chunk.end);
  };
  const header = read('strh');
  const type = header && tagAt(header, 0);
  // A camcorder's DV, with the sound inside its frames.
  const isDv = type === 'iavs';
  if (!header || (type !== 'vids' && !isDv)) return [];
  const none = new Uint8Array(0);
  const coding = isDv ? { tag: 'dvsd', width: 0, height: 0 } : readBitmapHeader(read('strf') ?? none);
  const seconds = littleAt(header, 20, 4) / littleAt(header, 24, 4);
  return [
    {
      number,
      coding: { ...coding, field: fieldOrderIn(read('vprp') ?? none) },
      slotSeconds: seconds > 0 && seconds < Infinity ? seconds : frameSeconds || USUAL_SLOT_SECONDS,
      firstSlot: littleAt(header, 28, 4),
      superIndex: read('indx'),
    },
  ];
}

/** Lists are entered whatever their lengths say, since a recorder that is killed never writes those. */
export function readAviHeader(peek: Peek): { streams: AviStream[]; movie: Chunk } {
  const streams: Map<string, Chunk>[] = [];
  let at = 0;
  // The file's own header gives a rate too, which serves a stream that has none.
  let frameSeconds = 0;
  for (let count = 0; count < MOST_CHUNKS; count++) {
    const chunk = chunkAt(peek, at);
    if (!chunk) throw badHeader('The AVI file ends before its frames begin');
    if (chunk.list === 'movi')
      return {
        streams: streams.flatMap((chunks, number) => streamOf(peek, chunks, number, frameSeconds)),
        movie: chunk,
      };
    if (chunk.id === 'avih') frameSeconds = littleAt(peek(chunk.start, 4), 0, 4) / 1e6;
    if (chunk.id === 'strh') streams.push(new Map());
    streams.at(-1)?.set(chunk.id, chunk);
    const isEntered = chunk.id === 'RIFF' || chunk.list === 'hdrl' || chunk.list === 'strl';
    at = isEntered ? chunk.start + 4 : chunk.next;
  }
  throw badHeader('The AVI header does not lead to any frames');
}
