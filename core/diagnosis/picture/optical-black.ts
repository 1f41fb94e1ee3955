/**
 * Rows or columns of covered pixels. They have the sensor's noise round its black level, alike in every colour and
 * from end to end, and stop at a straight edge. Letterboxing has no noise, and a dark sky no such edge.
 */
import { deviation, mean, median } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import type { RowAt } from './data-rows';

export interface BlackBand {
  readonly count: number;
  readonly level: number;
}

const PIECES = 12;
const FEWEST_LINES = 2;
/** As shares of white. Sensors put black at about 1/16 or less. */
const LOWEST_LEVEL = 1 / 400;
const HIGHEST_LEVEL = 1 / 7;
const MOST_NOISE = 1 / 50;

/** The mean of each piece of a line, for its even and its odd samples. */
function levelsOf(line: readonly number[]): number[] {
  const pairs = Math.floor(line.length / 2 / PIECES);
  return times(2 * PIECES, (index) => {
    const start = 2 * pairs * (index >> 1) + (index & 1);
    return mean(times(pairs, (pair) => line[start + 2 * pair]));
  });
}

/** `lineAt` counts inwards from the edge. A band of more than `most` lines is taken for a part of the scene. */
export function blackBand(lineAt: RowAt, most: number, white: number): BlackBand | undefined {
  const first = lineAt(0);
  const level = mean(first);
  const noise = mean(first.slice(2).map((value, index) => Math.abs(value - first[index])));
  const isDark = level > Math.max(LOWEST_LEVEL * white, 1.5 * noise) && level < HIGHEST_LEVEL * white;
  if (!isDark || noise < 0.1 || noise > MOST_NOISE * white || deviation(first) > 1.5 * noise + 0.3) return undefined;

  const samples = first.length / 2 / PIECES;
  const tolerance = noise * (0.5 + 4 / Math.sqrt(samples)) + 0.01 * level;
  const risesAt = (index: number): number[] => levelsOf(lineAt(index)).map((own) => own - level);
  let count = 0;
  while (count <= most && risesAt(count).every((rise) => Math.abs(rise) < tolerance)) count++;
  if (count < FEWEST_LINES || count > most) return undefined;

  const next = risesAt(count);
  const lit = next.filter((rise) => Math.abs(rise) > 1.5 * tolerance).length / next.length;
  const rise = median([...next, ...risesAt(count + 1)]) ?? 0;
  const laterRise = median([...risesAt(count + 4), ...risesAt(count + 5)]) ?? 0;
  // The shade of a lens hood comes on over many lines.
  if (lit < 0.7 || rise < 3 * tolerance || rise < 0.5 * laterRise) return undefined;
  return { count, level: mean(times(count, (index) => mean(lineAt(index)))) };
}

/** Dark lines up to a sharp edge, with or without noise. That is enough beside embedded data, where black rows belong. */
export function darkBand(lineAt: RowAt, most: number, white: number): BlackBand | undefined {
  const levels = times(Math.floor(most) + 2, (index) => mean(lineAt(index)));
  const limit = 2 * Math.max(levels[0], levels[1]) + LOWEST_LEVEL * white;
  const count = levels.findIndex((level) => level > limit);
  if (count < FEWEST_LINES || count > most || levels[0] > HIGHEST_LEVEL * white) return undefined;
  const level = median(levels.slice(0, count)) ?? 0;
  const isSharp = levels[count - 1] - level < 0.1 * (levels[count + 1] - level);
  return isSharp ? { count, level } : undefined;
}
