/** As much of each video codec's syntax as it takes to split a stream, find its key frames and label its bytes. */
import { hex, joinBytes } from '../../common/numbers';
import { BitReader } from '../bits';
import type { Role } from '../codec';
import { readRecoveryCount } from './h264-headers';
import { bareUnits, obus, startCodedUnits, withStartCodes, type Unit } from './units';

/** What one unit is. A frame runs from a unit that `opens` one, to the next such after it has its `picture`. */
export interface Meaning extends Pick<Role, 'start' | 'leading' | 'closed'> {
  readonly name: string;
  readonly opens?: boolean;
  readonly picture?: boolean;
  readonly isSetup?: boolean;
  /** It says that decoding can start with the next picture. */
  readonly isRecoveryPoint?: boolean;
}

export interface Syntax {
  units(data: Uint8Array): Iterable<Unit>;
  meaning(data: Uint8Array, unit: Unit): Meaning;
  /** Turns a frame into what decoders read, where that differs. */
  prepare?(data: Uint8Array): Uint8Array;
}

const startIf = (isKey: boolean): Role['start'] => (isKey ? 'key' : undefined);
const whole = (data: Uint8Array): Unit[] => (data.length ? [{ offset: 0, start: 0, end: data.length }] : []);
const frame = (isKey: boolean, picture = true): Meaning => ({
  name: isKey ? 'Key frame' : 'Predicted frame',
  opens: true,
  picture,
  start: startIf(isKey),
});

const H264_NAMES: Partial<Record<number, string>> = {
  1: 'slice',
  5: 'IDR slice',
  6: 'SEI',
  7: 'SPS',
  8: 'PPS',
  9: 'access unit delimiter',
  12: 'filler',
  14: 'MVC prefix',
  15: 'subset SPS',
  20: 'MVC slice',
};

function h264Meaning(data: Uint8Array, { start, end }: Unit): Meaning {
  const type = data[start] & 31;
  const name = `NAL ${type}, ${H264_NAMES[type] ?? 'other'}`;
  if (type === 6)
    return { name, opens: true, isRecoveryPoint: readRecoveryCount(data.subarray(start, end)) !== undefined };
  if (type !== 1 && type !== 5) return { name, opens: type >= 7 && type <= 9, isSetup: type === 7 || type === 8 };
  const isFirst = data[start + 1] >= 0x80;
  // After first_mb_in_slice = 0, these are the codes of slice types 2 and 7.
  const isIntra = data[start + 1] >> 4 === 0b1011 || data[start + 1] === 0b10001000;
  return { name, opens: isFirst, picture: isFirst, start: type === 5 ? 'key' : isIntra ? 'entry' : undefined };
}

const HEVC_NAMES: Partial<Record<number, string>> = {
  19: 'IDR slice',
  20: 'IDR slice',
  21: 'CRA slice',
  32: 'VPS',
  33: 'SPS',
  34: 'PPS',
  35: 'access unit delimiter',
  39: 'SEI',
  40: 'SEI',
};

function hevcMeaning(data: Uint8Array, { start }: Unit): Meaning {
  const type = (data[start] >> 1) & 63;
  const name = `NAL ${type}, ${HEVC_NAMES[type] ?? (type < 32 ? 'slice' : 'other')}`;
  if (type >= 32) return { name, opens: type <= 35 || type === 39, isSetup: type <= 34 };
  const isFirst = data[start + 2] >= 0x80;
  return {
    name,
    opens: isFirst,
    picture: isFirst,
    start: startIf(type >= 16 && type <= 23),
    leading: type === 8 || type === 9,
  };
}

/** A frame may be cut off before the code's last byte. */
const other = (code?: number): string => (code === undefined ? 'Start code' : `Start code ${hex(code, 2)}`);

function mpeg2Meaning(data: Uint8Array, { start }: Unit): Meaning {
  const code = data[start];
  const kind = (data[start + 2] >> 3) & 7;
  if (code === 0)
    return {
      name: `${'?IPB'[kind] ?? '?'} picture`,
      opens: true,
      picture: true,
      start: startIf(kind === 1),
      leading: kind === 3,
    };
  if (code === 0xb3) return { name: 'Sequence header', opens: true, isSetup: true };
  if (code === 0xb5) return { name: 'Extension', isSetup: data[start + 1] >> 4 === 1 };
  if (code === 0xb8) return { name: 'Group of pictures', opens: true, closed: (data[start + 4] & 0x40) !== 0 };
  return { name: code < 0xb0 ? 'Slice' : other(code) };
}

