/** Text that would pass for a few rows of noise. */
import { Failure } from '../model/failure';
import type { Peek } from './containers';
import type { FileKind } from './kind';
import { decodeText, isText, tidyText } from './text';

const SAMPLE_BYTES = 2 ** 16;

/** The first that matches is taken. */
const KNOWN_TEXTS: readonly (readonly [sign: RegExp, what: string, remedy: string])[] = [
  [/Width\/Height/i, 'the output of v4l2-ctl', 'name the raw file as the source, and this one with --like'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'fetch the real file with "git lfs pull"'],
  [/^\s*<(!doctype html|html)/i, 'a web page', 'download the file itself, with the site\'s "raw" link'],
  [/^0{7,8}: [\da-f]{2}/im, 'a hex dump', 'turn it into bytes with "xxd -r FILE OUT"'],
  [/^(\s*[\da-f]{2}){64}/i, 'bytes written in hex', 'turn it into bytes with "xxd -r -p FILE OUT"'],
  [/^(frame,sequence|value,)/, 'a table of numbers', 'open it in a spreadsheet, or name the frames that it came from'],
];

/** Never waits for more of a pipe than has come. */
const sampleOf = (peek: Peek): Uint8Array => peek(0, 1, SAMPLE_BYTES).subarray(0, SAMPLE_BYTES);

function refuse(name: string, peek: Peek, wayOut: string): Failure {
  const text = tidyText(decodeText(sampleOf(peek)));
  const known = KNOWN_TEXTS.find(([sign]) => sign.test(text));
  const [, what = 'text', remedy = 'name a raw dump, a picture, a video or a recording'] = known ?? [];
  return new Failure('unsupported', `${name} is ${what}, not frames from a camera`, remedy + wayOut);
}

export const PLAIN_TEXT: FileKind = {
  name: 'other text',
  manual: 'Refused, saying what it seems to be.',
  matches: (_, peek) => isText(sampleOf(peek)),
  givesWayTo: 'size',
  refuse,
};
