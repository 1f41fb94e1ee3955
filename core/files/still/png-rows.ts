/** From a PNG's inflated bytes to its samples: the row filters, and Adam7 interlacing. */
import { sum } from '../../common/numbers';
import { broken, endsEarly, type StillFile } from './still';
import { copyRun, rowBytesFor, unpackRows, wordBytesFor } from './words';

export interface PngShape {
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly channels: number;
  readonly isInterlaced: boolean;
}

/** Each pass's first column and row, and its steps across and down. */
const ADAM7 = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Pass {
  readonly left: number;
  readonly top: number;
  readonly across: number;
  readonly down: number;
  readonly columns: number;
  readonly rows: number;
  /** A row's bytes, with the one before them that names its filter. */
  readonly stride: number;
}

function passesOf({ width, height, bits, channels, isInterlaced }: PngShape): Pass[] {
  const passes = (isInterlaced ? ADAM7 : [[0, 0, 1, 1]]).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const rows = Math.ceil((height - top) / down);
    return { left, top, across, down, columns, rows, stride: 1 + rowBytesFor(columns * channels, bits) };
  });
  return passes.filter(({ columns, rows }) => columns > 0 && rows > 0);
}

export const filteredBytes = (shape: PngShape): number => sum(passesOf(shape).map(({ rows, stride }) => rows * stride));

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}

/** By number. Each undoes its filter in place; `back` is the distance to the same byte of the pixel before. */
const FILTERS: readonly ((row: Uint8Array, above: Uint8Array, back: number) => void)[] = [
  () => undefined,
  (row, _, back) => {
    for (let at = back; at < row.length; at++) row[at] += row[at - back];
  },
  (row, above) => {
    for (let at = 0; at < row.length; at++) row[at] += above[at];
  },
  (row, above, back) => {
    for (let at = 0; at < back; at++) row[at] += above[at] >> 1;
    for (let at = back; at < row.length; at++) row[at] += (row[at - back] + above[at]) >> 1;
  },
  (row, above, back) => {
    for (let at = 0; at < back; at++) row[at] += above[at];
    for (let at = back; at < row.length; at++) row[at] += paeth(row[at - back], above[at], above[at - back]);
  },
];

function passSamples(file: StillFile, filtered: Uint8Array, pass: Pass, { bits, channels }: PngShape): Uint8Array {
  const { stride } = pass;
  const rows = Math.min(pass.rows, Math.floor(filtered.length / stride));
  let above: Uint8Array = new Uint8Array(stride - 1);
  for (let y = 0; y < rows; y++) {
    const row = filtered.subarray(y * stride + 1, (y + 1) * stride);
    const undo = FILTERS.at(filtered[y * stride]);
    if (!undo) throw broken(file, `row ${pass.top + y * pass.down} names a filter that PNG lacks`);
    undo(row, above, rowBytesFor(channels, bits));
    above = row;
  }
  return unpackRows(filtered.subarray(1), { bits, count: pass.columns * channels, isBigEndian: true, stride }, rows);
}

/** Overwrites `filtered`. Gives the rows that are whole. */
export function pngSamples(file: StillFile, filtered: Uint8Array, shape: PngShape): Uint8Array {
  const passes = passesOf(shape);
  if (!shape.isInterlaced) return passSamples(file, filtered, passes[0], shape);
  if (filtered.length < filteredBytes(shape)) throw endsEarly(file, 'before the last pass of its interlaced picture');
  const pixelBytes = shape.channels * wordBytesFor(shape.bits);
  const data = new Uint8Array(shape.width * shape.height * pixelBytes);
  let start = 0;
  for (const pass of passes) {
    const samples = passSamples(file, filtered.subarray(start), pass, shape);
    for (let y = 0; y < pass.rows; y++) {
      const to = { data, first: (pass.top + y * pass.down) * shape.width + pass.left, step: pass.across };
      copyRun({ data: samples, first: y * pass.columns, step: 1 }, to, pass.columns, pixelBytes);
    }
    start += pass.rows * pass.stride;
  }
  return data;
}
