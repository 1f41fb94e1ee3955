/** What is not picture: a header before the rows, and padding at the end of each. */
import { sum, times } from '../../common/numbers';
import { scatter } from '../strides';
import { unlike, unlikeRun } from './differences';
import type { Rows } from './rows';

const SAMPLED_ROWS = 48;

/** The byte, within some rows of `near`, from which bytes are like those two rows below them. */
function onsetNear({ data, stride }: Rows, near: number): number {
  const from = Math.max(0, near - 2 * stride);
  const to = near + 3 * stride;
  const limit = 1.5 * unlikeRun(data, to, 2 * stride, 2 * stride) + 0.7;
  let onset = from;
  let total = 0;
  let most = 0;
  for (let at = from; at < to && limit > 0; at++) {
    // Bytes well before the onset may belong to another picture, and be like their own neighbours.
    if (most === 0) total = 0;
    total += unlike(data[at], data[at + 2 * stride]) - limit;
    if (total <= most) continue;
    most = total;
    onset = at + 1;
  }
  return onset;
}

/** The column from `first` to `last` at which the picture changes most sharply, over some rows from `start`. */
function sharpestColumn(
  { data, stride, period }: Rows,
  start: number,
  rows: number,
  first: number,
  last: number,
): number {
  const changes = new Float32Array(last - first + 3 * period);
  const lastRow = Math.min(rows, Math.floor((data.length - start) / stride) - 2) - 1;
  for (let index = 0; index < SAMPLED_ROWS && lastRow > 0; index++) {
    const from = start + stride * (2 + Math.floor(scatter(index) * lastRow)) + first - period;
    if (from < period || from + changes.length > data.length) continue;
    for (let at = 0; at < changes.length; at++) changes[at] += unlike(data[from + at], data[from + at - period]);
  }
  let best = first;
  let most = -Infinity;
  for (let column = 0; column <= last - first; column++) {
    let sharpness = 0;
    for (let at = column; at < column + period; at++)
      sharpness += 2 * changes[at + period] - changes[at] - changes[at + 2 * period];
    if (sharpness <= most) continue;
    most = sharpness;
    best = first + column;
  }
  return best;
}

const nearest = (value: number, unit: number): number => unit * Math.round(value / unit);

/** Where a picture may begin, other than at the file's first byte. */
export function likelyStarts(rows: Rows): number[] {
  const { stride, breaks } = rows;
  const [firstSteady] = rows.steadyRows();
  const jumps = [...breaks.slice(0, 1), ...rows.strongestBreaks(2)];
  const anchors = new Set([0, firstSteady * stride, ...jumps.map(({ offset }) => offset)]);
  const starts = [...anchors].flatMap((anchor) => {
    const onset = onsetNear(rows, anchor);
    const reach = Math.min(stride >> 1, 160);
    // The seam between one row's end and the next one's start places it more exactly.
    const seam = onset + sharpestColumn(rows, onset, stride / 4, -reach, reach);
    return onset === 0 && anchor === 0 ? [] : [seam, nearest(seam, 4), nearest(seam, 16), nearest(onset, 4)];
  });
  return [...new Set(starts)].filter((start) => start > 0);
}

export interface Padding {
  /** Bytes at the end of each row that never change from row to row, or are only noise. */
  readonly filler: number;
  /** Bytes at the start of each row that never change: a picture with a plain border has them on both sides. */
  readonly border: number;
  /** Bytes after the sharpest seam near the row's end. */
  readonly afterSeam: number;
  readonly isZero: boolean;
}

const NOISE = 7;

export function paddingIn(rows: Rows, start: number, height: number): Padding {
  const { data, stride, period } = rows;
  const last = Math.min(height, Math.floor((data.length - start) / stride)) - 2;
  const starts = times(SAMPLED_ROWS, (index) => start + stride * Math.floor(scatter(index) * last));
  const end = starts[0] + stride;
  const isFiller = (column: number): boolean => starts.every((at) => data[at + column] === data[end - 1]);
  const isBorder = (column: number): boolean =>
    starts.every((at) => data[at + column] === data[starts[0] + (column % period)]);
  const isNoise = (column: number): boolean =>
    sum(starts.map((at) => unlike(data[at + column], data[at + column + 2 * stride]))) > NOISE * SAMPLED_ROWS;
  const run = (holds: (count: number) => boolean): number => {
    let count = 0;
    while (count < 0.7 * stride && holds(count)) count++;
    return count < 0.7 * stride ? count : 0;
  };
  const filler = run((count) => isFiller(stride - 1 - count)) || run((count) => isNoise(stride - 1 - count));
  const nearEnd = Math.max(stride - 256, stride >> 1);
  const seam = sharpestColumn(rows, start, height, nearEnd, Math.max(nearEnd, stride - 2 * period));
  return {
    filler,
    border: run(isBorder),
    afterSeam: stride - seam,
    isZero: data[end - 1] === 0 && isFiller(stride - 1),
  };
}
