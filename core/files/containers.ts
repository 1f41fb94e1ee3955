/** The ways that frames follow one another in a file or a pipe. Each is read through `Peek`, so one parser serves both. */
import { FRAMINGS, type Framing } from '../codecs/framing';
import { Quantization } from '../color/colorimetry';
import { Failure } from '../model/failure';
import { storageOf } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { findFormat, formatOf } from '../formats/table';
import { checkFrameBytes, checkSize, MAX_FRAME_BYTES } from '../model/limits';
import { grouped, viewOf } from '../common/numbers';
import type { Reading } from '../model/reading';
import { Field } from '../model/v4l2-names';

/** Gives at least `least` bytes from an offset unless the data ends first, and up to `most` if they are at hand. */
export type Peek = (offset: number, least: number, most?: number) => Uint8Array;

/** Where a frame's memory planes are, and where the next frame starts. They may reach past the end of the data. */
export interface Cut {
  readonly planes: readonly { readonly offset: number; readonly length: number }[];
  readonly end: number;
}

export interface Container {
  readonly start: number;
  /** Present when every frame takes this many bytes. */
  readonly step?: number;
  /** Undefined at the end of the data. */
  cut(peek: Peek, at: number): Cut | undefined;
}

export const textOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes);
export const startsWith = (head: Uint8Array, magic: string): boolean =>
  textOf(head.subarray(0, magic.length)) === magic;

function single(offset: number, length: number): Cut {
  checkFrameBytes(length);
  return { planes: [{ offset, length }], end: offset + length };
}

const damaged = (what: string, at: number): Failure =>
  new Failure(
    'file-damaged',
    `${what} at byte ${grouped(at)}`,
    'the frames before it are whole; capture the rest again',
  );

export const fixedContainer = (start: number, step: number): Container => ({
  start,
  step,
  cut: (peek, at) => (peek(at, 1).length ? single(at, step) : undefined),
});

const FIRST_WINDOW = 2 ** 17;

function framedContainer(reading: Reading, framing: Framing = () => Infinity): Container {
  let window = FIRST_WINDOW;
  return {
    start: reading.skip ?? 0,
    cut(peek, at) {
      for (let least = 1; ;) {
        const data = peek(at, least, Math.min(MAX_FRAME_BYTES + 1, Math.max(window, 2 * least)));
        const length = Math.max(1, framing(data, reading));
        if (data.length === 0) return undefined;
        if (length < data.length || data.length < least) {
          window = Math.max(4096, Math.ceil(1.5 * Math.min(length, data.length)));
          return single(at, Math.min(length, data.length));
        }
        checkFrameBytes((least = data.length + 1));
      }
    },
  };
}

/** For data with no header of its own. */
export function bareContainer(reading: Reading): Container {
  const format = formatOf(reading.format);
  const storage = storageOf(format);
  const step = reading.frameBytes ?? (storage && layoutOf(storage, reading).bytes);
  if (step) return fixedContainer(reading.skip ?? 0, step);
  return framedContainer(reading, format.kind === 'coded' ? FRAMINGS[format.codec] : undefined);
}

export const HDR_MAGIC = 'rdhV';
const MOST_PLANES = 8;

/** `v4l2-ctl --stream-to-hdr`. The number of planes is not stored: they go on until the next magic. */
export const hdrContainer: Container = {
  start: 0,
  cut(peek, at) {
    if (peek(at, 8).length < 8) return undefined;
    if (!startsWith(peek(at, 4), HDR_MAGIC)) throw damaged('A frame header is missing', at);
    const planes = [];
    let end = at + 4;
    for (let next = peek(end, 4); next.length >= 4 && !startsWith(next, HDR_MAGIC); next = peek(end, 4)) {
      const length = viewOf(next).getUint32(0);
      if (planes.push({ offset: end + 4, length }) > MOST_PLANES || end + length - at > MAX_FRAME_BYTES)
        throw damaged("A plane's length cannot be right", end);
      end += 4 + length;
    }
    return { planes, end };
  },
};

