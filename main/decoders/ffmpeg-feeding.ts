/** How frames are put to ffmpeg's standard input. */
import { SYNTAXES } from '../../core/codecs/video/syntax';
import { bytesOf } from '../../core/common/numbers';
import type { Reading } from '../../core/model/reading';
import { ffmpegOptions } from './ffmpeg-options';

export interface Feeding {
  /** `data` is the first frame. */
  options(data: Uint8Array): string[];
  /** What comes before the first frame. */
  head(reading: Reading): Uint8Array;
  /** A copy of a frame, with whatever goes round it. */
  wrap(data: Uint8Array, number: number): Uint8Array;
}

/** These streams do not show where their frames end, so they are wrapped in IVF. */
const IVF_TAGS: Partial<Record<string, string>> = { vp8: 'VP80', vp9: 'VP90', av1: 'AV01', spark: 'FLV1' };

function ivfHeader(tag: string, { width, height }: Reading): Buffer {
  const header = Buffer.alloc(32);
  header.write(`DKIF\0\0 \0${tag}`);
  [width | (height << 16), 30, 1].forEach((word, index) => header.writeInt32LE(word, 12 + 4 * index));
  return header;
}

/** For the video codecs that V4L2 names. */
export function streamFeeding(codec: string, format: string): Feeding {
  const tag = IVF_TAGS[codec];
  return {
    options: (data) => ffmpegOptions(codec, format, data),
    head: (reading) => (tag ? ivfHeader(tag, reading) : new Uint8Array(0)),
    wrap(data, number) {
      const payload = SYNTAXES[codec].prepare?.(data) ?? data;
      return Buffer.concat(tag ? [bytesOf(Uint32Array.of(payload.length, number, 0)), payload] : [payload]);
    },
  };
}
