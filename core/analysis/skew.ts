/** How far apart two cameras take their frames. */

/** In milliseconds. */
export interface Skew {
  /** The median, positive where the second camera is later. */
  readonly usual: number;
  /** The largest either way. */
  readonly worst: number;
}

const FEWEST_PAIRS = 3;

/** From each time of `others` to the nearest of `reference`, where the two overlap. Both are rising. */
function offsetsOf(reference: readonly number[], others: readonly number[]): number[] {
  return others.flatMap((time) => {
    const next = reference.findIndex((each) => each >= time);
    if (next < 1) return [];
    const ahead = time - reference[next - 1];
    const behind = time - reference[next];
    return ahead < -behind ? ahead : behind;
  });
}

const usualStep = (times: readonly number[]): number => (times[times.length - 1] - times[0]) / (times.length - 1);

/** The times are in microseconds of one clock. Undefined until enough of them overlap. */
export function skewBetween(first: readonly number[], second: readonly number[]): Skew | undefined {
  // Each frame of the slower camera has a partner, but not each of the faster one's.
  const isSecondFaster = usualStep(second) < 0.9 * usualStep(first);
  const offsets = isSecondFaster ? offsetsOf(second, first).map((offset) => -offset) : offsetsOf(first, second);
  if (offsets.length < FEWEST_PAIRS) return undefined;
  offsets.sort((a, b) => a - b);
  return { usual: offsets[offsets.length >> 1] / 1000, worst: Math.max(...offsets.map(Math.abs)) / 1000 };
}

/** Like "4.2 ms after". */
export const skewText = ({ usual }: Skew): string =>
  `${Math.abs(usual).toFixed(1)} ms ${usual < 0 ? 'before' : 'after'}`;
