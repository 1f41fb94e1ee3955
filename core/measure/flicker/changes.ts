/** How the brightness of a run of frames changes, with the scene divided out. */
import { PROFILE_ROWS, PROFILE_ZONES, type RowProfile } from '../../analysis/row-profile';
import { mean, median } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import type { LightMap } from '../../diagnosis/run/light-map';
import type { Glimpse } from './glimpse';

export interface Changes {
  /** Scaled to a middling brightness, since raw data may use little of its range. What was ever clipped is white. */
  readonly profiles: readonly RowProfile[];
  readonly maps: readonly LightMap[];
  /** The median of the mean frame, before scaling. */
  readonly level: number;
  /** The share of the picture that was ever clipped. */
  readonly clipped: number;
  /** By frame, as shares of their own means, less 1: each cell that can follow the light, and each row's median one. */
  readonly cells: readonly (readonly number[])[];
  readonly rows: readonly (readonly number[] | undefined)[];
}

const MIDDLING = 0.2;
/** As a share of the median cell. */
const DARKEST = 0.2;

export function changesOf(glimpses: readonly Glimpse[]): Changes {
  const series = times(PROFILE_ROWS * PROFILE_ZONES, (cell) => glimpses.map(({ profile }) => profile[cell]));
  const scene = series.map(mean);
  const level = median(scene.filter(Number.isFinite)) ?? 1;
  const gain = MIDDLING / level;
  const cells = series.map((values, cell) =>
    scene[cell] > DARKEST * level ? values.map((value) => value / scene[cell] - 1) : undefined,
  );
  const rows = times(PROFILE_ROWS, (row) => {
    const lit = cells.slice(row * PROFILE_ZONES, (row + 1) * PROFILE_ZONES).filter((values) => values !== undefined);
    return lit.length > 0 ? glimpses.map((_, frame) => median(lit.map((values) => values[frame])) ?? 0) : undefined;
  });
  return {
    profiles: glimpses.map(({ profile }) =>
      profile.map((value, cell) => (Number.isNaN(scene[cell]) ? 1 : gain * value)),
    ),
    maps: glimpses.map(({ map }) => ({ ...map, cells: map.cells.map((value) => gain * value) })),
    level,
    clipped: scene.filter(Number.isNaN).length / scene.length,
    cells: cells.filter((values) => values !== undefined),
    rows,
  };
}

/** The amplitude of a wave that would account for all that the rows do. No flicker that shows is deeper. */
export function boundOf({ rows }: Changes): number {
  const squares = rows.flatMap((values) => (values ? mean(values.map((value) => value ** 2)) : []));
  return Math.sqrt(2 * mean(squares));
}

/** The whole picture's change in each frame. */
export const levelsOf = ({ cells, profiles }: Changes): number[] =>
  profiles.map((_, frame) => median(cells.map((values) => values[frame])) ?? 0);
