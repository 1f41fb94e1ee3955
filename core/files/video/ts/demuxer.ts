/** MPEG transport streams, from frame to frame. A frame is one PES packet or several. */
import { ESTIMATED_TIMES } from '../../../diagnosis/reports/videos';
import { formatOf } from '../../../formats/table';
import { damaged, LONGEST_SEARCHED_FRAME, type Peek } from '../../containers';
import { search } from '../bytes';
import { formatOfCoding } from '../tags';
import type { Cursor, Demuxer, Input, Step, Track } from '../track';
import { advanced, CLOCK_HZ, secondsOf, type Clock } from './clock';
import { PACKET_BYTES, packetGridOf, SYNC, type Grid } from './grid';
import { PesReader, type Pes, type PesHead } from './pes';
import { FrameParts, opensFrame, type Interlacing } from './pictures';
import { videoStreamsOf, type VideoStream } from './programs';

interface TsCursor extends Cursor {
  readonly clock: Clock;
  readonly interlacing?: Interlacing;
  /** A frame ended here, so the next is known to start here. */
  readonly followsFrame?: boolean;
}

interface TsFrame extends Pes, PesHead {
  readonly interlacing?: Interlacing;
}

/** One step passes over no more than this, so that a pipe can forget it. */
const MOST_PASSED = 2 ** 22;
const SYNCS_TO_RESUME = 5;
/** More than the 0.7 s that the standard allows, at any usual rate. */
const MOST_UNTIMED = 256;

class TransportTrack implements Track<TsCursor> {
  readonly coding;
  readonly start;
  readonly tickSeconds = 1 / CLOCK_HZ;
  readonly lacksLengths = true;
  private readonly peek: Peek;
  private readonly reader: PesReader;
  private readonly codec: string;

  constructor(
    input: Input,
    private readonly grid: Grid,
    { pid, tag }: VideoStream,
  ) {
    this.peek = input.window();
    this.reader = new PesReader(this.peek, grid, pid);
    this.coding = { tag, width: 0, height: 0 };
    this.start = { at: grid.first, clock: { since: 0 } };
    const id = formatOfCoding(this.coding);
    const format = id ? formatOf(id) : undefined;
    this.codec = format?.kind === 'coded' ? format.codec : '';
  }

  step(cursor: TsCursor): Step<TsCursor> | undefined {
    const { at } = cursor;
    const start = this.reader.search(at, MOST_PASSED);
    if (start.at > at) return { next: { ...cursor, at: start.at } };
    // A packet that the file ends inside takes its frame past the end, which shows that it is cut.
    if (start.why === 'end') {
      const packet = { offset: at, length: PACKET_BYTES, time: 0 };
      return this.reader.startsAt(at) ? { packet, next: { ...cursor, at: at + PACKET_BYTES } } : undefined;
    }
    if (start.why === 'damage') throw damaged('The transport stream loses its sync', at);
    const frame = this.frameAt(at, cursor.interlacing);
    const { stop, stamps, isKey, isCut, interlacing } = frame;
    if (!stamps && !this.canTime(cursor, stop.at)) return { next: { ...cursor, at: stop.at } };
    const clock = advanced(stamps ? cursor.clock : this.withPeriod(cursor), stamps);
    const length = stop.at - at + (isCut ? PACKET_BYTES : PACKET_BYTES - this.grid.pitch);
    return {
      packet: { offset: at, length, time: secondsOf(clock), isKey },
      next: { at: stop.at, clock, interlacing, followsFrame: true },
      flaw: frame.flaw ?? (!stamps && clock.period ? ESTIMATED_TIMES : undefined),
    };
  }

  resume({ at, clock, interlacing }: TsCursor): TsCursor | undefined {
    const { pitch } = this.grid;
    const found = search(this.peek, at + 1, Uint8Array.of(SYNC), (first) => {
      const run = this.peek(first, SYNCS_TO_RESUME * pitch);
      for (let count = 1; count < SYNCS_TO_RESUME; count++) if (run[count * pitch] !== SYNC) return false;
      return true;
    });
    return found === undefined ? undefined : { at: found, clock, interlacing };
  }

  unwrap(bytes: Uint8Array): Uint8Array {
    return this.reader.unwrap(bytes);
  }

  /** Where a stream is entered, what has no timestamp is passed over, unless no frame has one. */
  private canTime(cursor: TsCursor, end: number): boolean {
    const { at, clock, followsFrame } = cursor;
    if (followsFrame) return true;
    return !clock.stamps && opensFrame(this.codec, this.reader.dataBetween(at, end));
  }

  /** Until two frames have had timestamps, only those that lie ahead can tell the rate. */
  private withPeriod({ at, clock, interlacing }: TsCursor): Clock {
    if (clock.period !== undefined) return clock;
    let ahead = clock;
    let first: Clock | undefined;
    let place = { at, interlacing };
    for (let count = 1; count <= MOST_UNTIMED && place.at - at < LONGEST_SEARCHED_FRAME; count++) {
      const frame = this.frameAt(place.at, place.interlacing);
      ahead = advanced(ahead, frame.stamps);
      if (frame.stamps) first ??= { stamps: ahead.stamps, since: -count };
      if (ahead.period !== undefined || frame.stop.why !== 'next') break;
      place = { at: frame.stop.at, interlacing: frame.interlacing };
    }
    return { ...(clock.stamps ? clock : (first ?? clock)), period: ahead.period ?? 0 };
  }

  /** A new timestamp starts a new frame, so the bytes are looked into only without one, or for fields. */
  private frameAt(at: number, interlacing: Interlacing | undefined): TsFrame {
    const { reader, codec } = this;
    const head = reader.headAt(at);
    const mayPair = codec === 'h264' && interlacing?.mayHaveFields !== false;
    let pes = reader.read(at, LONGEST_SEARCHED_FRAME);
    let parts: FrameParts | undefined;
    while (pes.stop.why === 'next') {
      const end = pes.stop.at;
      const { stamps } = reader.headAt(end);
      const hasOwnTime = stamps !== undefined && stamps.pts !== head.stamps?.pts;
      if (hasOwnTime && !mayPair) break;
      parts ??= new FrameParts(codec, interlacing, reader.dataBetween(at, end));
      if (hasOwnTime && !parts.interlacing?.mayHaveFields) break;
      const next = reader.read(end, LONGEST_SEARCHED_FRAME - (end - at));
      if (!parts.takes(reader.dataBetween(end, next.stop.at), hasOwnTime)) break;
      pes = { ...next, flaw: pes.flaw ?? next.flaw };
    }
    return { ...head, ...pes, interlacing: parts?.interlacing ?? interlacing };
  }
}

export const demuxTransportStream: Demuxer = (input) => {
  const peek = input.window();
  const grid = packetGridOf(peek);
  return grid ? videoStreamsOf(peek, grid).map((stream) => new TransportTrack(input, grid, stream)) : [];
};
