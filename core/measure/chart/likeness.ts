/** Whether 24 colours are the chart's, whatever the camera's gains, pedestal, curve and order of colours. */
import { linearFit, weightedSum } from '../../analysis/linear-fit';
import { deviation } from '../../analysis/statistics';
import type { Vector } from '../../color/matrix';
import { BLACK, GREYS, REFERENCE, WHITE } from './reference';

const TERMS = REFERENCE.map(({ rgb }) => [1, ...rgb.map((level) => Math.sqrt(Math.max(0, level) + 0.02))]);

/** Clipping may make the first greys equal, and noise the last. */
function hasGreyRamp(colors: readonly Vector[]): boolean {
  const brightness = (patch: number): number => colors[patch][0] + colors[patch][1] + colors[patch][2];
  const range = brightness(WHITE) - brightness(BLACK);
  return range > 0 && GREYS.slice(1).every((patch) => brightness(patch) < brightness(patch - 1) + 0.05 * range);
}

/**
 * The share of the colours' variance that a mix of the reference's red, green and blue explains, in the channel where
 * it is least. Charts have 0.9 or so, and unrelated colours over a grey ramp about 0.4.
 */
export function likenessOf(colors: readonly Vector[]): number {
  if (!hasGreyRamp(colors)) return 0;
  const shares = [0, 1, 2].map((channel) => {
    const levels = colors.map((color) => color[channel]);
    const weights = linearFit(TERMS, levels) ?? [];
    const misses = levels.map((level, patch) => level - weightedSum(weights, TERMS[patch]));
    return 1 - (deviation(misses) / deviation(levels)) ** 2 || 0;
  });
  return Math.min(...shares);
}
