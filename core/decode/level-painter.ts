/** Paints samples that cannot index a table themselves: each becomes a level from 0 to 1, which can. */
import type { Levels } from '../color/colorimetry';
import { recent } from '../common/memo';
import type { Channel } from './raster';
import { exactRows, type Job, type RowPainter } from './rows';

const STEPS = 2 ** 14;
const knownTables = recent<Uint32Array>(4);

export interface LevelColors {
  /** Stands for `colorAt`, so that its table is made once. */
  readonly key: unknown;
  readonly colorAt: (level: number) => number;
  /** For NaN and the infinities. */
  readonly noData: number;
}

export interface LevelAlpha {
  /** Each pixel's, from 0 to 1. */
  readonly rows: (y: number) => Float64Array;
  readonly isPremultiplied: boolean;
}

/** The table is spaced by the square root of the level, since a gamma curve is steep near black. */
function entryOf(level: number): number {
  if (level >= 1) return STEPS;
  return level > 0 ? (Math.sqrt(level) * STEPS + 0.5) | 0 : 0;
}

export function levelPainter(
  job: Job,
  channel: Channel,
  { zero, span }: Levels,
  { key, colorAt, noData }: LevelColors,
  alpha?: LevelAlpha,
): RowPainter {
  const makeTable = (): Uint32Array => new Uint32Array(STEPS + 1).map((_, entry) => colorAt((entry / STEPS) ** 2));
  const table = knownTables(JSON.stringify(key), makeTable);
  const rows = exactRows(job, channel);
  return (y, out) => {
    const values = rows(y);
    if (!values) return false;
    const pixels = job.scratch.u32(out, channel.width);
    const alphas = alpha?.rows(y);
    const divisors = alpha?.isPremultiplied ? alphas : undefined;
    for (let x = 0; x < pixels.length; x++) {
      const value = values[x];
      let level = (value - zero) / span;
      if (divisors) level = divisors[x] > 0 ? level / divisors[x] : 0;
      const color = Number.isFinite(value) ? table[entryOf(level)] : noData;
      pixels[x] = alphas ? (color & 0xffffff) | (Math.round(255 * alphas[x]) << 24) : color;
    }
    return true;
  };
}
