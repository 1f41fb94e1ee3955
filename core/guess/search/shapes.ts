/** The ways in which frames of one kind and stride could lie in a file. */
import { alignUp, sum } from '../../common/numbers';
import type { NameHints } from '../../files/name-hints';
import type { RawFormat } from '../../formats/format';
import { rowBytesOf } from '../../formats/layout';
import { MAX_FRAME_BYTES, MAX_PIXELS, MAX_SIDE } from '../../model/limits';
import { widthFor } from '../frame-sizes';
import { likelyStarts, paddingIn, type Padding } from './margins';
import { divisorsOf } from './row-lengths';
import type { Rows } from './rows';
import { knownHeights } from './sizes';

export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly skip: number;
  /** The bytes of a frame's planes, and those from one frame to the next. */
  readonly bytes: number;
  readonly step: number;
  readonly frames: number;
  readonly padding: Padding;
}

const FEWEST_ROWS = 12;
const WIDEST = 10;
const TALLEST = 5;

/** The stride of each plane, by V4L2's rule that they are all padded in the same proportion. */
export function stridesOf({ planes }: RawFormat, stride: number, width: number): number[] {
  const [first] = planes;
  return planes.map((plane) =>
    Math.max(rowBytesOf(plane, width), Math.ceil((stride * plane.bytes * first.across) / (plane.across * first.bytes))),
  );
}

export class Shapes {
  private readonly starts: readonly number[];
  /** Distances at which the file repeats, for frames that have a header or trailer each. */
  private readonly steps: readonly number[];
  private readonly ends: readonly number[];
  private readonly divisors = new Map<number, number[]>();
  private readonly paddings = new Map<number, Padding>();

  constructor(
    private readonly rows: Rows,
    private readonly size: number,
    private readonly hints: NameHints | undefined,
  ) {
    const { stride, breaks } = rows;
    this.starts = likelyStarts(rows);
    const steps = [0, ...this.starts.slice(0, 2)]
      .flatMap((start) => divisorsOf(size - start).slice(0, -1))
      .filter(
        (step) => step > FEWEST_ROWS * stride && step < 3 * TALLEST * stride * stride && rows.likenessAt(step) > 0.3,
      );
    const best = Math.max(...steps.map((step) => rows.likenessAt(step)));
    this.steps = steps.filter((step) => rows.likenessAt(step) > 0.7 * best).slice(0, 2);
    const jumps = [...rows.strongestBreaks(2), ...breaks.slice(0, 1)];
    this.ends = [...jumps.map(({ offset }) => offset), (rows.steadyRows()[1] + 1) * stride];
  }

  of(format: RawFormat): Shape[] {
    const { rows, size } = this;
    const full = widthFor(format, rows.stride);
    const strides = stridesOf(format, rows.stride, full);
    if (full < 8 || strides[0] > rows.stride) return [];
    const { planes } = format;
    const bytesAt = (height: number): number =>
      sum(planes.map(({ down }, index) => strides[index] * Math.ceil(height / down)));
    const rowCost = bytesAt(4) / 4;
    const shapes = new Map<string, Shape>();

    const widthsAt = new Map<Padding, number[]>();

    const add = (height: number, skip: number, step?: number): void => {
      if (height < Math.max(FEWEST_ROWS, full / WIDEST) || height > Math.min(TALLEST * full, MAX_SIDE)) return;
      const bytes = bytesAt(height);
      if (skip < 0 || skip + bytes > size || skip + 8 * rows.stride > rows.data.length) return;
      if (bytes > Math.min(step ?? Infinity, MAX_FRAME_BYTES) || height * full > MAX_PIXELS) return;
      const frames = 1 + Math.floor((size - skip - bytes) / (step ?? bytes));
      const padding = this.paddingAt(skip, height);
      const widths = widthsAt.get(padding) ?? this.widthsFor(format, padding);
      widthsAt.set(padding, widths);
      for (const width of widths) {
        const shape = { width, height, skip, bytes, step: frames > 1 ? (step ?? bytes) : bytes, frames, padding };
        shapes.set(`${width} ${height} ${skip} ${shape.step}`, shape);
      }
    };

    for (const skip of new Set([0, size % rows.stride, ...this.starts])) {
      for (const bytes of this.divisorsOf(size - skip)) {
        const height = Math.floor(bytes / rowCost);
        if (height >= FEWEST_ROWS && bytesAt(height) === bytes) add(height, skip);
      }
    }
    const familiar = this.familiarHeights(format);
    for (const step of [size, ...this.steps]) {
      const most = Math.floor(step / rowCost);
      for (const height of new Set([
        most,
        most - (most % 2),
        most - (most % 8),
        ...familiar,
        ...this.measuredHeights(0),
      ])) {
        const spare = step === size ? size % bytesAt(height) : step - bytesAt(height);
        const lead = size % step;
        const skips = [0, lead, lead + spare, ...this.starts.filter((start) => start < lead + spare)];
        for (const skip of skips) add(height, skip, step === size ? undefined : step);
      }
    }
    for (const skip of this.starts)
      for (const height of [...familiar, ...this.measuredHeights(skip)]) add(height, skip);
    return [...shapes.values()];
  }

  private divisorsOf(bytes: number): number[] {
    const divisors = this.divisors.get(bytes) ?? divisorsOf(bytes);
    this.divisors.set(bytes, divisors);
    return divisors;
  }

  /** The heights at which a first plane that begins at `skip` would end at a jump. */
  private measuredHeights(skip: number): number[] {
    return this.ends.map((end) => 2 * Math.round((end - skip) / this.rows.stride / 2));
  }

  private familiarHeights(format: RawFormat): number[] {
    const widths = this.widthsFor(format, this.paddingAt(0, this.rows.stride / 4));
    const named = this.hints?.sizes.filter(({ width }) => widths.includes(width)).map(({ height }) => height) ?? [];
    return [...widths.flatMap(knownHeights), ...named];
  }

  /** Measured once for all heights of about the same size. */
  private paddingAt(skip: number, height: number): Padding {
    const octave = Math.min(Math.floor(Math.log2(height)), Math.floor(Math.log2(this.rows.stride / 3)));
    const key = 16 * skip + octave;
    const padding = this.paddings.get(key) ?? paddingIn(this.rows, skip, 2 ** octave);
    this.paddings.set(key, padding);
    return padding;
  }

  private widthsFor(format: RawFormat, { filler, afterSeam }: Padding): number[] {
    const { stride } = this.rows;
    const full = widthFor(format, stride);
    const [first] = format.planes;
    const measured = widthFor(format, stride - filler, true);
    const isAligned = (width: number): boolean => {
      const rowBytes = rowBytesOf(first, width);
      return rowBytes < stride && alignUp(rowBytes, Math.min(512, stride & -stride)) === stride;
    };
    const beforeSeam = widthFor(format, stride - afterSeam + 1);
    const hidden = filler === 0 && beforeSeam % 2 === 0 && isAligned(beforeSeam) ? [beforeSeam] : [];
    const named = this.hints?.sizes.map(({ width }) => width).filter(isAligned) ?? [];
    const rounded = filler > 0 ? [measured, alignUp(measured, 8)] : [];
    return [...new Set([full, ...rounded, ...hidden, ...named])].filter((width) => width >= 8 && width <= full);
  }
}
