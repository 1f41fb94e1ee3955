import { sum } from '../common/numbers';

/** Text as terminals, editors and mail programs leave it: in any usual encoding, with any line ends. */
export function decodeText(bytes: Uint8Array): string {
  const zerosAt = (parity: number): number =>
    bytes.subarray(0, 200).filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const isLittle = (bytes[0] === 0xff && bytes[1] === 0xfe) || zerosAt(1) > 2 + 2 * zerosAt(0);
  const isBig = (bytes[0] === 0xfe && bytes[1] === 0xff) || zerosAt(0) > 2 + 2 * zerosAt(1);
  const units = isBig ? bytes.map((_, at) => bytes[at ^ 1]) : bytes;
  // UTF-32 reads as UTF-16 with a zero after each character.
  return new TextDecoder(isLittle || isBig ? 'utf-16le' : 'utf-8').decode(units).replaceAll('\0', '');
}

// eslint-disable-next-line no-control-regex -- terminal colours start with ESC
const TERMINAL_COLORS = /\x1b\[[\d;]*[a-z]/gi;

export const tidyText = (text: string): string =>
  text
    .normalize('NFKC')
    .replace(TERMINAL_COLORS, '')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[‘’]/g, "'")
    .replace(/\r\n?|[\u0085\u2028]/g, '\n');

const SAMPLE_BYTES = 2 ** 14;
const FEWEST_CHARACTERS = 12;
// eslint-disable-next-line no-control-regex -- text has few of these
const CONTROLS = /[\x01-\x06\x0b\x0e-\x1a\x1c-\x1f\x7f]/g;

/** Letters come in no order, and each has a frequency of its own. Pixels resemble their neighbours, and so do their counts. */
function isJumbled(text: string): boolean {
  const codes = Array.from(text, (character) => Math.min(128, character.charCodeAt(0)));
  const counts = new Array<number>(130).fill(0);
  for (const code of codes) counts[code]++;
  const change = (values: number[], lag: number): number =>
    sum(values.map((value, at) => Math.abs(value - values[(at + lag) % values.length])));
  const nearest = Math.min(...[1, 2, 3, 4].map((lag) => change(codes, lag)));
  const far = change(codes, Math.floor(0.38 * codes.length));
  const jaggedness = Math.min(change(counts, 1), change(counts, 2), change(counts, 4));
  return nearest > 0.5 * far && jaggedness > 0.6 * codes.length;
}

function isTextThroughout(bytes: Uint8Array): boolean {
  const text = decodeText(bytes);
  const share = (pattern: RegExp): number => (text.match(pattern)?.length ?? 0) / text.length;
  const isMostlyZeros = 4.1 * text.length < bytes.length;
  if (text.length < FEWEST_CHARACTERS || isMostlyZeros) return false;
  // Latin-1 and its kin have a few bytes that UTF-8 lacks.
  if (share(CONTROLS) > 0.001 || share(/\ufffd/g) > 0.06 || share(/[!-~]/g) < 0.05) return false;
  // Words whose low byte is often zero read as UTF-16, with a letter here and there among the scripts of Asia.
  if (bytes.includes(0) && share(/[\u0500-\uffff]/g) > 0.3) return false;
  // A dim picture can keep to printable values, but if it reached down to a line feed it would have controls too.
  const hasLines = /[\n\r]./.test(text) && new Set(text).size > 5;
  return hasLines || (/[ ,]/.test(text) && isJumbled(text));
}

/** In any usual encoding. Pixels after a header of text are not text. */
export function isText(bytes: Uint8Array): boolean {
  const last = Math.max(0, bytes.length - SAMPLE_BYTES);
  const starts = [0, last / 2, last].map((start) => 4 * Math.floor(start / 4));
  return starts.every((start) => isTextThroughout(bytes.subarray(start, start + SAMPLE_BYTES)));
}
