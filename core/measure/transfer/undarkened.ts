/** A photon transfer curve with no dark frames, whose dark end is found by extending its line. */
import { BLACK_FROM_DARKEST, tooFewLevels } from '../../diagnosis/measuring/transfer';
import type { Measured } from '../measurement';
import { fitLine } from '../planes/line-fit';
import type { Plane } from '../planes/plane';
import { FEWEST_LEVELS, fitTransfer, LINEAR_PART, peakOf } from './fit';
import type { Level } from './level';
import type { Transfer } from './result';

export interface ExposedLevel extends Level {
  /** In any unit. */
  readonly exposure?: number;
}

function blackOf(plane: Plane, linear: readonly ExposedLevel[]): number | undefined {
  const exposures = linear.flatMap(({ exposure }) => exposure ?? []);
  if (plane.black !== undefined || exposures.length < FEWEST_LEVELS) return plane.black;
  // The shortest say most about no exposure at all.
  const means = linear.slice(0, FEWEST_LEVELS).map(({ mean }) => mean);
  return fitLine(exposures.slice(0, FEWEST_LEVELS), means).intercept;
}

export function fitLevels(plane: Plane, step: number, found: readonly ExposedLevel[]): Measured<Transfer> {
  if (found.length <= FEWEST_LEVELS) throw tooFewLevels(found.length, FEWEST_LEVELS + 1);
  const levels = found.toSorted((a, b) => a.mean - b.mean);
  const [darkest] = levels;
  const limit = darkest.mean + LINEAR_PART * (peakOf(levels).mean - darkest.mean);
  const linear = levels.filter(({ mean }) => mean <= limit);
  const known = blackOf(plane, linear);
  const black = known ?? darkest.mean;
  const { slope } = fitLine(
    linear.map(({ mean }) => mean),
    linear.map(({ variance }) => variance),
  );
  // The darkest level has the smallest error, so the line is carried on from there.
  const darkVariance = darkest.variance - slope * (darkest.mean - black);
  const points = levels.map((level) => ({
    ...level,
    signal: level.mean - black,
    variance: level.variance - darkVariance,
  }));
  const { result, findings } = fitTransfer({
    channel: plane.name,
    points,
    black,
    white: plane.white,
    darkVariance,
    step,
  });
  return { result, findings: known === undefined ? [...findings, BLACK_FROM_DARKEST] : findings };
}
