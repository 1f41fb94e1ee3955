/** The arithmetic of differences: squared and largest errors, gathered row by row. */
import type { Samples } from '../decode/rows';
import type { Pointer, Scratch } from '../decode/scratch';

export interface Errors {
  /** The distance from black to white: for whole numbers, the largest error that there can be. */
  readonly peak: number;
  readonly samples: number;
  readonly squares: number;
  readonly maxError: number;
  /** How many samples differ; for RGB, how many pixels. */
  readonly differing: number;
  /** The first pixel with the largest error. Absent where there is none. */
  readonly at?: { readonly x: number; readonly y: number };
}

/** In dB; Infinity where nothing differs. */
export const psnrOf = ({ peak, samples, squares }: Errors): number =>
  squares === 0 ? Infinity : 10 * Math.log10((peak ** 2 * samples) / squares);

/** Both as one, as for several frames. */
export function joinErrors(first: Errors, second: Errors): Errors {
  return {
    ...(second.maxError > first.maxError ? second : first),
    samples: first.samples + second.samples,
    squares: first.squares + second.squares,
    differing: first.differing + second.differing,
  };
}

/** RGBA bytes, or stored samples. */
type Row = Uint8ClampedArray | Samples;

/** Places in the kernels' totals. */
const SQUARES = 0;
const DIFFERING = 1;

const isRgba = (row: Row): boolean => row instanceof Uint8ClampedArray;

/** Samples that both say "no data" in the same way are equal, and one that says it alone is as far off as can be. */
function distance(first: number, second: number, peak: number): number {
  const error = Math.abs(first - second);
  if (Number.isFinite(error)) return error;
  return Object.is(first, second) ? 0 : peak;
}

function columnWith(error: number, first: Row, second: Row, peak: number): number {
  const perPixel = isRgba(first) ? 4 : 1;
  let at = 0;
  while (distance(first[at], second[at], peak) !== error || at % perPixel === 3) at++;
  return Math.floor(at / perPixel);
}

/** Takes pairs of rows in scratch memory, and may clear a few bytes after them. */
export class ErrorSum {
  private readonly totalsAt: Pointer;
  private samples = 0;
  private maxError = 0;
  private at: Errors['at'];

  constructor(
    private readonly scratch: Scratch,
    private readonly peak: number,
  ) {
    this.totalsAt = scratch.zeros(2 * Float64Array.BYTES_PER_ELEMENT);
  }

  get errors(): Errors {
    const { peak, samples, maxError, at, totals } = this;
    return { peak, samples, maxError, at, squares: totals[SQUARES], differing: totals[DIFFERING] };
  }

  add(first: Row, second: Row, y: number): void {
    const largest = first.BYTES_PER_ELEMENT > 2 ? this.addWide(first, second) : this.addByKernel(first, second);
    this.samples += isRgba(first) ? 0.75 * first.length : first.length;
    if (largest <= this.maxError) return;
    this.maxError = largest;
    this.at = { x: columnWith(largest, first, second, this.peak), y };
  }

  private get totals(): Float64Array {
    return new Float64Array(this.scratch.bytes.buffer, this.totalsAt, 2);
  }

  private addByKernel(first: Row, second: Row): number {
    const { kernels } = this.scratch;
    const kernel = isRgba(first) ? kernels.pixelErrors : kernels.sampleErrors;
    return kernel(first.byteOffset, second.byteOffset, first.byteLength, this.totalsAt);
  }

  /** Samples of over 16 bits are too rare to need a kernel. */
  private addWide(first: Row, second: Row): number {
    const { totals } = this;
    let largest = 0;
    for (let at = 0; at < first.length; at++) {
      const error = distance(first[at], second[at], this.peak);
      totals[SQUARES] += error * error;
      totals[DIFFERING] += Number(error > 0);
      largest = Math.max(largest, error);
    }
    return largest;
  }
}
