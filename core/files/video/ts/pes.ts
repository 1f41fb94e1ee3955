/** The PES packets of one stream, each spread over many transport packets. ISO/IEC 13818-1, 2.4.3. */
import { joinBytes } from '../../../common/numbers';
import { LOST_PACKETS, MARKED_PACKETS } from '../../../diagnosis/reports/videos';
import type { Finding } from '../../../model/finding';
import type { Peek } from '../../containers';
import { bigAt } from '../bytes';
import { isMarkedBad, PACKET_BYTES, pidAt, SYNC, type Grid } from './grid';
import { headerBytesOf, payloadAt, payloadStartAt, PROGRAMS_PID, startsUnit } from './programs';

/** Where the next PES packet starts, or else why the search for it stopped. */
export interface Stop {
  readonly at: number;
  readonly why: 'next' | 'end' | 'damage' | 'far';
}

export interface Pes {
  readonly stop: Stop;
  /** The data ends inside it. */
  readonly isCut: boolean;
  readonly flaw?: Finding;
}

export interface PesHead {
  /** When its picture is shown and decoded, in ticks. Only one picture in 0.7 s need have them. */
  readonly stamps?: { readonly pts: number; readonly dts: number };
  readonly isKey: boolean;
}

const BLOCK_BYTES = 2 ** 18;
const Adaptation = { discontinuity: 0x80, randomAccess: 0x40 } as const;
const Stamps = { pts: 0x80, dts: 0x40 } as const;
const PTS_AT = 9;
const STAMP_BYTES = 5;

/** 33 bits, in three parts with a marker bit after each. */
const ticksAt = (pes: Uint8Array, at: number): number =>
  ((pes[at] >> 1) & 7) * 2 ** 30 + (bigAt(pes, at + 1, 2) >> 1) * 2 ** 15 + (bigAt(pes, at + 3, 2) >> 1);

const hasPayload = (bytes: Uint8Array, at: number): boolean => (bytes[at + 3] & 0x10) !== 0;
const counterAt = (bytes: Uint8Array, at: number): number => bytes[at + 3] & 15;
const flagsAt = (bytes: Uint8Array, at: number): number => (bytes[at + 3] & 0x20 && bytes[at + 4] ? bytes[at + 5] : 0);

/** A packet may be sent twice, in case one is lost. */
function isRepeat(packet: Uint8Array, before: Uint8Array): boolean {
  const own = payloadAt(packet, 0);
  const earlier = payloadAt(before, 0);
  return packet[3] === before[3] && own.length === earlier.length && own.every((byte, at) => byte === earlier[at]);
}

/** Follows the transport packets of one PES packet. Each with a payload counts one on from the last. */
class Tally {
  flaw?: Finding;
  bytes = 0;
  private counter?: number;
  private lastAt = 0;
  /** The tables are being counted afresh, as where whole recordings were joined. */
  private mayRestart = false;

  constructor(private readonly peek: Peek) {}

  addTable(block: Uint8Array, index: number): void {
    this.mayRestart = counterAt(block, index) <= 1;
  }

  /** False for a packet that brings nothing new. */
  follow(block: Uint8Array, index: number, at: number): boolean {
    if (flagsAt(block, index) & Adaptation.discontinuity) this.counter = undefined;
    if (!hasPayload(block, index)) return false;
    const counter = counterAt(block, index);
    if (counter === this.counter && isRepeat(block.subarray(index), this.peek(this.lastAt, PACKET_BYTES))) return false;
    const isInTurn = this.counter === undefined || counter === (this.counter + 1) % 16;
    const isRestart = this.mayRestart && counter <= 1 && startsUnit(block, index);
    if (!isInTurn && !isRestart) this.flaw ??= LOST_PACKETS;
    this.counter = counter;
    this.lastAt = at;
    this.mayRestart = false;
    return true;
  }

  add(block: Uint8Array, index: number): void {
    if (isMarkedBad(block, index)) this.flaw = MARKED_PACKETS;
    this.bytes += index + PACKET_BYTES - payloadStartAt(block, index);
  }
}

