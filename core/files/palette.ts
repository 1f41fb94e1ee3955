/** Palette files for PAL8. */
import { Failure } from '../failure';
import { times, viewOf } from '../numbers';
import { decodeText, tidyText } from './text';

const argb = ([r, g, b, a = 255]: Iterable<number> & number[]): number => ((a << 24) | (r << 16) | (g << 8) | b) >>> 0;

function parseLine(line: string): number[] {
  const hex = /^(?:#|0x)([\da-f]{6}|[\da-f]{8})\b/i.exec(line);
  if (hex) return [parseInt(hex[1].padStart(8, 'f'), 16)];
  const numbers = /^(\d+)[\s,;]+(\d+)[\s,;]+(\d+)/.exec(line)?.slice(1).map(Number);
  return numbers?.every((value) => value <= 255) ? [argb(numbers)] : [];
}

/** Text with a colour on each line (`R G B` or `#RRGGBB`, as in GIMP and JASC files), 768 bytes of RGB, or 1024 of ARGB words. */
export function parsePalette(bytes: Uint8Array): number[] {
  const text = tidyText(decodeText(bytes));
  const isText = !/[^\P{Cc}\t\n]/u.test(text);
  const listed = isText ? text.split('\n').flatMap((line) => parseLine(line.trim())) : [];
  if (listed.length > 0 && listed.length <= 256) return listed;
  if (bytes.length === 768 || bytes.length === 772)
    return times(256, (index) => argb([...bytes.subarray(3 * index, 3 * index + 3)]));
  if (bytes.length === 1024) return times(256, (index) => viewOf(bytes).getUint32(4 * index, true));
  const remedy =
    'give up to 256 lines of "R G B" or "#RRGGBB", 768 bytes of RGB, or 1024 bytes of little-endian ARGB words';
  throw new Failure('file-damaged', 'The palette file is in no known form', remedy);
}
