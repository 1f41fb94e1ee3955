/** The `moov` box: a movie's video tracks, their clocks and their edits. */
import { grouped } from '../../../common/numbers';
import { Failure } from '../../../model/failure';
import type { Peek } from '../../containers';
import { bigAt, recordAt, tagAt } from '../bytes';
import { badHeader, MOST_TRACKS, unsupportedVideo, type Coding, type Edit } from '../track';
import { boxesIn, boxIn, childrenNamed, fieldsOf, WHOLE_FILE, type Box } from './boxes';
import { readSampleEntry } from './sample-entry';

export interface SampleDefaults {
  readonly description: number;
  readonly duration: number;
  readonly size: number;
  readonly flags: number;
}

export interface Mp4Stream {
  readonly id: number;
  readonly ticksPerSecond: number;
  readonly codings: readonly Coding[];
  readonly tables?: Box;
  readonly edits?: Edit[];
}

export interface Movie {
  readonly box: Box;
  readonly streams: Mp4Stream[];
  /** For each track that goes on in fragments. */
  readonly defaults: Map<number, SampleDefaults>;
}

export const MOST_EDITS = 1024;
const SELF_CONTAINED = 1;

/** In `mvhd`, `tkhd` and `mdhd`, the field that matters follows two dates, which version 1 makes longer. */
const afterDates = (fields: Uint8Array): number => bigAt(fields, fields[0] === 1 ? 20 : 12, 4);

/** In 16.16 bits. Like ffmpeg, we play on where it says to stand still or run backwards. */
function rateAt(list: Uint8Array, at: number): number {
  const rate = (bigAt(list, at, 4) | 0) / 2 ** 16;
  return rate > 1 / 2 ** 16 ? rate : 1;
}

function editsIn(list: Uint8Array, movieTicks: number, trackTicks: number): Edit[] | undefined {
  const width = list[0] === 1 ? 8 : 4;
  const rowBytes = 2 * width + 4;
  const count = Math.min(bigAt(list, 4, 4), Math.floor((list.length - 8) / rowBytes));
  if (count > MOST_EDITS)
    throw badHeader(`The video has ${grouped(count)} edits, and the limit is ${grouped(MOST_EDITS)}`);
  const edits = [];
  let shownAt = 0;
  for (let at = 8; at < 8 + count * rowBytes; at += rowBytes) {
    const duration = Math.round((bigAt(list, at, width) * trackTicks) / movieTicks) / trackTicks;
    const isPause = list[at + width] >= 0x80;
    // A movie that goes on in fragments does not know the length of its last edit. Any other of no length shows nothing.
    const isLast = at === 8 + (count - 1) * rowBytes;
    const from = bigAt(list, at + width, width) / trackTicks;
    const rate = rateAt(list, at + 2 * width);
    if (!isPause && (duration > 0 || isLast))
      edits.push({ from, duration: rate * duration || Infinity, shownAt, rate });
    shownAt += duration;
  }
  return edits.length > 0 ? edits : undefined;
}

function checkSelfContained(peek: Peek, trak: Box): void {
  const references = fieldsOf(peek, boxIn(peek, trak, 'mdia/minf/dinf/dref'));
  const isElsewhere = references.length > 20 && bigAt(references, 8, 4) > 12 && !(references[19] & SELF_CONTAINED);
  if (isElsewhere)
    throw new Failure('unsupported', 'The movie only points at frames in another file', 'open that file instead');
}

function streamOf(peek: Peek, trak: Box, movieTicks: number): Mp4Stream {
  checkSelfContained(peek, trak);
  const ticksPerSecond = afterDates(fieldsOf(peek, boxIn(peek, trak, 'mdia/mdhd')));
  const tables = boxIn(peek, trak, 'mdia/minf/stbl');
  const list = boxIn(peek, tables, 'stsd');
  const entries = list ? [...boxesIn(peek, { start: list.start + 8, end: list.end })].slice(0, MOST_TRACKS) : [];
  if (entries.length === 0 || ticksPerSecond === 0) throw badHeader("The video track's description is missing");
  const edits = boxIn(peek, trak, 'edts/elst');
  return {
    id: afterDates(fieldsOf(peek, boxIn(peek, trak, 'tkhd'))),
    ticksPerSecond,
    codings: entries.map(({ at, end }) => readSampleEntry(recordAt(peek, at, end))),
    tables,
    edits:
      edits && movieTicks ? editsIn(recordAt(peek, edits.start, edits.end), movieTicks, ticksPerSecond) : undefined,
  };
}

function defaultsOf(peek: Peek, moov: Box): Map<number, SampleDefaults> {
  const rows = childrenNamed(peek, boxIn(peek, moov, 'mvex'), 'trex').map((box): [number, SampleDefaults] => {
    const fields = fieldsOf(peek, box);
    const [id, description, duration, size, flags] = [4, 8, 12, 16, 20].map((at) => bigAt(fields, at, 4));
    return [id, { description, duration, size, flags }];
  });
  return new Map(rows);
}

/** The first of `moov` and `mdat`, in that order of preference. A pipe cannot wait for a header that comes last. */
export function findHeader(peek: Peek, isPipe: boolean): Box | undefined {
  let data: Box | undefined;
  for (const box of boxesIn(peek, WHOLE_FILE)) {
    if (box.type === 'moov') return box;
    if (box.type === 'mdat') data ??= box;
    if (data && isPipe) break;
  }
  return data;
}

export function readMovie(peek: Peek, moov: Box): Movie {
  if (boxIn(peek, moov, 'cmov')) throw unsupportedVideo("The QuickTime file's header is compressed");
  const movieTicks = afterDates(fieldsOf(peek, boxIn(peek, moov, 'mvhd')));
  const isVideo = (trak: Box): boolean => tagAt(fieldsOf(peek, boxIn(peek, trak, 'mdia/hdlr')), 8) === 'vide';
  const videos = childrenNamed(peek, moov, 'trak').slice(0, MOST_TRACKS).filter(isVideo);
  return {
    box: moov,
    streams: videos.map((trak) => streamOf(peek, trak, movieTicks)),
    defaults: defaultsOf(peek, moov),
  };
}
