/** The ways that frames follow one another in a file or a pipe. Each is read through `Peek`, so one parser serves both. */
import { FRAMINGS, type Framing } from '../codecs/framing';
import { Failure } from '../model/failure';
import { storageOf } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { formatOf } from '../formats/table';
import { checkFrameBytes, MAX_FRAME_BYTES } from '../model/limits';
import { byteSize, grouped } from '../common/numbers';
import type { Reading } from '../model/reading';

/** Gives at least `least` bytes from an offset unless the data ends first, and up to `most` if they are at hand. */
export type Peek = (offset: number, least: number, most?: number) => Uint8Array;

/** Where a frame's memory planes are, and where the next frame starts. They may reach past the end of the data. */
export interface Cut {
  readonly planes: readonly { readonly offset: number; readonly length: number }[];
  readonly end: number;
}

export interface Container {
  readonly start: number;
  /** Where the first frame's own bytes begin, if a header comes before each. */
  readonly payloadStart?: number;
  /** Present when every frame takes this many bytes. */
  readonly step?: number;
  /** Undefined at the end of the data. */
  cut(peek: Peek, at: number): Cut | undefined;
}

export const peekInto =
  (bytes: Uint8Array): Peek =>
  (offset, least, most = least) =>
    bytes.subarray(offset, offset + most);

export const textOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes);
export const startsWith = (head: Uint8Array, magic: string): boolean =>
  textOf(head.subarray(0, magic.length)) === magic;

export function single(offset: number, length: number): Cut {
  checkFrameBytes(length);
  return { planes: [{ offset, length }], end: offset + length };
}

export const damaged = (what: string, at: number): Failure =>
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
/** All of a frame is held while its end is sought. */
export const LONGEST_SEARCHED_FRAME = 2 ** 28;

const endless = (at: number): Failure =>
  new Failure(
    'too-large',
    `The compressed frame at byte ${grouped(at)} does not end within the limit of ${byteSize(LONGEST_SEARCHED_FRAME)}`,
    'check the format, or cut off what a crash left after the last frame',
  );

/** With no `framing`, all of the data is one frame. */
function framedContainer(reading: Reading, framing?: Framing): Container {
  const longest = framing ? LONGEST_SEARCHED_FRAME : MAX_FRAME_BYTES;
  let window = FIRST_WINDOW;
  /** A pipe gives a frame in many pieces, and asks again after each. */
  let searched = { at: -1, length: 0 };
  return {
    start: reading.skip ?? 0,
    cut(peek, at) {
      for (let least = 1; ;) {
        const data = peek(at, least, Math.min(longest + 1, Math.max(window, 2 * least)));
        const length = Math.max(1, framing?.(data, reading, searched.at === at ? searched.length : 0) ?? Infinity);
        if (data.length === 0) return undefined;
        if (length < data.length || data.length < least) {
          window = Math.max(4096, Math.ceil(1.5 * Math.min(length, data.length)));
          return single(at, Math.min(length, data.length));
        }
        searched = { at, length: data.length };
        least = data.length + 1;
        if (framing && least > longest + 1) throw endless(at);
        checkFrameBytes(least);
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
