/** Pictures with a known blur or flicker, and a way to measure them in this process. */
import { Run } from '../../core/measure/run';
import { seeded } from './diagnosis-sound';
import { rasterFrom } from './samples';

/** The normal distribution's integral, by Simpson's rule. */
const INTEGRAL = new Float64Array(6001);
const density = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
for (let step = 1; step < INTEGRAL.length; step++) {
  const [from, middle, to] = [step - 1, step - 0.5, step].map((each) => density(each / 1000));
  INTEGRAL[step] = INTEGRAL[step - 1] + (from + 4 * middle + to) / 6000;
}

/** A step from 0 to 1 under a Gaussian blur, whose MTF50 is `GAUSSIAN_MTF50 / sigma`. */
export const blurredStep = (distance, sigma) =>
  0.5 + Math.sign(distance) * INTEGRAL[Math.min(6000, Math.round((1000 * Math.abs(distance)) / sigma))];

export const GAUSSIAN_MTF50 = Math.sqrt(Math.LN2 / 2) / Math.PI;

export function greyRaster(width, height, valueAt, { noise = 0, seed = 1, ...reading } = {}) {
  const random = seeded(seed);
  const data = new Uint8ClampedArray(width * height);
  for (let at = 0; at < data.length; at++)
    data[at] = valueAt(at % width, Math.floor(at / width)) + (noise && noise * random.normal());
  return rasterFrom(new Uint8Array(data.buffer), { format: 'GREY', width, height, ...reading });
}

/** Takes rasters, or whole shots. */
export function measured(measurement, frames, circumstances = {}) {
  const run = new Run(measurement, circumstances);
  for (const [sequence, frame] of frames.entries()) run.add(frame.raster ? frame : { raster: frame, sequence });
  const { result, findings } = run.read();
  return { ...result, findings, codes: findings.map(({ code }) => code), sheet: measurement.show(result) };
}
