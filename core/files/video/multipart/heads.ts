/** The lines of text before each part of a multipart stream. RFC 2046, 5.1, as loosely as cameras follow it. */
import { textOf, type Peek } from '../../containers';

export interface PartHead {
  /** Where the part's own bytes begin. */
  readonly end: number;
  /** In lower case, and empty if it is not given. */
  readonly type: string;
  readonly length?: number;
  /** In seconds. mjpg-streamer, ustreamer and the ESP32's server send it. */
  readonly time?: number;
}

const LONGEST_HEAD = 4096;
const LINES = /^[\r\n]*((?:[\t -~]+\r?\n)+)\r?\n/;
const NOT_TEXT = /[^\t\r\n -~]/;

/** It takes no more of a pipe than it must. */
function linesAt(peek: Peek, at: number): RegExpExecArray | undefined {
  for (let least = 1; least <= LONGEST_HEAD;) {
    const text = textOf(peek(at, least, LONGEST_HEAD));
    const lines = LINES.exec(text);
    if (lines || text.length < least || NOT_TEXT.test(text)) return lines ?? undefined;
    least = text.length + 1;
  }
  return undefined;
}

/** The boundary is taken for one more line, since some cameras leave out the first, or its dashes. */
export function partHeadAt(peek: Peek, at: number): PartHead | undefined {
  const lines = linesAt(peek, at);
  if (!lines) return undefined;
  const type = /^content-type:[ \t]*([^\s;]+)/im.exec(lines[1])?.[1];
  const length = /^content-length:[ \t]*(\d+)/im.exec(lines[1])?.[1];
  const time = /^x-timestamp:[ \t]*(\d+\.\d+)\s*$/im.exec(lines[1])?.[1];
  if (!type && !length) return undefined;
  return {
    end: at + lines[0].length,
    type: type?.toLowerCase() ?? '',
    length: Number(length) || undefined,
    time: time ? Number(time) : undefined,
  };
}

/** Whether nothing but a last boundary, or a head that is cut, lies between here and the end. */
export function isTail(peek: Peek, at: number): boolean {
  if (NOT_TEXT.test(textOf(peek(at, 1, LONGEST_HEAD)))) return false;
  const rest = peek(at, LONGEST_HEAD);
  return rest.length < LONGEST_HEAD && !NOT_TEXT.test(textOf(rest));
}

/** `curl -i` saves the server's answer too. */
export const isAnswer = ({ type }: PartHead): boolean => type.startsWith('multipart/');

const OPENING = /^[\r\n]*(--|HTTP\/|content-|[\w-]*boundary)/i;

export function isMultipart(head: Uint8Array, peek: Peek): boolean {
  const start = textOf(head);
  if (!OPENING.test(start)) return false;
  const first = partHeadAt(peek, 0);
  if (!first || isAnswer(first)) return first?.type === 'multipart/x-mixed-replace';
  return !start.startsWith('HTTP/') && (first.type.startsWith('image/') || peek(first.end, 1)[0] === 0xff);
}
