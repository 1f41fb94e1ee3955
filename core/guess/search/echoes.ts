/** Finds the distances at which a file's detail comes again: an edge in one row is echoed in the next. */
import FFT from 'fft.js';
import { alignUp, clamp, times } from '../../common/numbers';
import { LONGEST_STRIDE } from '../strides';
import { changeIn, type Change } from './changes';

/** Far enough to show slow shading. */
const BROAD_STEP = 120;
const SHORTEST_ROW = 16;
const USUAL_BYTES = 2 ** 18;
/** A dark frame's rows show only as a faint pattern of columns, which takes many more bytes to see. */
const MOST_BYTES = 3 * 2 ** 19;
const CLEAR_ECHO = 40;

/** Coarse shapes are averaged over this many samples, which takes away dither and some noise. */
const SMOOTHED = 6;

const SMALL = 2048;
const CUBE_ROOTS = Float32Array.from({ length: 2 * SMALL }, (_, index) => Math.cbrt(index - SMALL));
/** So that a few hard edges do not decide. */
const squashed = (change: number): number =>
  Math.abs(change) < SMALL ? CUBE_ROOTS[change + SMALL] : Math.cbrt(change);

/** Writes the detail of `length` bytes from `start` to every second place of `signal`. */
type Detail = (signal: Float64Array, start: number, length: number) => void;

const fineDetail =
  (change: Change, period: number): Detail =>
  (signal, start, length) => {
    for (let at = 0; at < length; at++) signal[2 * at] = squashed(change(start + at, period));
  };

const broadDetail =
  (change: Change, period: number, step: number): Detail =>
  (signal, start, length) => {
    const span = SMOOTHED * period;
    const totals = new Int32Array(period + length);
    for (let at = 0; at < length; at++) {
      const left = at < span ? 0 : change(start + at - span, step);
      totals[period + at] = totals[at] + change(start + at, step) - left;
      signal[2 * at] = squashed(totals[period + at]);
    }
  };

const transforms = new Map<number, FFT>();

/** The autocorrelation of the detail in a file's first `bytes`, and how many of them went into it. */
function correlate(
  detail: Detail,
  bytes: number,
  longest: number,
  budget: number,
): { values: Float64Array; used: number } {
  const size = 2 ** Math.ceil(Math.log2(Math.min(bytes + longest, 4 * longest)));
  const fft = transforms.get(size) ?? new FFT(size);
  transforms.set(size, fft);
  const length = Math.min(size - longest, bytes);
  const pairs = Math.ceil(Math.min(budget, bytes) / length / 2);
  const signal = new Float64Array(2 * size);
  const spectrum = new Float64Array(2 * size);
  const power = new Float64Array(2 * size);
  // Two stretches go in at once, as the real and the imaginary part. The real part of the result is the sum of theirs.
  for (let block = 0; block < 2 * pairs; block++) {
    const start = Math.floor(((block + 0.5) / (2 * pairs)) * (bytes - length));
    detail(signal.subarray(block % 2), start, length);
    if (block % 2 === 0) continue;
    fft.transform(spectrum, signal);
    for (let at = 0; at < 2 * size; at += 2) power[at] += spectrum[at] ** 2 + spectrum[at + 1] ** 2;
  }
  fft.inverseTransform(signal, power);
  const values = new Float64Array(longest);
  for (let lag = 0; lag < longest; lag++) values[lag] = signal[2 * lag] / (signal[0] || 1) / (1 - lag / length);
  return { values, used: Math.min(bytes, 2 * pairs * length) };
}

/** How far each value stands above those on both sides of it, a whole number of pixels away. */
function prominences(values: Float64Array, period: number): Float64Array {
  return values.map((value, lag) => {
    const reach = period * clamp(Math.floor(lag / period / 4), 2, Math.ceil(60 / period));
    if (lag < SHORTEST_ROW || lag <= reach || lag + reach >= values.length) return 0;
    return value - Math.max(0, values[lag - reach], values[lag + reach]);
  });
}

