/** NUT, from frame to frame. */
import { damaged, type Peek } from '../../containers';
import { search } from '../bytes';
import type { Cursor, Demuxer, Input, Step, Track } from '../track';
import { readNutHeader, type MainHeader, type NutStream } from './header';
import { CHECKSUM_BYTES, isChecksumRight, NutReader, PACKET_MARK, packetAt, SYNCPOINT_CODE } from './reader';

interface NutCursor extends Cursor {
  /** The time of the stream's last frame, or of the last syncpoint. */
  readonly ticks: number;
}

const Flag = {
  key: 1,
  time: 8,
  stream: 16,
  size: 32,
  checksum: 64,
  reserved: 128,
  prefix: 1024,
  matchTime: 2048,
  coded: 4096,
  invalid: 8192,
} as const;

const USUAL_FRAME_HEADER = 64;
/** With 255 reserved fields, each stuffed. */
const LONGEST_FRAME_HEADER = 8192;
const LONGEST_WITH_PREFIX = 4096;

class NutTrack implements Track<NutCursor> {
  readonly coding;
  readonly start;
  readonly tickSeconds;
  private readonly peek: Peek;

  constructor(
    input: Input,
    private readonly main: MainHeader,
    private readonly stream: NutStream,
    at: number,
  ) {
    this.peek = input.window();
    this.coding = stream.coding;
    this.tickSeconds = stream.timeBase[0] / stream.timeBase[1];
    this.start = { at, ticks: 0 };
  }

  step(cursor: NutCursor): Step<NutCursor> | undefined {
    const { at, ticks } = cursor;
    const head = this.peek(at, USUAL_FRAME_HEADER);
    if (head.length === 0) return undefined;
    if (head[0] !== PACKET_MARK) return this.frameAt(cursor, head);
    const packet = packetAt(this.peek, at);
    if (!packet) throw damaged('A packet of the NUT file has no proper header', at);
    if (packet.kind !== 'syncpoint') return { next: { at: packet.end, ticks } };
    const body = this.peek(packet.start, Math.min(packet.end - packet.start, LONGEST_FRAME_HEADER));
    return { next: { at: packet.end, ticks: this.ticksOfSyncpoint(new NutReader(body)) } };
  }

  resume({ at, ticks }: NutCursor): NutCursor | undefined {
    const found = search(this.peek, at + 1, SYNCPOINT_CODE);
    return found === undefined ? undefined : { at: found, ticks };
  }

  /** One number holds both a time and the clock that it is on. */
  private ticksOfSyncpoint(reader: NutReader): number {
    const { timeBases } = this.main;
    const code = reader.unsigned();
    const [top, bottom] = timeBases[code % timeBases.length];
    const [ownTop, ownBottom] = this.stream.timeBase;
    const ticks = BigInt(Math.floor(code / timeBases.length));
    return Number((ticks * BigInt(top) * BigInt(ownBottom)) / (BigInt(bottom) * BigInt(ownTop)));
  }

  /** A small code is the low bits of the time that lies nearest to the last one. */
  private ticksOfCode(code: number, last: number): number {
    const turn = 2 ** this.stream.timeBits;
    if (code >= turn) return code - turn;
    const earliest = last - Math.floor((turn - 1) / 2);
    return code + turn * Math.ceil((earliest - code) / turn);
  }

  private frameAt(cursor: NutCursor, head: Uint8Array): Step<NutCursor> {
    const { codes, prefixes, streamCount, maxDistance } = this.main;
    const code = codes[head[0]];
    const reader = new NutReader(head, 1);
    const flags = code.flags & Flag.coded ? code.flags ^ reader.unsigned() : code.flags;
    const field = (flag: number): number | undefined => (flags & flag ? reader.unsigned() : undefined);
    const stream = field(Flag.stream) ?? code.stream;
    const timeCode = field(Flag.time);
    const size = code.sizeAdded + code.sizeUnit * (field(Flag.size) ?? 0);
    field(Flag.matchTime);
    const prefixNumber = field(Flag.prefix) ?? code.prefix;
    const reserved = field(Flag.reserved) ?? code.reserved;
    for (let index = 0; index < reserved && !reader.isOverrun; index++) reader.unsigned();

    const isChecked = (flags & Flag.checksum) !== 0;
    const headerBytes = reader.at + (isChecked ? CHECKSUM_BYTES : 0);
    const isCut = headerBytes > head.length;
    if (isCut && head.length === USUAL_FRAME_HEADER) {
      const longer = this.peek(cursor.at, LONGEST_FRAME_HEADER);
      if (longer.length > head.length) return this.frameAt(cursor, longer);
    }

    const prefix = size > LONGEST_WITH_PREFIX ? undefined : prefixes[prefixNumber];
    const length = size - (prefix?.length ?? 0);
    const isOurs = stream === this.stream.id;
    const ticks = timeCode === undefined ? cursor.ticks + code.ticksAdded : this.ticksOfCode(timeCode, cursor.ticks);
    const needsCheck = size > 2 * maxDistance || (isOurs && Math.abs(ticks - cursor.ticks) > this.stream.maxTicksApart);
    const isTrusted = isChecked ? isCut || isChecksumRight(head.subarray(0, headerBytes)) : !needsCheck;
    if (flags & Flag.invalid || stream >= streamCount || prefixNumber >= prefixes.length || length < 0 || !isTrusted)
      throw damaged('A frame of the NUT file has no proper header', cursor.at);
    const offset = cursor.at + headerBytes;
    if (!isOurs) return { next: { at: offset + length, ticks: cursor.ticks } };
    const [top, bottom] = this.stream.timeBase;
    const packet = { offset, length, prefix, time: (ticks * top) / bottom, isKey: (flags & Flag.key) !== 0 };
    return { next: { at: offset + length, ticks }, packet: size > 0 ? packet : undefined };
  }
}

export const demuxNut: Demuxer = (input) => {
  const { main, streams, end } = readNutHeader(input.window());
  return streams.map((stream) => new NutTrack(input, main, stream, end));
};
