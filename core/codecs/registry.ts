/** Which decoder reads a reading's frames. */
import { formatOf } from '../formats/table';
import type { Frame } from '../model/frame';
import type { Reading } from '../model/reading';
import { Field } from '../model/v4l2-names';
import { stateless, undecodable, type BuiltinCodec, type Role, type StreamDecoder } from './codec';
import { fieldWeaver } from './field-pairs';
import { fixedRateDecoder, ROW_CODES } from './fixed-rate';
import { FWHT } from './fwht';
import { decodeJpeg } from './jpeg/decode';
import { H264Links } from './references/h264-links';
import { PlainLinks, type LinkReader } from './references/links';
import { ReferenceWatch } from './references/watch';
import { ASPEED } from './vendor/aspeed';
import { CPIA } from './vendor/cpia';
import { HEXTILE } from './vendor/hextile';
import { mt21 } from './vendor/mt21';
import { ov511 } from './vendor/ov511';
import { mr97310a, pac207, sn9c10x, sn9c2028, sq905c } from './vendor/predictive';
import { pwc } from './vendor/pwc';
import { s5c } from './vendor/s5c';
import { se401 } from './vendor/se401';
import { TM6000 } from './vendor/tm6000';
import { ubwc } from './vendor/ubwc';
import { roleIn, SYNTAXES } from './video/syntax';

const INDEPENDENT = { sn9c10x, sn9c2028, mr97310a, pac207, sq905c, se401, s5c, pwc, ov511, mt21, ubwc };

export const BUILTIN_CODECS: Readonly<Partial<Record<string, BuiltinCodec>>> = {
  ...Object.fromEntries(Object.entries(INDEPENDENT).map(([name, decode]) => [name, stateless(decode)])),
  ...Object.fromEntries(
    Object.entries(ROW_CODES).map(([name, code]) => [name, { create: () => fixedRateDecoder(code) }]),
  ),
  jpeg: stateless((frame, reading) => decodeJpeg(frame.data, reading)),
  fields: { create: fieldWeaver, isKey: () => false, history: 1 },
  cpia: CPIA,
  tm6000: TM6000,
  hextile: HEXTILE,
  aspeed: ASPEED,
  fwht: FWHT,
};

/** Undefined for frames that are pictures as they stand. */
export function codecNameOf(reading: Reading): string | undefined {
  const format = formatOf(reading.format);
  if (format.kind === 'coded') return format.codec;
  return reading.field === Field.alternate && reading.fieldView && reading.fieldView !== 'bob' ? 'fields' : undefined;
}

/** Opens the decoders that need a browser or a child process. */
export type OpenExternal = (codec: string, format: string) => StreamDecoder;

export interface Codec {
  open(): StreamDecoder;
  roleOf(frame: Frame, reading: Reading): Role;
  /** Decoding may start at any frame, and gives what it can. */
  readonly isForgiving: boolean;
  readonly history: number;
}

function builtin(codec: BuiltinCodec, isForgiving: boolean): Codec {
  return {
    open() {
      const decode = codec.create();
      return {
        feed: (frame, reading) => Promise.resolve([decode(frame, reading)]),
        finish: () => Promise.resolve([]),
        close: () => undefined,
      };
    },
    roleOf(frame, reading) {
      try {
        return { start: (codec.isKey?.(frame, reading) ?? true) ? 'key' : undefined };
      } catch {
        return {};
      }
    },
    isForgiving,
    history: codec.isKey ? (codec.history ?? Infinity) : 0,
  };
}

function linksFor(name: string): LinkReader {
  if (name === 'h264' || name === 'avc1') return new H264Links(SYNTAXES[name]);
  return new PlainLinks(name === 'hevc');
}

/** Its pictures say when they lack a reference. */
function watched(codec: Codec, name: string): Codec {
  const roleOf: Codec['roleOf'] = (frame, reading) => codec.roleOf(frame, reading);
  return { ...codec, open: () => new ReferenceWatch(codec.open(), linksFor(name), roleOf) };
}

export function codecFor(reading: Reading, openExternal: OpenExternal): Codec {
  const format = formatOf(reading.format);
  const name = codecNameOf(reading) ?? '';
  const own = BUILTIN_CODECS[name];
  if (own === FWHT) return watched(builtin(own, false), name);
  if (own) return builtin(own, true);
  if (format.kind === 'raw' || format.decoder === 'none') {
    const why = format.note?.replace(/\.$/, '') ?? '';
    throw undecodable(
      `${format.id} cannot be decoded. ${why}`,
      'its bytes can still be recorded, exported as raw, or read as GREY',
    );
  }
  const open = (): StreamDecoder => openExternal(name, format.id);
  if (format.decoder === 'libv4lconvert')
    return { open, roleOf: () => ({ start: 'key' }), isForgiving: true, history: 0 };
  const roleOf = (frame: Frame): Role => roleIn(SYNTAXES[name], frame.data);
  return watched({ open, roleOf, isForgiving: false, history: Infinity }, name);
}

/** Its frames depend on those before them. */
export function needsEveryFrame(reading: Reading): boolean {
  const name = codecNameOf(reading) ?? '';
  return name in SYNTAXES || BUILTIN_CODECS[name]?.isKey !== undefined;
}
