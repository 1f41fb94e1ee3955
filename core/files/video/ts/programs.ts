/** The tables of a transport stream that say which packets carry video. ISO/IEC 13818-1, 2.4.4. */
import { startsJpeg } from '../../../codecs/jpeg/segments';
import { joinBytes } from '../../../common/numbers';
import type { Peek } from '../../containers';
import { bigAt } from '../bytes';
import { isMarkedBad, PACKET_BYTES, pidAt, SYNC, type Grid } from './grid';

export interface VideoStream {
  readonly pid: number;
  readonly tag: string;
}

/** JPEG has no stream type, so ffmpeg sends it as private data, like subtitles and some sound. */
const PRIVATE = 'MJPG';

const STREAM_TYPES: Partial<Record<number, string>> = {
  0x01: 'mpg1',
  0x02: 'mpg2',
  0x06: PRIVATE,
  0x10: 'mp4v',
  0x1b: 'H264',
  0x24: 'HEVC',
  0x33: 'V_MPEGI/ISO/VVC',
  0xea: 'VC1G',
};

export const PROGRAMS_PID = 0;
const Table = { programs: 0, streams: 2 } as const;
const MOST_SEARCHED = 2 ** 24;
const MOST_PRIVATE = 8;
const CRC_BYTES = 4;

export const startsUnit = (bytes: Uint8Array, at: number): boolean => (bytes[at + 1] & 0x40) !== 0;

/** The packet's end, if it has only an adaptation field. */
export function payloadStartAt(bytes: Uint8Array, at: number): number {
  const end = at + PACKET_BYTES;
  const start = at + 4 + (bytes[at + 3] & 0x20 ? 1 + bytes[at + 4] : 0);
  return bytes[at + 3] & 0x10 ? Math.min(start, end) : end;
}

export const payloadAt = (bytes: Uint8Array, at: number): Uint8Array =>
  bytes.subarray(payloadStartAt(bytes, at), at + PACKET_BYTES);

export const headerBytesOf = (pes: Uint8Array): number => 9 + bigAt(pes, 8, 1);

/** What follows the header of a PES packet. */
const dataOf = (pes: Uint8Array): Uint8Array => pes.subarray(headerBytesOf(pes));

const lengthAt = (section: Uint8Array, at: number): number => bigAt(section, at, 2) & 0xfff;

function programsIn(section: Uint8Array): number[] {
  const pids = [];
  for (let at = 8; at + 4 <= section.length; at += 4)
    if (bigAt(section, at, 2) !== 0) pids.push(bigAt(section, at + 2, 2) & 0x1fff);
  return pids;
}

function streamsIn(section: Uint8Array): VideoStream[] {
  const streams = [];
  for (let at = 12 + lengthAt(section, 10); at + 5 <= section.length; at += 5 + lengthAt(section, at + 3)) {
    const tag = STREAM_TYPES[section[at]];
    if (tag) streams.push({ pid: pidAt(section, at), tag });
  }
  return streams;
}

/** Adds a packet to the section that its PID is sending, and gives the section once it is whole. */
function gather(partial: Map<number, Uint8Array>, packet: Uint8Array): Uint8Array | undefined {
  const pid = pidAt(packet, 0);
  const payload = payloadAt(packet, 0);
  const before = partial.get(pid);
  const isFirst = startsUnit(packet, 0);
  if (!isFirst && !before) return undefined;
  const section = joinBytes(before && !isFirst ? [before, payload] : [payload.subarray(1 + payload[0])]);
  const length = 3 + lengthAt(section, 1);
  partial.set(pid, section);
  if (section.length < length) return undefined;
  partial.delete(pid);
  return section.subarray(0, length - CRC_BYTES);
}

function listedStreams(peek: Peek, { first, pitch }: Grid): VideoStream[] {
  const partial = new Map<number, Uint8Array>();
  const found = new Map<number, VideoStream[]>();
  let programs: number[] = [];
  for (let at = first; at < MOST_SEARCHED; at += pitch) {
    const packet = peek(at, PACKET_BYTES);
    if (packet.length < PACKET_BYTES) break;
    const pid = pidAt(packet, 0);
    if (packet[0] !== SYNC || isMarkedBad(packet, 0)) continue;
    if (pid !== PROGRAMS_PID && !programs.includes(pid)) continue;
    const section = gather(partial, packet);
    if (pid === PROGRAMS_PID && section?.[0] === Table.programs) programs = programsIn(section);
    if (pid !== PROGRAMS_PID && section?.[0] === Table.streams) found.set(pid, streamsIn(section));
    if (programs.length > 0 && programs.every((program) => found.has(program))) break;
  }
  return programs.flatMap((program) => found.get(program) ?? []);
}

function carriesJpeg(peek: Peek, { first, pitch }: Grid, pid: number): boolean {
  for (let at = first; at < MOST_SEARCHED; at += pitch) {
    const packet = peek(at, PACKET_BYTES);
    if (packet.length < PACKET_BYTES) break;
    if (pidAt(packet, 0) === pid && startsUnit(packet, 0)) return startsJpeg(dataOf(payloadAt(packet, 0)));
  }
  return false;
}

/** Private data is looked into only where there is no other video, since the wait for it holds up a pipe. */
export function videoStreamsOf(peek: Peek, grid: Grid): VideoStream[] {
  const listed = listedStreams(peek, grid);
  const declared = listed.filter(({ tag }) => tag !== PRIVATE);
  if (declared.length > 0) return declared;
  return listed.slice(0, MOST_PRIVATE).filter(({ pid }) => carriesJpeg(peek, grid, pid));
}
