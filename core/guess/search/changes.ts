/** How a file's samples change along a row, as far as that can be told before its format is known. */
import { times } from '../../common/numbers';
import { scatter } from '../strides';
import { RANDOM, unlike } from './differences';

/** The change from the sample at a byte to the one `step` bytes on. */
export type Change = (at: number, step: number) => number;

const PLACES = 4000;
const FEWEST_CARRIES = 30;
/** Unrelated bytes give a half. */
const CARRIES_IN_WORDS = 0.68;

/** Offsets that are `lane` bytes past a multiple of `period`. */
const placesIn = (data: Uint8Array, lane: number, period: number, count: number): number[] =>
  times(count, (place) => lane + period * (1 + Math.floor(scatter(place) * (data.length / period - 4))));

/** Where a word's high byte steps up by one, its low byte falls. This is how often the bytes in `lane` do so. */
function carryShare(data: Uint8Array, lane: number, toHigh: number): number {
  const highChange = (at: number): number => data[at + toHigh + 4] - data[at + toHigh];
  const steps = placesIn(data, lane, 2, PLACES).filter((at) => Math.abs(highChange(at)) === 1);
  const carries = steps.filter((at) => highChange(at) * (data[at + 4] - data[at]) < -16);
  return carries.length < FEWEST_CARRIES ? 0 : carries.length / steps.length;
}

/** The low bytes of deep samples are mostly noise. They count as part of their word, or not at all. */
export function changeIn(data: Uint8Array, period: number): Change {
  const orders = [0, 1].flatMap((low) =>
    [1, -1].map((toHigh) => ({ low, toHigh, share: carryShare(data, low, toHigh) })),
  );
  const [{ low, toHigh, share }] = orders.sort((a, b) => b.share - a.share);
  if (share > CARRIES_IN_WORDS && period % 2 === 0) {
    const wordAt = (at: number): number => data[at] | (data[at + toHigh] << 8);
    return (at, step) => ((at & 1) === low ? wordAt(at) - wordAt(at + step) : 0);
  }
  const isNoise = times(period, (lane) => {
    const places = placesIn(data, lane, period, 300);
    return places.reduce((total, at) => total + unlike(data[at], data[at + period]), 0) > 0.85 * RANDOM * places.length;
  });
  if (!isNoise.includes(true) || !isNoise.includes(false)) return (at, step) => data[at] - data[at + step];
  return (at, step) => (isNoise[at % period] ? 0 : data[at] - data[at + step]);
}
