/** MPEG transport streams. A frame runs from one PES packet that has a time to the next. */
import { joinBytes } from '../../../common/numbers';
import { LOST_PACKETS } from '../../../diagnosis/reports/videos';
import { MAX_FRAME_BYTES } from '../../../model/limits';
import { damaged, type Peek } from '../../containers';
import { bigAt, search } from '../bytes';
import type { Cursor, Demuxer, Input, Step, Track } from '../track';
import { PACKET_BYTES, packetGridOf, pidAt, SYNC, type Grid } from './grid';
import { headerBytesOf, payloadAt, startsUnit, videoStreamsOf, type VideoStream } from './programs';

interface TsCursor extends Cursor {
  /** A recent time, which tells how often the 33-bit clock has wrapped. */
  readonly ticks?: number;
}

const CLOCK_HZ = 90_000;
const CLOCK_WRAP = 2 ** 33;
const BLOCK_BYTES = 2 ** 18;
/** One step passes over no more than this, so that a pipe can forget it. */
const MOST_PASSED = 2 ** 22;
const SYNCS_TO_RESUME = 5;

/** 33 bits, in three parts with a marker bit after each. */
const ticksAt = (pes: Uint8Array, at: number): number =>
  ((pes[at] >> 1) & 7) * 2 ** 30 + (bigAt(pes, at + 1, 2) >> 1) * 2 ** 15 + (bigAt(pes, at + 3, 2) >> 1);

const nearestTurn = (ticks: number, near = ticks): number =>
  ticks + CLOCK_WRAP * Math.round((near - ticks) / CLOCK_WRAP);

const isTimedPes = (pes: Uint8Array): boolean => bigAt(pes, 0, 3) === 1 && (pes[7] & 0x80) !== 0;

/** Each packet with a payload counts one on from the last of its stream, unless it announces a break. */
class Continuity {
  isBroken = false;

  constructor(private counter: number) {}

  add(bytes: Uint8Array, at: number): void {
    const control = bytes[at + 3];
    if (!(control & 0x10)) return;
    const isAnnounced = (control & 0x20) !== 0 && bytes[at + 4] > 0 && (bytes[at + 5] & 0x80) !== 0;
    if (!isAnnounced && (control & 15) !== (this.counter + 1) % 16) this.isBroken = true;
    this.counter = control & 15;
  }
}

class TransportTrack implements Track<TsCursor> {
  readonly coding;
  readonly start;
  readonly tickSeconds = 1 / CLOCK_HZ;
  readonly lacksLengths = true;
  private readonly peek: Peek;

  constructor(
    input: Input,
    private readonly grid: Grid,
    private readonly stream: VideoStream,
  ) {
    this.peek = input.window();
    this.coding = { tag: stream.tag, width: 0, height: 0 };
    this.start = { at: grid.first };
  }

  step({ at, ticks }: TsCursor): Step<TsCursor> | undefined {
    const start = this.nextFrame(at, MOST_PASSED);
    if (start.at > at) return { next: { at: start.at, ticks } };
    // A packet that the file ends inside takes its frame past the end, which shows that it is cut.
    if (start.why === 'end') {
      const packet = { offset: at, length: PACKET_BYTES, time: 0 };
      return this.opensFrame(at) ? { packet, next: { at: at + PACKET_BYTES, ticks } } : undefined;
    }
    if (start.why === 'damage') throw damaged('The transport stream loses its sync', at);
    const head = this.peek(at, PACKET_BYTES);
    const pts = nearestTurn(ticksAt(payloadAt(head, 0), 9), ticks);
    const isKey = (head[3] & 0x20) !== 0 && head[4] > 0 && (head[5] & 0x40) !== 0;
    // Only within a frame: between two, the count also breaks where whole recordings were joined.
    const continuity = new Continuity(head[3] & 15);
    const end = this.nextFrame(at + this.grid.pitch, MAX_FRAME_BYTES, continuity);
    const isCut = end.why === 'end' && this.peek(end.at, 1)[0] === SYNC && !this.opensFrame(end.at);
    const length = end.at - at + (isCut ? PACKET_BYTES : PACKET_BYTES - this.grid.pitch);
    const flaw = continuity.isBroken ? LOST_PACKETS : undefined;
    return { packet: { offset: at, length, time: pts / CLOCK_HZ, isKey }, next: { at: end.at, ticks: pts }, flaw };
  }

  resume({ at, ticks }: TsCursor): TsCursor | undefined {
    const { pitch } = this.grid;
    const found = search(this.peek, at + 1, Uint8Array.of(SYNC), (first) => {
      const run = this.peek(first, SYNCS_TO_RESUME * pitch);
      for (let count = 1; count < SYNCS_TO_RESUME; count++) if (run[count * pitch] !== SYNC) return false;
      return true;
    });
    return found === undefined ? undefined : { at: found, ticks };
  }

  unwrap(bytes: Uint8Array): Uint8Array {
    const parts = [];
    // A PES header may run on into the next packet.
    let headerLeft = 0;
    for (let at = 0; at + PACKET_BYTES <= bytes.length; at += this.grid.pitch) {
      if (pidAt(bytes, at) !== this.stream.pid) continue;
      const payload = payloadAt(bytes, at);
      if (startsUnit(bytes, at)) headerLeft = headerBytesOf(payload);
      parts.push(payload.subarray(headerLeft));
      headerLeft = Math.max(0, headerLeft - payload.length);
    }
    return joinBytes(parts);
  }

  private opensFrame(at: number): boolean {
    const head = this.peek(at, 3);
    return head[0] === SYNC && startsUnit(head, 0) && pidAt(head, 0) === this.stream.pid;
  }

  /** Where the next frame starts, or else why the search stopped. */
  private nextFrame(
    from: number,
    most: number,
    continuity?: Continuity,
  ): { at: number; why: 'frame' | 'end' | 'damage' | 'far' } {
    const { pitch } = this.grid;
    const { pid } = this.stream;
    let at = from;
    while (at - from < most) {
      const block = this.peek(at, PACKET_BYTES, BLOCK_BYTES);
      if (block.length < PACKET_BYTES) return { at, why: 'end' };
      let index = 0;
      for (; index + PACKET_BYTES <= block.length; index += pitch) {
        if (block[index] !== SYNC) return { at: at + index, why: 'damage' };
        if (pidAt(block, index) !== pid) continue;
        if (startsUnit(block, index) && isTimedPes(payloadAt(block, index))) return { at: at + index, why: 'frame' };
        continuity?.add(block, index);
      }
      at += index;
    }
    return { at, why: 'far' };
  }
}

export const demuxTransportStream: Demuxer = (input) => {
  const peek = input.window();
  const grid = packetGridOf(peek);
  return grid ? videoStreamsOf(peek, grid).map((stream) => new TransportTrack(input, grid, stream)) : [];
};
