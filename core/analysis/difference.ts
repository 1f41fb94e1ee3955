/** How far apart two pictures are, where they overlap from the top left. */
import { apply, mapVector, type Vector } from '../color/matrix';
import { SRGB_TO_XYZ } from '../color/primaries';
import { SRGB } from '../color/transfer';
import type { Raster } from '../decode/raster';
import { render } from '../decode/render';

export interface Difference {
  /** In dB over 8-bit R, G and B; Infinity for equal pictures. */
  readonly psnr: number;
  readonly maxError: number;
  /** CIE76, over at most 20,000 pixels spread through the picture. */
  readonly meanDeltaE: number;
  readonly maxDeltaE: number;
}

const LINEAR = Float64Array.from({ length: 256 }, (_, level) => SRGB.toLinear(level / 255));
const WHITE = apply(SRGB_TO_XYZ, [1, 1, 1]);
const DELTA_E_PIXELS = 20_000;

function labAt(rgba: Uint8ClampedArray, at: number): Vector {
  const xyz = apply(SRGB_TO_XYZ, [LINEAR[rgba[at]], LINEAR[rgba[at + 1]], LINEAR[rgba[at + 2]]]);
  const [x, y, z] = mapVector(xyz, (value, index) =>
    value / WHITE[index] > 216 / 24389
      ? Math.cbrt(value / WHITE[index])
      : (841 / 108) * (value / WHITE[index]) + 4 / 29,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}

export function difference(first: Raster, second: Raster): Difference {
  const region = {
    x: 0,
    y: 0,
    width: Math.min(first.width, second.width),
    height: Math.min(first.height, second.height),
  };
  const [a, b] = [render(first, { region }).data.slice(), render(second, { region }).data];
  let [squares, maxError, total, maxDeltaE, count] = [0, 0, 0, 0, 0];
  for (let at = 0; at < a.length; at++) {
    const error = (at & 3) === 3 ? 0 : Math.abs(a[at] - b[at]);
    squares += error * error;
    if (error > maxError) maxError = error;
  }
  for (let at = 0; at < a.length; at += 4 * (Math.ceil(a.length / 4 / DELTA_E_PIXELS) | 1), count++) {
    const other = labAt(b, at);
    const deltaE = Math.hypot(...labAt(a, at).map((value, index) => value - other[index]));
    [total, maxDeltaE] = [total + deltaE, Math.max(maxDeltaE, deltaE)];
  }
  return {
    psnr: 10 * Math.log10((255 ** 2 * a.length * 0.75) / squares),
    maxError,
    meanDeltaE: total / count,
    maxDeltaE,
  };
}
