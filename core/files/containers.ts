/** The ways that frames follow one another in a file or a pipe. Each is read through `Peek`, so one parser serves both. */
import { FRAMINGS, jpegPixels, type Framing } from '../codecs/framing';
import { endsJpeg, startsJpeg, unpaddedLength } from '../codecs/jpeg/segments';
import { Failure } from '../model/failure';
import { storageOf } from '../formats/format';
import { layoutOf } from '../formats/layout';
import { formatOf } from '../formats/table';
import { checkFrameBytes, MAX_FRAME_BYTES } from '../model/limits';
import { byteSize, clamp, grouped } from '../common/numbers';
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
  /** Where the frames end, if a trailer follows them. */
  readonly end?: number;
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

export const fixedContainer = (start: number, step: number, end?: number): Container => ({
  start,
  step,
  end,
  cut: (peek, at) => (at < (end ?? Infinity) && peek(at, 1).length ? single(at, step) : undefined),
});

const FIRST_WINDOW = 2 ** 17;
/** Few steps leave little for the garbage collector. */
const GROWTH = 8;
/** All of a frame is held while its end is sought. An 8K frame of 4:2:0 is smaller even when uncompressed. */
export const LONGEST_SEARCHED_FRAME = 2 ** 26;
/** A photograph may be larger, if its header says so. Noise at the highest quality takes about 4 bytes a pixel. */
export const LONGEST_JPEG = { bytes: 2 ** 28, bytesPerPixel: 5 };
/** Up to this, a pipe's frame is searched after each piece, so that it is shown at once. */
const EAGERLY_SEARCHED = 2 ** 23;

function longestFrame(data: Uint8Array): number {
  const ofJpeg = startsJpeg(data) ? LONGEST_JPEG.bytesPerPixel * jpegPixels(data.subarray(0, EAGERLY_SEARCHED)) : 0;
  return clamp(ofJpeg, LONGEST_SEARCHED_FRAME, LONGEST_JPEG.bytes);
}

const endless = (at: number, limit: number): Failure =>
  new Failure(
    'too-large',
    `The compressed frame at byte ${grouped(at)} does not end within the limit of ${byteSize(limit)}`,
    'check the format, or cut off what a crash left after the last frame',
  );

function framedContainer(reading: Reading, framing: Framing): Container {
  let window = FIRST_WINDOW;
  /** A pipe gives a frame in many pieces, and asks again after each. */
  let searched = { at: -1, length: 0, longest: LONGEST_SEARCHED_FRAME };
  const start = reading.skip ?? 0;
  let zerosAt: number | undefined;

  /** A crash leaves zeros after the last frame, which is then still given. */
  function beforeZeros(data: Uint8Array, at: number, limit: number): Cut {
    const length = unpaddedLength(data);
    const isFrame = at > start || endsJpeg(data.subarray(0, length));
    if (!isFrame || length === 0 || length > limit / 2) throw endless(at, limit);
    zerosAt = at + length;
    return single(at, length);
  }

  return {
    start,
    cut(peek, at) {
      if (at === zerosAt) throw damaged('The data turns to zeros', at);
      if (searched.at !== at) searched = { at, length: 0, longest: LONGEST_SEARCHED_FRAME };
      for (;;) {
        const { length: before, longest } = searched;
        const least = Math.min(longest + 1, before < EAGERLY_SEARCHED ? before + 1 : Math.ceil(1.5 * before));
        const wanted = Math.max(window, GROWTH * before);
        const data = peek(at, least, wanted < longest ? wanted : longest + 1);
        if (data.length === 0) return undefined;
        const length = Math.max(1, framing(data, reading, before));
        if (length < data.length || data.length < least) {
          window = Math.max(4096, Math.ceil(1.5 * Math.min(length, data.length)));
          searched.at = -1;
          return single(at, Math.min(length, data.length));
        }
        const allowed = data.length < EAGERLY_SEARCHED ? longest : longestFrame(data);
        if (data.length > allowed) return beforeZeros(data, at, allowed);
        searched = { at, length: data.length, longest: allowed };
      }
    },
  };
}

/** For a codec that gives no sign of its frames' ends: all of the data is one frame. */
const wholeContainer = (start: number): Container => ({
  start,
  cut(peek, at) {
    if (peek(at + MAX_FRAME_BYTES, 1).length > 0) throw endless(at, MAX_FRAME_BYTES);
    const { length } = peek(at, MAX_FRAME_BYTES);
    return length > 0 ? single(at, length) : undefined;
  },
});

/** For data with no header of its own. */
export function bareContainer(reading: Reading): Container {
  const format = formatOf(reading.format);
  const storage = storageOf(format);
  const step = reading.frameBytes ?? (storage && layoutOf(storage, reading).bytes);
  if (step) return fixedContainer(reading.skip ?? 0, step);
  const framing = format.kind === 'coded' ? FRAMINGS[format.codec] : undefined;
  return framing ? framedContainer(reading, framing) : wholeContainer(reading.skip ?? 0);
}
