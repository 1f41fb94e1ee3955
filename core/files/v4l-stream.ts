/** The packets of `v4l2-ctl --stream-to-host`. All numbers are big-endian. */
import { soundClaim } from '../diagnosis/reports/claim';
import { Failure } from '../model/failure';
import { fourccText } from '../formats/fourcc';
import { formatOf } from '../formats/table';
import { checkFrameBytes, checkSize, MAX_FRAME_BYTES } from '../model/limits';
import { sum, times, viewOf } from '../common/numbers';
import type { Reading } from '../model/reading';
import { startsWith, type Peek } from './containers';
import type { FileKind } from './kind';

export const STREAM_MAGIC = '2L4V';
export const STREAM_HEADER_BYTES = 8;
export const DEFAULT_PORT = 8362;
const MOST_PLANES = 8;
const LONGEST_UNKNOWN_PACKET = 2 ** 20;

export interface StreamFormat {
  readonly claim: Reading;
  readonly planes: readonly { readonly sizeimage: number; readonly bytesperline: number }[];
}

export interface StreamFrame {
  readonly isFwht: boolean;
  readonly field: number;
  readonly flags: number;
  readonly planes: readonly { readonly bytesused: number; readonly data: Uint8Array }[];
}

export interface Packet {
  readonly end: number;
  readonly format?: StreamFormat;
  readonly frame?: StreamFrame;
}

const garbled = (what: string): Failure =>
  new Failure('file-damaged', `The v4l2-ctl stream is garbled: ${what}`, 'start the sender again');

/** Undefined at the end of the stream. A frame's own length is too large, so its fields are walked instead. */
export function readPacket(peek: Peek, at: number, current?: StreamFormat): Packet | undefined {
  const words = (offset: number, count: number): number[] | undefined => {
    const bytes = peek(offset, 4 * count);
    return bytes.length < 4 * count ? undefined : times(count, (index) => viewOf(bytes).getUint32(4 * index));
  };
  const is = (id: string): boolean => startsWith(peek(at, 4), id);
  const [length] = (!is(' dne') && words(at + 4, 1)) || [];
  if (length === undefined) return undefined;
  if (is('vtmf')) {
    const [, count, fourcc, width, height, field, colorspace, ycbcrEnc, quantization, xferFunc] =
      words(at + 8, 13) ?? [];
    if (count === undefined) return undefined;
    if (count < 1 || count > MOST_PLANES) throw garbled(`it claims ${count} planes`);
    checkSize(width, height);
    const sizes = words(at + 60, 3 * count);
    if (!sizes) return undefined;
    const planes = times(count, (plane) => ({ sizeimage: sizes[3 * plane + 1], bytesperline: sizes[3 * plane + 2] }));
    checkFrameBytes(sum(planes.map((plane) => plane.sizeimage)));
    const reported = {
      format: fourccText(fourcc),
      width,
      height,
      strides: planes.map((plane) => plane.bytesperline),
      field,
      colorspace,
      ycbcrEnc,
      quantization,
      xferFunc,
    };
    return {
      end: at + 60 + 12 * count,
      format: {
        claim: soundClaim(
          reported,
          planes.map((plane) => plane.sizeimage),
        ).claim,
        planes,
      },
    };
  }
  if (!is('vmrf') && !is('Vmrf')) {
    if (is('\0\0\0\0')) throw garbled('it turns to zeros');
    if (length > LONGEST_UNKNOWN_PACKET) throw garbled(`an unknown packet claims ${length} bytes`);
    return { end: at + 8 + length };
  }
  if (!current) throw garbled('a frame comes before any format');
  const [, field, flags] = words(at + 8, 3) ?? [];
  const planes = [];
  let end = at + 20;
  for (const { sizeimage } of current.planes) {
    const [, bytesused, size] = words(end, 3) ?? [];
    if (size === undefined) return undefined;
    if (bytesused > sizeimage || size > Math.min(MAX_FRAME_BYTES, 2 * sizeimage + 4096))
      throw garbled(`a plane of ${sizeimage} bytes claims ${Math.max(bytesused, size)}`);
    const data = peek(end + 12, size);
    if (data.length < size) return undefined;
    planes.push({ bytesused, data: data.subarray(0, size) });
    end += 12 + size;
  }
  return { end, frame: { isFwht: is('Vmrf'), field, flags, planes } };
}

const REPEAT_LINE = 0x02dead41;
const REPEAT_WORD = 0x02dead43;

/** The sender repeats pairs of lines for these mosaics. */
export const runLine = ({ claim, planes }: StreamFormat, plane: number): number =>
  planes[plane].bytesperline *
  (/^S[BGR]{4}(8|10|10P|10ALAW8|10DPCM8|12|16)$/.test(formatOf(claim.format).name) ? 2 : 1);

export function expandRuns(data: Uint8Array, out: Uint8Array, line: number): void {
  if (data.length === out.length) return out.set(data);
  const from = viewOf(data);
  const to = viewOf(out);
  const word = (at: number): number => (at + 4 <= data.length ? from.getUint32(at) : 0);
  let written = 0;
  let lineEnd = -1;
  let copies = 0;
  for (let at = 0; at + 4 <= data.length && written + 4 <= out.length;) {
    if (word(at) === REPEAT_LINE && line > 0 && line % 4 === 0) {
      lineEnd = written + line;
      copies = word(at + 4);
      at += 8;
      continue;
    }
    const isRun = word(at) === REPEAT_WORD;
    const value = word(isRun ? at + 4 : at);
    for (let count = isRun ? word(at + 8) : 1; count > 0 && written + 4 <= out.length; count--) {
      to.setUint32(written, value);
      written += 4;
    }
    at += isRun ? 12 : 4;
    if (written !== lineEnd) continue;
    for (; copies > 0 && written < out.length; copies--) {
      out.copyWithin(written, written - line, written);
      written += line;
    }
  }
}

export const V4L_STREAM: FileKind = {
  name: 'a saved "v4l2-ctl --stream-to-host" stream',
  manual: 'It gives its format, and plays from start to end as a live source does.',
  matches: (head) => startsWith(head, STREAM_MAGIC),
};
