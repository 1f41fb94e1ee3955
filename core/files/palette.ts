/** Palette files for PAL8. */
import { Failure } from '../model/failure';
import { times, viewOf } from '../common/numbers';
import { decodeText, tidyText } from './text';

export const argb = ([r, g, b, a = 255]: Iterable<number> & number[]): number =>
  ((a << 24) | (r << 16) | (g << 8) | b) >>> 0;

const HEX_COLOR = /^(?:#|0x)([\da-f]{6}|[\da-f]{8})$/i;
/** A spreadsheet's errors, such as #N/A, are cells. */
const COMMENT = /^\s*(\/\/|#(?![A-Z\d/]+[!?]?[,;\t]))/;
const cellsOf = (line: string): string[] => line.replace(/["']|^[\s,;]+/g, '').split(/\s*[,;]\s*|\s+/);
const isNumber = (cell: string): boolean => /^[+-]?\.?\d/.test(cell) && !Number.isNaN(Number(cell));

function colorOf(cells: readonly string[]): number | undefined {
  const hex = HEX_COLOR.exec(cells[0]);
  if (hex) return parseInt(hex[1].padStart(8, 'f'), 16);
  const rgb = cells.slice(0, 3).filter(isNumber).map(Number);
  return rgb.length === 3 && rgb.every((value) => value === (value & 255)) ? argb(rgb) : undefined;
}

/** A first column that counts up is an index, unless the last is constant: that is a ramp and its alpha. */
function hasIndex(rows: readonly string[][]): boolean {
  const counts = rows.every((cells, row) => cells[0] === String(row) && colorOf(cells.slice(1)) !== undefined);
  return counts && rows.some((cells) => cells.length < 4 || cells[3] !== rows[0][3]);
}

/** Titles and comments are passed over. A bad row is not, since every colour after it would move up. */
function listedColors(text: string): number[] {
  const lines = text
    .split('\n')
    .map((line, index) => ({ line, index, cells: cellsOf(line) }))
    .filter(({ line, cells }) => cells.join('') && (HEX_COLOR.test(cells[0]) || !COMMENT.test(line)));
  const isRow = ({ cells }: { cells: string[] }): boolean =>
    cells.slice(0, 2).some((cell) => HEX_COLOR.test(cell)) || cells.slice(0, 3).filter(isNumber).length > 1;
  if (!lines.some(isRow)) return [];
  const rows = lines.slice(lines.findIndex(isRow), lines.findLastIndex(isRow) + 1);
  const first = Number(!text.startsWith('GIMP') && hasIndex(rows.map(({ cells }) => cells)));
  return rows.map(({ line, index, cells }) => {
    const color = colorOf(cells.slice(first));
    if (color !== undefined) return color;
    const cause = `Line ${index + 1} of the palette, "${line.trim().slice(0, 40)}", is not a colour`;
    throw new Failure('file-damaged', cause, 'give three whole numbers from 0 to 255, or "#RRGGBB"');
  });
}

/** Room for 256 colours, with blank lines and comments between them. */
const MOST_LINES = 4096;

const tooManyColors = (): Failure =>
  new Failure('too-large', 'The palette file has more lines than its limit of 256 colours takes', 'keep the first 256');

/** Text with a colour on each line (`R G B` or `#RRGGBB`, as in GIMP and JASC files), 768 bytes of RGB, or 1024 of ARGB words. */
export function parsePalette(bytes: Uint8Array): number[] {
  const text = tidyText(decodeText(bytes));
  if (text.split('\n', MOST_LINES + 1).length > MOST_LINES) throw tooManyColors();
  const isText = !/[^\P{Cc}\t\n]/u.test(text);
  const listed = isText ? listedColors(text) : [];
  if (listed.length > 0 && listed.length <= 256) return listed;
  if (listed.length > 256) throw tooManyColors();
  if (bytes.length === 768 || bytes.length === 772)
    return times(256, (index) => argb([...bytes.subarray(3 * index, 3 * index + 3)]));
  if (bytes.length === 1024) return times(256, (index) => viewOf(bytes).getUint32(4 * index, true));
  const remedy =
    'give up to 256 lines of "R G B" or "#RRGGBB", 768 bytes of RGB, or 1024 bytes of little-endian ARGB words';
  throw new Failure('file-damaged', 'The palette file is in no known form', remedy);
}
