/** Chooses the exposures of a sweep: doubling until the sensor is full, and then even steps up to there. */
import { clamp, times } from '../../common/numbers';
import { exposureIgnored } from '../../diagnosis/measuring/transfer';
import { peakOf } from './fit';
import type { Level } from './level';
import type { ExposedLevel } from './undarkened';

const EVEN_STEPS = 12;
/** Steps between the neighbours of the highest variance, which settle where the sensor saturates. */
const FINE_STEPS = 8;
/** About how many exposures a sweep takes. */
export const USUAL_EXPOSURES = 8 + EVEN_STEPS + FINE_STEPS;
/** The mean must rise by this many deviations of the darkest level's noise. */
const LEAST_RISE = 10;

export interface ExposureRange {
  readonly min: number;
  readonly max: number;
  readonly step: number;
}

/** `expose` sets an exposure, and gives the level that comes of it. */
export async function sweepLevels(
  { min, max, step }: ExposureRange,
  expose: (exposure: number) => Promise<Level>,
): Promise<ExposedLevel[]> {
  const levels = new Map<number, Level & { readonly exposure: number }>();
  const inOrder = (): (Level & { readonly exposure: number })[] =>
    [...levels.values()].sort((a, b) => a.exposure - b.exposure);
  async function take(wanted: number): Promise<Level> {
    const exposure = clamp(min + step * Math.round((wanted - min) / step), Math.max(min, step), max);
    const level = levels.get(exposure) ?? { ...(await expose(exposure)), exposure };
    levels.set(exposure, level);
    return level;
  }
  async function takeBetween(low: number, high: number, count: number): Promise<void> {
    for (const exposure of times(count, (index) => low + ((index + 1) * (high - low)) / (count + 1)))
      await take(exposure);
  }

  let longest = Math.max(min, step);
  const darkest = await take(longest);
  while (longest < max) {
    longest = Math.min(max, 2 * longest);
    const { variance } = await take(longest);
    if (variance < peakOf(inOrder()).variance / 2) break;
  }
  if ((await take(longest)).mean - darkest.mean <= LEAST_RISE * Math.sqrt(darkest.variance)) throw exposureIgnored();
  await takeBetween(0, longest, EVEN_STEPS);
  const sorted = inOrder();
  const place = sorted.indexOf(peakOf(sorted));
  const before = sorted[Math.max(0, place - 1)];
  const after = sorted.at(place + 1);
  if (after) await takeBetween(before.exposure, after.exposure, FINE_STEPS);
  return inOrder();
}
