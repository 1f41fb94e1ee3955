/** How much fine detail a picture has. */
import { halved, rowsOf, type Grid } from '../light/grid';
import type { LightRows } from '../light/rows';

export interface Focus {
  readonly score: number;
  /** What was taken off the score for noise. */
  readonly noise: number;
  /** The mean, in stored values above black. */
  readonly steps: number;
  /** The share of the picture that is at white. */
  readonly clipped: number;
}

/** The coarser scales keep the score falling when the finest has nothing left but noise. */
const SCALES = [2, 4, 8];
/** Makes a gradient of 1% of the mean a pixel score 1 at each scale. */
const UNIT = 1e4;
/** Stored values above black. */
const DARKEST = 1;

/**
 * The mean squared gradient of each square of four cells. Noise is as strong in the squares' diagonal difference as
 * across and down, and a scene's detail is not, so that difference tells how much of the gradient is noise.
 */
function gradientOf({ width, height, values }: Grid): { whole: number; noise: number } {
  let whole = 0;
  let noise = 0;
  for (let y = 1; y < height; y++) {
    for (let at = y * width + 1; at < (y + 1) * width; at++) {
      const falling = values[at] - values[at - width - 1];
      const rising = values[at - width] - values[at - 1];
      const twist = values[at] + values[at - width - 1] - values[at - width] - values[at - 1];
      whole += falling * falling + rising * rising;
      noise += twist * twist;
    }
  }
  const count = 2 * (width - 1) * (height - 1);
  return { whole: whole / count, noise: noise / count };
}

function levelOf({ values }: Grid, ceiling: number): { mean: number; clipped: number } {
  let total = 0;
  let clipped = 0;
  for (let at = 0; at < values.length; at++) {
    total += values[at];
    if (values[at] >= ceiling) clipped++;
  }
  return { mean: total / values.length, clipped: clipped / values.length };
}

/** Undefined for a black picture. */
export function focusOf(light: LightRows): Focus | undefined {
  let grid = halved(light);
  const { mean, clipped } = levelOf(grid, light.ceiling);
  const steps = light.stepsBetween(0, mean);
  if (!(steps >= DARKEST)) return undefined;
  let score = 0;
  let noise = 0;
  for (const scale of SCALES) {
    if (scale > SCALES[0]) grid = halved(rowsOf(grid));
    const gradient = gradientOf(grid);
    const weight = UNIT / (scale * mean) ** 2;
    score += weight * Math.max(0, gradient.whole - gradient.noise);
    noise += weight * gradient.noise;
  }
  return { score, noise, steps, clipped };
}
