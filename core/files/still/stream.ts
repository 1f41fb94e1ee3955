/** Finds the pictures of a stream that has no end in sight, such as ffmpeg's image2pipe. */
import { grouped } from '../../common/numbers';
import { checkFrameBytes } from '../../model/limits';
import { startsWith, type Peek } from '../containers';
import { PNG_SIGNATURE } from './kinds';
import { netpbmEnd, startAfterSpace } from './netpbm';
import { netpbmHeaderAt } from './netpbm-header';
import { chunksFrom } from './png';
import { broken, type StillFile } from './still';

const isPngAt = (peek: Peek, at: number): boolean => startsWith(peek(at, PNG_SIGNATURE.length), PNG_SIGNATURE);

function isBinaryNetpbmAt(peek: Peek, at: number): boolean {
  const header = startsWith(peek(at, 1), 'P') ? netpbmHeaderAt(peek, at) : undefined;
  return header !== undefined && header.encoding !== 'text';
}

/** Only PNG and binary Netpbm say where they end. */
export const canFollow = (peek: Peek): boolean => isPngAt(peek, 0) || isBinaryNetpbmAt(peek, 0);

export class PictureStream {
  /** Of the last picture given. */
  end = 0;
  /** `next` is run again whenever more bytes have come, and goes on from here. */
  private lastChunk = 0;

  constructor(private readonly name: string) {}

  /** Undefined at the stream's end. The last picture's bytes may be cut short. */
  next(peek: Peek): Uint8Array | undefined {
    const stream = { name: this.name, size: Infinity, peek };
    const start = startAfterSpace(stream, this.end);
    if (start === undefined) return undefined;
    if (!isPngAt(peek, start) && !isBinaryNetpbmAt(peek, start))
      throw broken(stream, `no picture starts at byte ${grouped(start)}`);
    const end = isPngAt(peek, start) ? this.pngEnd(stream, start) : netpbmEnd(stream, start);
    const bytes = peek(start, end - start);
    this.end = end;
    return bytes;
  }

  private pngEnd(stream: StillFile, start: number): number {
    let end = Math.max(this.lastChunk, start + PNG_SIGNATURE.length);
    for (const chunk of chunksFrom(stream, end)) {
      this.lastChunk = end;
      end = chunk.end;
      checkFrameBytes(end - start);
    }
    return end;
  }
}
