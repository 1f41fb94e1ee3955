/** The headers of a NUT file: what each byte that starts a frame stands for, and the streams. */
import { Encoding, Quantization } from '../../../color/colorimetry';
import { times } from '../../../common/numbers';
import type { Colorimetry } from '../../../model/reading';
import { textOf, type Peek } from '../../containers';
import { isMarkedBottomUp } from '../bitmap-header';
import { recordAt } from '../bytes';
import { badHeader, MOST_TRACKS, unsupportedVideo, type Coding } from '../track';
import { CHECKSUM_BYTES, NutReader, PACKET_MARK, packetAt } from './reader';

export interface FrameCode {
  readonly flags: number;
  readonly stream: number;
  readonly ticksAdded: number;
  readonly sizeUnit: number;
  readonly sizeAdded: number;
  readonly reserved: number;
  readonly prefix: number;
}

export interface MainHeader {
  readonly streamCount: number;
  /** A frame of over twice this length must have a checksum. */
  readonly maxDistance: number;
  readonly timeBases: readonly (readonly [number, number])[];
  readonly codes: readonly FrameCode[];
  /** Common starts of frames, which are left out of the frames themselves. */
  readonly prefixes: readonly (Uint8Array | undefined)[];
}

export interface NutStream {
  readonly id: number;
  readonly timeBase: readonly [number, number];
  /** A frame may give only this many low bits of its time. */
  readonly timeBits: number;
  /** A frame whose time is further than this from the last must have a checksum. */
  readonly maxTicksApart: number;
  readonly coding: Coding;
}

const FILE_ID_BYTES = 25;
const VERSION = 3;
const VIDEO_CLASS = 0;
const MOST_FIELDS = 64;
const MOST_PREFIXES = 128;
const LARGEST_DISTANCE = 2 ** 16;

const COLORSPACES: Partial<Record<number, Colorimetry>> = {
  1: { ycbcrEnc: Encoding.bt601, quantization: Quantization.limited },
  2: { ycbcrEnc: Encoding.bt709, quantization: Quantization.limited },
  17: { ycbcrEnc: Encoding.bt601, quantization: Quantization.full },
  18: { ycbcrEnc: Encoding.bt709, quantization: Quantization.full },
};

/** Each row gives some of its fields, keeps others from the row before, and stands for a run of codes. */
function frameCodesIn(reader: NutReader): FrameCode[] {
  const codes: FrameCode[] = [];
  let row: FrameCode = { flags: 0, stream: 0, ticksAdded: 0, sizeUnit: 1, sizeAdded: 0, reserved: 0, prefix: 0 };
  while (codes.length < 256) {
    const flags = reader.unsigned();
    const fields = reader.unsigned();
    const ticksAdded = fields > 0 ? reader.signed() : row.ticksAdded;
    const rest = times(Math.min(MOST_FIELDS, Math.max(0, fields - 1)), () => reader.unsigned());
    const [sizeUnit = row.sizeUnit, stream = row.stream, sizeAdded = 0, reserved = 0] = rest;
    const count = rest.at(4) ?? sizeUnit - sizeAdded;
    row = { flags, stream, ticksAdded, sizeUnit, sizeAdded, reserved, prefix: rest.at(6) ?? row.prefix };
    if (reader.isOverrun || count < 0) throw badHeader("The NUT header's table of frame codes cannot be right");
    for (let index = 0; index < count && codes.length < 256; index++) {
      if (codes.length === PACKET_MARK) codes.push(row);
      codes.push({ ...row, sizeAdded: sizeAdded + index });
    }
  }
  return codes;
}

function mainHeaderIn(reader: NutReader): MainHeader {
  const version = reader.unsigned();
  if (version > VERSION) throw unsupportedVideo(`The NUT file is of the experimental version ${version}`);
  const streamCount = reader.unsigned();
  const maxDistance = Math.min(LARGEST_DISTANCE, reader.unsigned());
  const baseCount = reader.unsigned();
  if (streamCount > MOST_TRACKS || baseCount > MOST_TRACKS)
    throw badHeader(`The NUT header claims more than ${MOST_TRACKS} streams`);
  const timeBases = times(baseCount, () => [reader.unsigned(), reader.unsigned()] as const);
  if (timeBases.flat().includes(0)) throw badHeader('The NUT header has a clock that does not run');
  const codes = frameCodesIn(reader);
  const prefixes = times(Math.min(MOST_PREFIXES, reader.unsigned()), () => reader.counted());
  return { streamCount, maxDistance, timeBases, codes, prefixes: [undefined, ...prefixes] };
}

function streamIn(reader: NutReader, main: MainHeader): NutStream[] {
  const id = reader.unsigned();
  if (reader.unsigned() !== VIDEO_CLASS) return [];
  const tag = textOf(reader.counted().subarray(0, 4));
  const timeBase = main.timeBases.at(reader.unsigned());
  const [timeBits, maxTicksApart] = times(4, () => reader.unsigned());
  const setup = reader.counted();
  const width = reader.unsigned();
  const height = reader.unsigned();
  if (!timeBase || timeBits > 48 || reader.isOverrun) throw badHeader("The NUT video stream's header cannot be right");
  reader.unsigned(); // The width of a pixel,
  reader.unsigned(); // and its height.
  const coding = {
    tag,
    width,
    height,
    setup,
    color: COLORSPACES[reader.unsigned()],
    isBottomUp: isMarkedBottomUp(setup),
  };
  return [{ id, timeBase, timeBits, maxTicksApart, coding }];
}

export function readNutHeader(peek: Peek): { main: MainHeader; streams: NutStream[]; end: number } {
  let end = FILE_ID_BYTES;
  function next(kind: string): NutReader {
    let packet = packetAt(peek, end);
    for (let count = 0; packet?.kind === 'other' && count < MOST_TRACKS; count++) packet = packetAt(peek, packet.end);
    if (packet?.kind !== kind) throw badHeader(`The NUT file's ${kind} header is missing or damaged`);
    end = packet.end;
    return new NutReader(recordAt(peek, packet.start, packet.end - CHECKSUM_BYTES));
  }
  const main = mainHeaderIn(next('main'));
  const streams = times(main.streamCount, () => streamIn(next('stream'), main)).flat();
  return { main, streams, end };
}