function mpeg4Meaning(data: Uint8Array, { start }: Unit): Meaning {
  const code = data[start];
  const kind = data[start + 1] >> 6;
  if (code === 0xb6)
    return {
      name: `${'IPBS'[kind]} picture`,
      opens: true,
      picture: true,
      start: startIf(kind === 0),
      leading: kind === 2,
    };
  const isSetup = code < 0x30 || code === 0xb0 || code === 0xb5;
  return { name: isSetup ? 'Stream header' : other(code), opens: isSetup || code === 0xb3, isSetup };
}

function vc1Meaning(data: Uint8Array, { start }: Unit): Meaning {
  const code = data[start];
  if (code === 0x0e) return { name: 'Entry point', opens: true, start: 'entry' };
  if (code === 0x0f) return { name: 'Sequence header', opens: true, isSetup: true };
  return code === 0x0d ? { name: 'Frame', opens: true, picture: true } : { name: other(code) };
}

/** H.263's start code is 00 00 followed by the bits 100000, or in Sorenson's variant 10000x. */
function* h263Units(data: Uint8Array, mask: number): Generator<Unit> {
  let offset = -1;
  for (let at = data.indexOf(0); at >= 0; at = data.indexOf(0, at + 1)) {
    if (data[at + 1] !== 0 || (data[at + 2] & mask) !== 0x80) continue;
    if (offset >= 0) yield { offset, start: offset, end: at };
    offset = at;
  }
  if (offset >= 0) yield { offset, start: offset, end: data.length };
}

function h263Meaning(data: Uint8Array, { start }: Unit): Meaning {
  const bits = new BitReader(data, start);
  bits.position += 35;
  if (bits.read(3) !== 7) return frame(bits.read(1) === 0);
  if (bits.read(3) === 1) bits.position += 18;
  return frame(bits.read(3) === 0);
}

function sparkMeaning(data: Uint8Array, { start }: Unit): Meaning {
  const bits = new BitReader(data, start);
  bits.position += 30;
  const size = bits.read(3);
  bits.position += [16, 32][size] ?? 0;
  return frame(bits.read(2) === 0);
}

function vp9Meaning(data: Uint8Array): Meaning {
  const bits = new BitReader(data);
  bits.position = (data[0] & 0x30) === 0x30 ? 5 : 4;
  return frame(bits.read(2) === 0);
}

function av1Meaning(data: Uint8Array, { offset, start }: Unit): Meaning {
  const type = (data[offset] >> 3) & 15;
  if (type === 3 || type === 6) return frame(data[start] >> 4 === 1);
  return {
    name: ['', 'Sequence header', 'Temporal delimiter', '', 'Tile group', 'Metadata'][type] || `OBU ${type}`,
    isSetup: type === 1,
  };
}

const anywhere: Syntax = { units: whole, meaning: () => ({ name: 'Data', picture: true, start: 'entry' }) };

export const SYNTAXES: Readonly<Record<string, Syntax>> = {
  h264: { units: startCodedUnits, meaning: h264Meaning },
  avc1: { units: bareUnits, meaning: h264Meaning, prepare: (data) => withStartCodes(data, bareUnits(data)) },
  hevc: { units: startCodedUnits, meaning: hevcMeaning },
  mpeg2: { units: startCodedUnits, meaning: mpeg2Meaning },
  mpeg4: { units: startCodedUnits, meaning: mpeg4Meaning },
  vc1: { units: startCodedUnits, meaning: vc1Meaning },
  h263: { units: (data) => h263Units(data, 0xfc), meaning: h263Meaning },
  spark: { units: (data) => h263Units(data, 0xf8), meaning: sparkMeaning },
  vp8: { units: whole, meaning: (data) => frame((data[0] & 1) === 0, (data[0] & 0x10) !== 0) },
  vp9: { units: whole, meaning: vp9Meaning },
  av1: { units: obus, meaning: av1Meaning },
  dv: { units: whole, meaning: () => frame(true) },
  mpeg: anywhere,
  rcv: anywhere,
};

export function roleIn(syntax: Syntax, data: Uint8Array): Role {
  const units = Array.from(syntax.units(data), (unit) => ({
    bytes: data.subarray(unit.offset, unit.end),
    ...syntax.meaning(data, unit),
  }));
  const setup = units.filter((unit) => unit.isSetup).map((unit) => unit.bytes);
  const start = units.find((unit) => unit.start)?.start;
  const hidden = !units.some((unit) => unit.picture);
  const isGradual = !start && !hidden && units.some((unit) => unit.isRecoveryPoint);
  return {
    start: isGradual ? 'entry' : start,
    isGradual,
    closed: units.some((unit) => unit.closed),
    leading: units.find((unit) => unit.picture)?.leading,
    hidden,
    setup: setup.length ? joinBytes(setup) : undefined,
  };
}
