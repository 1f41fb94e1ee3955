/** Whether 24 colours are the chart's, whatever the camera's gains, pedestal, curve and order of colours. */
import { linearFit, weightedSum } from '../../analysis/linear-fit';
import { deviation } from '../../analysis/statistics';
import type { Vector } from '../../color/matrix';
import { sum } from '../../common/numbers';
import { BLACK, GREYS, REFERENCE, WHITE } from './reference';

const TERMS = REFERENCE.map(({ rgb }) => [1, ...rgb.map((level) => Math.sqrt(Math.max(0, level) + 0.02))]);

/** Undefined for a patch that is outside the picture. */
type PatchColors = (patch: number) => Vector | undefined;

/** Clipping may make the first greys equal, and noise the last. */
function hasGreyRamp(colorOf: PatchColors): boolean {
  const brightness = (patch: number): number => sum(colorOf(patch) ?? [NaN]);
  const range = brightness(WHITE) - brightness(BLACK);
  return (
    range > 0 && GREYS.every((patch) => patch === WHITE || brightness(patch) < brightness(patch - 1) + 0.05 * range)
  );
}

/**
 * The share of the colours' variance that a mix of the reference's red, green and blue explains, in the channel where
 * it is least. It is 0 with no falling row of greys.
 */
export function likenessOf(colorOf: PatchColors): number {
  if (!hasGreyRamp(colorOf)) return 0;
  const colors = REFERENCE.map((_, patch) => colorOf(patch));
  if (!colors.every((color) => color !== undefined)) return 0;
  const shares = [0, 1, 2].map((channel) => {
    const levels = colors.map((color) => color[channel]);
    const weights = linearFit(TERMS, levels) ?? [];
    const misses = levels.map((level, patch) => level - weightedSum(weights, TERMS[patch]));
    return 1 - (deviation(misses) / deviation(levels)) ** 2 || 0;
  });
  return Math.min(...shares);
}
