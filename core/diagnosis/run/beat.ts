/** When the frames of a run were taken. */
import { centred } from '../../analysis/rolling-wave';
import { sum } from '../../common/numbers';
import type { TimedProfile } from './subject';

export interface Beat {
  /** Counted from the first, with room for those that are missing. */
  readonly numbers: readonly number[];
  /** In seconds, with its uncertainty. */
  readonly period?: { readonly value: number; readonly error: number };
}

/** A webcam's timestamps can be half a pulse off, so the period comes from a line through them all. */
export function beatOf(frames: readonly TimedProfile[], fps: number | undefined): Beat {
  const seconds = frames.map(({ timestamp }) => timestamp / 1e6);
  const intervals = seconds.slice(1).map((time, index) => time - seconds[index]);
  if (frames.length < 3 || !intervals.every((interval) => interval > 0))
    return { numbers: [...frames.keys()], period: fps ? { value: 1 / fps, error: 0 } : undefined };
  // Frames may have been left out, so the usual interval is one of the shortest.
  const usual = [...intervals].sort((a, b) => a - b)[Math.floor(intervals.length / 8)];
  const numbers = [0];
  for (const interval of intervals)
    numbers.push(numbers[numbers.length - 1] + Math.max(1, Math.round(interval / usual)));
  const xs = centred(numbers);
  const ys = centred(seconds);
  const spread = sum(xs.map((x) => x * x));
  const value = sum(xs.map((x, index) => x * ys[index])) / spread;
  const scatter = sum(xs.map((x, index) => (ys[index] - value * x) ** 2)) / (xs.length - 2);
  return { numbers, period: { value, error: Math.sqrt(scatter / spread) } };
}
