/** Pictures as a web server streams them (multipart/x-mixed-replace), saved by curl or wget. */
import { damaged, type Peek } from '../../containers';
import { bigAt, latin1Bytes, search } from '../bytes';
import type { Cursor, Demuxer, Step, Track } from '../track';
import { isAnswer, isTail, partHeadAt, type PartHead } from './heads';

interface PartCursor extends Cursor {
  /** The last that was given. */
  readonly time: number;
}

const DASHES = latin1Bytes('--');
const JPEG_END = 0xffd9;
const LINE_END = [0x0d, 0x0a];
const MOST_LINE_END_BYTES = 4;
/** A boundary starts a line, or follows straight on the JPEG. */
const BEFORE_BOUNDARY = [0x0a, JPEG_END & 0xff];
/** A picture has two dashes by chance about once in 64 kB. */
const MOST_TRIED = 2 ** 11;

/** Some cameras send sound or text between the pictures. */
const isPicture = ({ type }: PartHead): boolean => /^$|^image\/|jpe?g|octet-stream/.test(type);

class MultipartTrack implements Track<PartCursor> {
  readonly coding;
  readonly isUntimed;
  readonly start = { at: 0, time: 0 };

  constructor(private readonly peek: Peek) {
    const opening = partHeadAt(peek, 0);
    const first = opening && isAnswer(opening) ? partHeadAt(peek, opening.end) : opening;
    this.coding = { tag: first?.type === 'image/png' ? 'MPNG' : 'MJPG', width: 0, height: 0 };
    this.isUntimed = first?.time === undefined;
  }

  step({ at, time: before }: PartCursor): Step<PartCursor> | undefined {
    const head = partHeadAt(this.peek, at);
    if (!head && isTail(this.peek, at)) return undefined;
    if (!head) throw damaged('A part of the multipart stream has no proper header', at);
    if (isAnswer(head)) return { next: { at: head.end, time: before } };
    const { end: offset, time = before } = head;
    const end = this.statedEndOf(head) ?? this.foundEndOf(offset);
    const isFrame = isPicture(head) && end > offset;
    return { next: { at: end, time }, packet: isFrame ? { offset, length: end - offset, time } : undefined };
  }

  resume({ at, time }: PartCursor): PartCursor | undefined {
    const found = this.boundaryAfter(partHeadAt(this.peek, at)?.end ?? at + 1);
    return found === undefined ? undefined : { at: found, time };
  }

  /** A length is believed if it ends with the JPEG, or at a boundary. */
  private statedEndOf({ end: start, length }: PartHead): number | undefined {
    if (!length) return undefined;
    const end = start + length;
    const last = this.peek(end - 2, 2);
    if (last.length < 2) return this.boundaryAfter(start) === undefined ? end : undefined;
    if (bigAt(last, 0, 2) === JPEG_END) return end;
    return partHeadAt(this.peek, end) || isTail(this.peek, end) ? end : undefined;
  }

  private foundEndOf(start: number): number {
    const boundary = this.boundaryAfter(start) ?? start + this.peek(start, 0, 2 ** 26).length;
    const from = Math.max(start, boundary - MOST_LINE_END_BYTES);
    const last = this.peek(from, boundary - from);
    return from + last.findLastIndex((byte) => !LINE_END.includes(byte)) + 1;
  }

  private boundaryAfter(start: number): number | undefined {
    const { peek } = this;
    const isBoundary = (at: number): boolean =>
      BEFORE_BOUNDARY.includes(peek(at - 1, 1)[0]) && (partHeadAt(peek, at) !== undefined || isTail(peek, at));
    let tried = 0;
    const found = search(peek, start, DASHES, (at) => ++tried > MOST_TRIED || isBoundary(at));
    return tried > MOST_TRIED ? undefined : found;
  }
}

export const demuxMultipart: Demuxer = (input) => [new MultipartTrack(input.window())];