export class PesReader {
  constructor(
    private readonly peek: Peek,
    private readonly grid: Grid,
    private readonly pid: number,
  ) {}

  /** Whether one starts here, even if the data ends inside its first transport packet. */
  startsAt(at: number): boolean {
    const head = this.peek(at, 3);
    return head[0] === SYNC && startsUnit(head, 0) && pidAt(head, 0) === this.pid;
  }

  headAt(at: number): PesHead {
    const packet = this.peek(at, PACKET_BYTES);
    const pes = payloadAt(packet, 0);
    const isKey = (flagsAt(packet, 0) & Adaptation.randomAccess) !== 0;
    if (!(pes[7] & Stamps.pts) || pes.length < PTS_AT + STAMP_BYTES) return { isKey };
    const pts = ticksAt(pes, PTS_AT);
    const hasDts = pes[7] & Stamps.dts && pes.length >= PTS_AT + 2 * STAMP_BYTES;
    return { isKey, stamps: { pts, dts: hasDts ? ticksAt(pes, PTS_AT + STAMP_BYTES) : pts } };
  }

  /** The one that starts at a place, for at most so many bytes. */
  read(at: number, most: number): Pes {
    const first = this.peek(at, PACKET_BYTES);
    // The length counts from byte 6. Most writers of video leave it 0.
    const statedBytes = 6 + bigAt(payloadAt(first, 0), 4, 2);
    const tally = new Tally(this.peek);
    tally.follow(first, 0, at);
    tally.add(first, 0);
    const stop = this.search(at + this.grid.pitch, most, tally);
    const isShort = tally.bytes < statedBytes;
    if (stop.why !== 'end') return { stop, isCut: false, flaw: tally.flaw ?? (isShort ? LOST_PACKETS : undefined) };
    const rest = this.peek(stop.at, 3);
    const isOwn = rest[0] === SYNC && (rest.length < 3 || (pidAt(rest, 0) === this.pid && !startsUnit(rest, 0)));
    return { stop, isCut: isShort || isOwn, flaw: tally.flaw };
  }

  /** For the next one that starts. */
  search(from: number, most: number, tally?: Tally): Stop {
    const { pitch } = this.grid;
    let at = from;
    while (at - from < most) {
      const block = this.peek(at, PACKET_BYTES, BLOCK_BYTES);
      if (block.length < PACKET_BYTES) return { at, why: 'end' };
      let index = 0;
      for (; index + PACKET_BYTES <= block.length; index += pitch) {
        if (block[index] !== SYNC) return { at: at + index, why: 'damage' };
        const pid = pidAt(block, index);
        if (pid === PROGRAMS_PID) tally?.addTable(block, index);
        if (pid !== this.pid || tally?.follow(block, index, at + index) === false) continue;
        const startsPes = startsUnit(block, index) && bigAt(payloadAt(block, index), 0, 3) === 1;
        if (startsPes) return { at: at + index, why: 'next' };
        tally?.add(block, index);
      }
      at += index;
    }
    return { at, why: 'far' };
  }

  dataBetween(start: number, end: number): Uint8Array {
    return this.unwrap(this.peek(start, end - start - this.grid.pitch + PACKET_BYTES));
  }

  /** The stream's own bytes in a run of transport packets. */
  unwrap(bytes: Uint8Array): Uint8Array {
    const parts = [];
    // A PES header may run on into the next packet.
    let headerLeft = 0;
    let lastAt: number | undefined;
    for (let at = 0; at + PACKET_BYTES <= bytes.length; at += this.grid.pitch) {
      if (pidAt(bytes, at) !== this.pid || !hasPayload(bytes, at)) continue;
      const isSameCount = lastAt !== undefined && bytes[at + 3] === bytes[lastAt + 3];
      if (isSameCount && isRepeat(bytes.subarray(at), bytes.subarray(lastAt))) continue;
      lastAt = at;
      const payload = payloadAt(bytes, at);
      if (startsUnit(bytes, at)) headerLeft = headerBytesOf(payload);
      parts.push(payload.subarray(headerLeft));
      headerLeft = Math.max(0, headerLeft - payload.length);
    }
    return joinBytes(parts);
  }
}