export interface Described {
  readonly container: Container;
  readonly claim: Reading;
  readonly fps?: number;
}

const LONGEST_LINE = 1024;

function lineAt(peek: Peek, at: number): string | undefined {
  for (let least = 1; least <= LONGEST_LINE; least++) {
    const bytes = peek(at, least, LONGEST_LINE);
    if (bytes.includes(10)) return textOf(bytes.subarray(0, bytes.indexOf(10)));
    if (bytes.length < least) return undefined;
    least = bytes.length;
  }
  throw damaged('A Y4M header does not end', at);
}

function y4mFormat(tag: string): string {
  const [, kind, bits] = /^(mono|4\d\d)(?:p?(\d+)|jpeg|mpeg2|paldv)?$/.exec(tag) ?? [];
  const grey = bits ? `Y${bits} ` : 'GREY';
  const format =
    kind === 'mono'
      ? grey
      : bits
        ? `yuv${kind}p${bits}le`
        : ({ 420: 'YU12', 422: '422P', 411: '411P' }[kind] ?? `yuv${kind}p`);
  if (findFormat(format)) return format;
  throw new Failure(
    'unknown-format',
    `The Y4M colour format "${tag}" is not one that Planescope reads`,
    'convert it to 8, 10, 12 or 16 bits without alpha',
  );
}

function describeY4m(peek: Peek): Described {
  const header = lineAt(peek, 0);
  if (!header)
    throw new Failure('file-too-short', 'The Y4M file ends inside its header', 'check that it was copied whole');
  const tag = (name: string): string | undefined =>
    header
      .split(' ')
      .slice(1)
      .find((word) => word.startsWith(name))
      ?.slice(name.length);
  const [top, bottom] = (tag('F') ?? '').split(':').map(Number);
  const claim = {
    format: y4mFormat(tag('C') ?? '420'),
    width: Number(tag('W')),
    height: Number(tag('H')),
    field: { t: Field.interlacedTb, b: Field.interlacedBt }[tag('I') ?? ''],
    quantization: { FULL: Quantization.full, LIMITED: Quantization.limited }[tag('XCOLORRANGE=') ?? ''],
  };
  checkSize(claim.width, claim.height);
  const { step = 0 } = bareContainer(claim);
  const cut: Container['cut'] = (read, at) => {
    const line = lineAt(read, at);
    if (line !== undefined && !line.startsWith('FRAME')) throw damaged('A FRAME header is missing', at);
    return line === undefined ? undefined : single(at + line.length + 1, step);
  };
  return { claim, fps: top > 0 && bottom > 0 ? top / bottom : undefined, container: { start: header.length + 1, cut } };
}

/** VP8 and VP9 frames do not show where they end, so files of them come in IVF. */
function describeIvf(peek: Peek): Described {
  const header = peek(0, 32);
  if (header.length < 32)
    throw new Failure('file-too-short', 'The IVF file ends inside its header', 'check that it was copied whole');
  const view = viewOf(header);
  const cut: Container['cut'] = (read, at) =>
    read(at, 12).length < 12 ? undefined : single(at + 12, viewOf(read(at, 12)).getUint32(0, true));
  const fps = view.getUint32(16, true) / view.getUint32(20, true);
  const claim = { format: textOf(header.subarray(8, 12)), width: 0, height: 0 };
  return {
    claim,
    fps: fps > 0 && fps <= 480 ? fps : undefined,
    container: { start: Math.max(32, view.getUint16(6, true)), cut },
  };
}

/** For data whose header says what it holds. */
export function describe(peek: Peek): Described | undefined {
  const head = peek(0, 10);
  if (startsWith(head, 'YUV4MPEG2 ')) return describeY4m(peek);
  return startsWith(head, 'DKIF\0\0') ? describeIvf(peek) : undefined;
}
