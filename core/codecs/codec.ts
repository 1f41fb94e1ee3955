/** What every decoder of compressed frames offers, and the pieces that they share. */
import type { Decoded } from '../decode/picture';
import { Failure } from '../model/failure';
import { finding } from '../model/finding';
import type { Rect } from '../formats/byte-map';
import type { Frame } from '../model/frame';
import { checkSize } from '../model/limits';
import { grouped } from '../common/numbers';
import type { Reading } from '../model/reading';

/** The result's bytes may be reused by the next call. */
export type Decode = (frame: Frame, reading: Reading) => Decoded;

/** What a frame means to those around it. */
export interface Role {
  /** Decoding can start here. After an `entry`, some pictures may be lost without trace. */
  readonly start?: 'key' | 'entry';
  /** An entry that is no intra picture: the frames from here on build the picture up, a strip at a time. */
  readonly isGradual?: boolean;
  /** A key frame whose leading pictures need nothing before it. */
  readonly closed?: boolean;
  /** Straight after a key frame, this picture is shown before it and needs earlier ones. */
  readonly leading?: boolean;
  /** In a container, when it is shown. With `open`, the frames that are shown earlier are its leading ones. */
  readonly time?: number;
  readonly open?: boolean;
  /** It holds headers, or a picture that is never shown. */
  readonly hidden?: boolean;
  /** Parameter sets that later frames rely on. */
  readonly setup?: Uint8Array;
}

export interface BuiltinCodec {
  create(): Decode;
  /** Present when frames depend on earlier ones. */
  isKey?(frame: Frame, reading: Reading): boolean;
  /** No frame depends on one further back than this. */
  readonly history?: number;
}

export const stateless = (decode: Decode): BuiltinCodec => ({ create: () => decode });

/** What a video decoder tells of a picture. */
export interface DecoderReport {
  /** Undefined where it does not know. */
  readonly isKey?: boolean;
  /** Parts of it could not be decoded, and were painted over. */
  readonly isCorrupt?: boolean;
  /** Since the picture before, the decoder has missed a reference or given up on a frame. */
  readonly followsComplaint?: boolean;
  /** It holds pictures back to put them in order, so the complaint may be about a later one. */
  readonly reorders?: boolean;
  /** The number of the packet that it came from, where those were stamped with theirs. */
  readonly packet?: number;
}

export interface Reported extends Decoded {
  readonly report?: DecoderReport;
}

/** A decoder that may answer late and in another order, as video decoders do. */
export interface StreamDecoder {
  /** Gives the pictures that have become ready, in display order. */
  feed(frame: Frame, reading: Reading): Promise<Reported[]>;
  /** Tells it that frames are being left out on purpose, and that no later one relies on them. */
  skip?(): void;
  /** Gives the rest. Nothing may be fed afterwards. */
  finish(): Promise<Reported[]>;
  close(): void;
}

export const undecodable = (cause: string, remedy = 'check the format and size, or look at its bytes'): Failure =>
  new Failure('undecodable', cause, remedy);

/** Checks the size that a headerless code is read at. */
export function sizeFor({ format, width, height }: Reading, across = 1, down = 1): { width: number; height: number } {
  checkSize(width, height);
  if (width % across || height % down) {
    throw new Failure(
      'impossible-reading',
      `${format} comes in blocks of ${across}x${down}, which ${width}x${height} does not fit`,
      'check the size',
    );
  }
  return { width, height };
}

/** For a frame that decodes down to some row. */
export function brokenFrom(
  row: number,
  byte: number,
  why: string,
  { width, height }: { width: number; height: number },
): Partial<Decoded> {
  return {
    missing: [{ x: 0, y: row, width, height: height - row }],
    findings: [
      finding(
        'error',
        'broken-frame',
        `The frame breaks at byte ${grouped(byte)}, in row ${row} of ${height}: ${why}.`,
      ),
    ],
  };
}

export const ENDS_EARLY = 'the data ends early';

/** Which cells of a picture have been decoded. */
export class Coverage {
  readonly cells: Uint8Array;
  readonly columns: number;

  constructor(
    width: number,
    height: number,
    private readonly cellWidth: number,
    private readonly cellHeight: number,
  ) {
    this.columns = Math.ceil(width / cellWidth);
    this.cells = new Uint8Array(this.columns * Math.ceil(height / cellHeight));
  }

  /** The cells not yet marked, as rectangles of pixels. */
  missing(): Rect[] {
    const { cells, columns, cellWidth, cellHeight } = this;
    const rects: { -readonly [Key in keyof Rect]: number }[] = [];
    for (let at = cells.indexOf(0); at >= 0; at = cells.indexOf(0, at)) {
      const start = at;
      const row = Math.floor(at / columns);
      while (at < (row + 1) * columns && !cells[at]) at++;
      const rect = {
        x: (start % columns) * cellWidth,
        y: row * cellHeight,
        width: (at - start) * cellWidth,
        height: cellHeight,
      };
      const last = rects.at(-1);
      if (last?.x === rect.x && last.width === rect.width && last.y + last.height === rect.y) last.height += cellHeight;
      else rects.push(rect);
    }
    return rects;
  }
}

/** For codes that repaint parts of a kept picture: a frame that leaves nothing missing needs none before it. */
export const repainting = (create: () => Decode, history?: number): BuiltinCodec => ({
  create,
  history,
  isKey(frame, reading) {
    const { missing = [], findings = [] } = create()(frame, reading);
    return missing.length + findings.length === 0;
  },
});

/** The views of a tight YU12 picture. */
export function planes420(
  width: number,
  height: number,
): { data: Uint8Array; luma: Uint8Array; cb: Uint8Array; cr: Uint8Array } {
  const size = width * height;
  const data = new Uint8Array(size * 1.5).fill(128, size);
  return { data, luma: data.subarray(0, size), cb: data.subarray(size, size * 1.25), cr: data.subarray(size * 1.25) };
}

/** The frame's memory planes. A file has them back to back, so there the reading's offsets or `usualStart` part them. */
export function twoPlanes(frame: Frame, reading: Reading, usualStart: number): [Uint8Array, Uint8Array] {
  const second = reading.offsets?.[1] ?? (frame.planes.length > 1 ? frame.planes[0].payload : Math.max(0, usualStart));
  return [frame.data.subarray(reading.offsets?.[0] ?? 0, second), frame.data.subarray(second)];
}
