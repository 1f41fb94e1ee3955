/** From the edge spread function to the modulation transfer function. Frequencies are in cycles a pixel. */
import { mean } from '../../analysis/statistics';
import { clamp } from '../../common/numbers';
import { sinc } from '../light/sinc';
import { BIN, riseOf, type SpreadPoint } from './spread';

export interface Response {
  at(frequency: number): number;
  /** Where it first falls to a level. Undefined if it has not by `HIGHEST`. */
  fallsTo(level: number): number | undefined;
  /** The standard error at a frequency, from a sample's noise as a share of the step. */
  errorAt(frequency: number, noise: number): number;
}

export const HIGHEST = 1;
/** In pixels: the halos of sharpening reach this far. */
const LEAST_FLAT = 4;
const FLAT_RISES = 1.3;
const HALVINGS = 12;

/** 1 as far as `flat`, and then half a cosine down to 0 at `end`. */
const tukey = (distance: number, flat: number, end: number): number =>
  (1 + Math.cos(Math.PI * clamp((Math.abs(distance) - flat) / (end - flat), 0, 1))) / 2;

export function responseOf(points: readonly SpreadPoint[]): Response {
  const rise = riseOf(points);
  const reach = Math.min(-points[0].distance, points[points.length - 1].distance);
  const leastFlat = Math.min(0.8 * reach, Math.max(LEAST_FLAT, FLAT_RISES * rise));
  const mostFlat = Math.max(leastFlat, reach / 2);
  // Far from the edge the spread is smooth: it adds to the low frequencies, and only noise to the high ones.
  const flatFor = (frequency: number): number => clamp(1 / frequency, leastFlat, mostFlat);
  // Both the bins and the differences between them blur by a bin's width.
  const ownBlur = (frequency: number): number => sinc(frequency * BIN) ** 2;

  function magnitude(frequency: number): number {
    const flat = flatFor(frequency);
    const end = Math.min(reach, 2 * flat);
    let real = 0;
    let imaginary = 0;
    for (let index = 1; index < points.length; index++) {
      const distance = (points[index].distance + points[index - 1].distance) / 2;
      if (Math.abs(distance) >= end) continue;
      const part = (points[index].level - points[index - 1].level) * tukey(distance, flat, end);
      real += part * Math.cos(2 * Math.PI * frequency * distance);
      imaginary += part * Math.sin(2 * Math.PI * frequency * distance);
    }
    return Math.hypot(real, imaginary) / ownBlur(frequency);
  }

  const whole = magnitude(0);
  const at = (frequency: number): number => magnitude(frequency) / whole;

  function fallsTo(level: number): number | undefined {
    const step = 0.02 / Math.max(1, rise / 2);
    let low = 0;
    while (low < HIGHEST && at(low + step) > level) low += step;
    if (low >= HIGHEST) return undefined;
    let high = low + step;
    for (let halving = 0; halving < HALVINGS; halving++) {
      const middle = (low + high) / 2;
      if (at(middle) > level) low = middle;
      else high = middle;
    }
    return (low + high) / 2;
  }

  function errorAt(frequency: number, noise: number): number {
    const perPixel = mean(points.map(({ count }) => count)) / BIN;
    return 2 * Math.PI * frequency * noise * Math.sqrt((1.4 * flatFor(frequency)) / perPixel);
  }

  return { at, fallsTo, errorAt };
}
