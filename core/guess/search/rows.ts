/** A file's bytes cut into rows of one length: where the picture jumps, repeats, begins and ends. */
import { clamp, times } from '../../common/numbers';
import { scatter } from '../strides';
import { timesMore, unlike, unlikeRun, unlikeScattered } from './differences';

const MOST_ROWS = 12_000;
const COLUMNS = 48;
const SEAM_ROWS = 48;
const BREAKS_KEPT = 24;
const NEUTRAL = 128;

export interface Break {
  readonly offset: number;
  /** In doublings of the usual change from row to row. */
  readonly strength: number;
  /** It borders on rows of one value, as a letterbox or spare rows do. */
  readonly isAtBlank: boolean;
}

export class Rows {
  /** The strongest jumps, in the file's order. */
  readonly breaks: readonly Break[];
  /** How unlike each row is to the second above it, in even and in odd bytes: the low bytes of deep samples are mostly noise. */
  private readonly changes: readonly [Float32Array, Float32Array];
  private readonly count: number;
  private readonly known = new Map<number, number>();

  constructor(
    readonly data: Uint8Array,
    readonly stride: number,
    readonly period: number,
  ) {
    this.count = Math.min(MOST_ROWS, Math.floor(data.length / stride));
    this.changes = [this.changesIn(0), this.changesIn(1)];
    this.breaks = this.findBreaks();
  }

  isNearBreak(offset: number): boolean {
    return this.breaks.some((jump) => Math.abs(jump.offset - offset) < 2 * this.stride);
  }

  strongestBreaks(count: number): Break[] {
    return this.breaks.toSorted((a, b) => b.strength - a.strength).slice(0, count);
  }

  /** How much more the rows change at an offset than just before and after it. Undefined too near an end. */
  jumpAt(offset: number): number | undefined {
    const before = Math.floor(offset / this.stride) - 1;
    const row = Math.ceil(offset / this.stride);
    if (before < 2 || row + 2 >= this.count) return undefined;
    const last = before + 1 === row ? row + 1 : row;
    const [even, odd] = this.changes;
    return Math.max(
      timesMore(Math.min(even[row], even[last]), Math.max(even[before], even[row + 2])),
      timesMore(Math.min(odd[row], odd[last]), Math.max(odd[before], odd[row + 2])),
    );
  }

  /** How much more the picture changes across the column of `start` than beside it, over some rows from there. */
  seamAt(start: number, rows: number): number {
    return this.once(0, start, rows, () => {
      const { data, stride, period } = this;
      const last = Math.min(rows, Math.floor((data.length - start - 2 * period) / stride)) - 1;
      const totals = [0, 0, 0];
      for (let index = 0; index < SEAM_ROWS; index++) {
        const at = start + stride * (1 + Math.floor(scatter(index) * last));
        for (let side = 0; side < 3; side++) totals[side] += unlikeRun(data, at + (side - 1) * period, -period, period);
      }
      return timesMore(totals[1] / SEAM_ROWS, (totals[0] + totals[2]) / 2 / SEAM_ROWS);
    });
  }

  /** How much more alike the bytes are this far apart than when one side is moved up or down by some rows. */
  likenessAt(distance: number): number {
    return this.once(1, distance, 0, () => {
      const moved = 2 * this.stride * Math.ceil(distance / this.stride / 24);
      const span = this.data.length - distance - moved;
      if (span < this.stride || moved >= distance) return 0;
      const at = (lag: number): number => unlikeScattered(this.data, span, lag, 400);
      return timesMore(Math.min(at(distance - moved), at(distance + moved)), at(distance));
    });
  }

  /** How much less some bytes belong with the rows below them (or above, going by -1) than those rows do with each other. */
  strangenessAt(start: number, count: number, direction: 1 | -1): number {
    const lag = 2 * this.stride * direction;
    const measure = (): number =>
      timesMore(unlikeRun(this.data, start, lag, count), unlikeRun(this.data, start + lag, lag, count));
    return this.once(3, start, 2 * count + Number(direction > 0), measure);
  }

  /** The mean byte of a stretch. */
  levelAt(start: number, length: number): number {
    return this.once(2, start, length, () => {
      let total = 0;
      for (let index = 0; index < 400; index++) total += this.data[start + Math.floor(scatter(index) * length)];
      return total / 400;
    });
  }

  /** The first row that is like those after it, and the last that is like those before it. */
  steadyRows(): [first: number, last: number] {
    const [even, odd] = this.changes;
    const totals = even.map((change, row) => change + odd[row]);
    const usual = totals.toSorted()[this.count >> 1];
    const isSteady = (row: number): boolean => totals[row] < 1.6 * usual + 1 && totals[row] > 0;
    const startsRun = times(this.count, (row) => isSteady(row) && isSteady(row + 1) && isSteady(row + 2));
    return [Math.max(0, startsRun.indexOf(true) - 2), startsRun.lastIndexOf(true) + 2];
  }

  private changesIn(lane: number): Float32Array {
    const { data, stride } = this;
    const columns = Int32Array.from(
      { length: COLUMNS },
      (_, index) => 2 * Math.floor((scatter(index) * (stride - 1)) / 2) + lane,
    );
    const changes = new Float32Array(this.count);
    for (let row = 2; row < this.count; row++) {
      const start = row * stride;
      let total = 0;
      for (let index = 0; index < COLUMNS; index++) {
        const at = start + columns[index];
        total += unlike(data[at], data[at - 2 * stride]);
      }
      changes[row] = total / COLUMNS;
    }
    return changes;
  }

  private isBlank(row: number): boolean {
    const start = clamp(row, 0, this.count - 1) * this.stride;
    const isLevel = unlikeRun(this.data, start, 4, this.stride >> 1) === 0;
    return isLevel && this.data[start] !== NEUTRAL && this.data[start + 1] !== NEUTRAL;
  }

  private findBreaks(): Break[] {
    const { stride } = this;
    const strengths = times(this.count, (row) =>
      Math.max(this.jumpAt(row * stride) ?? 0, (this.jumpAt((row + 0.5) * stride) ?? 0) - 0.5),
    );
    const isTop = (row: number): boolean =>
      strengths[row] > 0.7 && strengths[row] > strengths[row - 1] && strengths[row] >= strengths[row + 1];
    return times(this.count, (row) => row)
      .filter(isTop)
      .sort((a, b) => strengths[b] - strengths[a])
      .slice(0, BREAKS_KEPT)
      .sort((a, b) => a - b)
      .map((row) => ({
        offset: row * stride,
        strength: strengths[row],
        isAtBlank: this.isBlank(row - 2) || this.isBlank(row + 1),
      }));
  }

  /** `place` is an offset in the data, and `extent` a length that need only be told from others at that place. */
  private once(sort: number, place: number, extent: number, measure: () => number): number {
    const key = (place * 2 ** 20 + (extent % 1_048_573)) * 4 + sort;
    const value = this.known.get(key) ?? measure();
    this.known.set(key, value);
    return value;
  }
}