const highest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, value), 1e-9);

export class Echoes {
  /** From 0, where the strongest echo may be chance, to 1. */
  readonly reliability: number;
  /** 1 where even the strongest echo is as faint as in a dark frame, and 0 where it is that of a scene. */
  readonly faintness: number;
  private readonly fine: Float64Array;
  private readonly broad: Float64Array;
  private readonly strongest: number;
  private readonly broadest: number;
  /** The size of an echo that is only chance. */
  private readonly chance: number;

  constructor(data: Uint8Array, period: number) {
    const longest = Math.min(LONGEST_STRIDE, Math.max(256, data.length >> 5), data.length >> 1);
    const broadStep = data.length > 2 ** 15 ? alignUp(BROAD_STEP, period) : 6 * period;
    const bytes = data.length - broadStep - 1;
    const change = changeIn(data, period);
    let found = correlate(fineDetail(change, period), bytes, longest, USUAL_BYTES);
    this.fine = prominences(found.values, period);
    if (highest(this.fine) * Math.sqrt(found.used) < CLEAR_ECHO && found.used < data.length / 2) {
      found = correlate(fineDetail(change, period), bytes, longest, MOST_BYTES);
      this.fine = prominences(found.values, period);
    }
    this.broad = prominences(
      correlate(broadDetail(change, period, broadStep), bytes, longest, USUAL_BYTES).values,
      period,
    );
    this.chance = 1 / Math.sqrt(found.used);
    this.strongest = Math.max(highest(this.fine), 10 * this.chance);
    this.broadest = Math.max(highest(this.broad), 20 / Math.sqrt(Math.min(data.length, USUAL_BYTES)));
    this.faintness = clamp(1 - Math.max(highest(this.fine), highest(this.broad)) / 0.15, 0, 1);
    this.reliability = clamp((highest(this.fine) / this.chance - 5) / 15, 0, 1);
  }

  /** The echo of fine detail, as a share of the strongest. */
  at(lag: number): number {
    return Math.max(-0.2, (this.fine[lag] ?? 0) / this.strongest);
  }

  /** The echo of coarse shapes, as a share of the strongest. */
  broadAt(lag: number): number {
    return Math.max(-0.2, (this.broad[lag] ?? 0) / this.broadest);
  }

  /** The mean echo two to five times as far, which a slanting texture does not keep up. */
  furtherAt(lag: number): number {
    const lags = [2, 3, 4, 5].map((rows) => rows * lag).filter((far) => far < this.fine.length);
    return lags.reduce((total, far) => total + this.at(far), 0) / Math.max(1, lags.length);
  }

  /** From 0 for none to 1 for that of a sharp scene, whatever other echoes there are. */
  clarityAt(lag: number): number {
    return clamp(2 * Math.max(this.fine[lag] ?? 0, this.broad[lag] ?? 0), 0, 1);
  }

  /** The echo in multiples of what chance gives. */
  significanceAt(lag: number): number {
    return (this.fine[lag] ?? 0) / this.chance;
  }

  /** The strongest echo at a slightly different distance. */
  besideAt(lag: number): number {
    return Math.max(...times(16, (index) => this.at(lag + (index < 8 ? index - 8 : index - 7))));
  }

  /** The distances of the strongest echoes, and of the nearest strong one. */
  peaks(): number[] {
    return [this.fine, this.broad].flatMap((values) => {
      const floor = Math.max(0.3 * highest(values), 4.5 * this.chance);
      const tops: number[] = [];
      for (let lag = SHORTEST_ROW; lag < values.length; lag++) {
        const isHigh = values[lag] > floor && values[lag] >= values[lag + 1] && values[lag] >= values[lag - 1];
        if (isHigh && values.subarray(lag - 8, lag + 9).every((other) => other <= values[lag])) tops.push(lag);
      }
      const nearest = tops.find((lag) => values[lag] > 2 * floor) ?? [];
      return [tops.sort((a, b) => values[b] - values[a]).slice(0, 2), nearest].flat();
    });
  }
}
