/** Seeded frames of a made-up sensor, whose noise is known. */
import { expect } from 'vitest';
import { Run } from '../../core/measure/run';
import { rasterFrom } from './samples';

/** Gives a function that draws from a normal distribution. */
export function gaussians(seed) {
  let state = seed;
  const uniform = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (((again ^ (again >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A frame of 16-bit words, rounded and clipped at `white`. */
export function wordsOf({ width, height }, valueAt, white = 4095) {
  const words = new Uint16Array(width * height);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) words[y * width + x] = Math.max(0, Math.min(white, Math.round(valueAt(x, y))));
  return new Uint8Array(words.buffer);
}

/** Gives the result, with the codes of its findings. */
export function measureFrames(measurement, reading, frames, circumstances = {}) {
  const run = new Run(measurement, circumstances);
  frames.forEach((data, sequence) => run.add({ raster: rasterFrom(data, reading), sequence }));
  const { result, findings } = run.read();
  measurement.show(result);
  return { ...result, codes: findings.map(({ code }) => code) };
}

export const within = (expected, share) => expect.toSatisfy((value) => Math.abs(value / expected - 1) < share);
