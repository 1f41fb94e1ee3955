/** Finds where edges may be, in a shrunken picture, by following the ridges of its gradient. */
import { linearFit } from '../../analysis/linear-fit';
import { median } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import type { Grid } from '../light/grid';
import { DIRECTIONS, viewOf, type Course, type Direction, type View } from './view';

export interface Trace extends Course {
  /** Across it. */
  readonly gradient: number;
}

interface Seed {
  readonly column: number;
  readonly row: number;
  readonly gradient: number;
}

/** Each square of this many cells gives one seed at most. */
const TILE = 8;
const MOST_SEEDS = 1500;
/** A seed's gradient is this many times the picture's usual one, and this share of its own level. */
const ABOVE_NOISE = 4;
const LEAST_STEP = 0.02;
/** And this share of the gradient along it, which lets a diagonal edge in, to be refused for its slant. */
const STEEPEST = 0.9;
/** A ridge ends where its gradient leaves these shares of the seed's. */
const WEAKEST = 0.55;
const STRONGEST = 1.6;
const FEWEST_CELLS = 5;
/** In pixels, each way from the seed. */
const FARTHEST = 240;
/** Cells left off an end that may be a corner. */
const CORNER = 2;

/** Across the ridge, over three rows. */
function gradientAt({ values, across, down }: View, column: number, row: number): number {
  const right = (column + 1) * across + row * down;
  const left = right - 2 * across;
  const rise = values[right - down] + values[right] + values[right + down];
  return (rise - values[left - down] - values[left] - values[left + down]) / 3;
}

function seedIn(view: View, left: number, top: number): Seed {
  const right = Math.min(left + TILE, view.width - 1);
  const bottom = Math.min(top + TILE, view.height - 1);
  let best = { column: left, row: top, gradient: 0 };
  for (let row = top; row < bottom; row += 2) {
    for (let column = left; column < right; column++) {
      const gradient = gradientAt(view, column, row);
      if (Math.abs(gradient) > Math.abs(best.gradient)) best = { column, row, gradient };
    }
  }
  return best;
}

function seedsOf(view: View): Seed[] {
  const { width, height, values, across, down } = view;
  const turned = { ...view, across: down, down: across };
  const seeds: Seed[] = [];
  const usual: number[] = [];
  for (let top = 1; top < height - 1; top += TILE) {
    for (let left = 1; left < width - 1; left += TILE) {
      seeds.push(seedIn(view, left, top));
      // Along the ridges, where even a small region full of one edge has only noise.
      usual.push(Math.abs(gradientAt(turned, top, left)));
    }
  }
  const noise = median(usual) ?? 0;
  const isEdge = ({ column, row, gradient }: Seed): boolean => {
    const level = Math.abs(values[column * across + row * down]);
    return (
      Math.abs(gradient) >
      Math.max(ABOVE_NOISE * noise, LEAST_STEP * level, STEEPEST * Math.abs(gradientAt(turned, row, column)))
    );
  };
  return seeds
    .filter(isEdge)
    .sort((a, b) => Math.abs(b.gradient) - Math.abs(a.gradient))
    .slice(0, MOST_SEEDS);
}

/** The ridge's column in each row after the seed's, going up or down. */
function follow(view: View, seed: Seed, way: number, farthest: number, taken: Uint8Array): number[] {
  const columns: number[] = [];
  let { column } = seed;
  for (let row = seed.row + way; row > 0 && row < view.height - 1 && columns.length < farthest; row += way) {
    const last = Math.min(column + 1, view.width - 2);
    let strength = 0;
    for (let next = Math.max(1, column - 1); next <= last; next++) {
      const share = gradientAt(view, next, row) / seed.gradient;
      if (share <= strength) continue;
      strength = share;
      column = next;
    }
    if (strength < WEAKEST || strength > STRONGEST || taken[row * view.width + column]) break;
    columns.push(column);
  }
  return columns;
}

function tracesIn(grid: Grid, direction: Direction, scale: number): Trace[] {
  const view = viewOf(grid, direction);
  const taken = new Uint8Array(view.values.length);
  const toPixel = (cell: number): number => (cell + 0.5) * scale - 0.5;
  return seedsOf(view).flatMap((seed) => {
    if (taken[seed.row * view.width + seed.column]) return [];
    const above = follow(view, seed, -1, FARTHEST / scale, taken);
    const below = follow(view, seed, 1, FARTHEST / scale, taken);
    const top = seed.row - above.length;
    const columns = [...above.reverse(), seed.column, ...below];
    for (const [index, column] of columns.entries()) {
      const start = (top + index) * view.width;
      taken.fill(1, start + Math.max(0, column - 2), start + Math.min(view.width, column + 3));
    }
    const bottom = top + columns.length;
    const trim = CORNER + Math.floor(columns.length / 16);
    const first = top === 1 ? 0 : top + trim;
    const end = bottom === view.height - 1 ? view.height : bottom - trim;
    if (end - first < FEWEST_CELLS) return [];
    const middle = (columns.length - 1) / 2;
    const line = linearFit(
      times(columns.length, (index) => [1, index - middle]),
      columns,
    );
    if (!line) return [];
    return {
      direction,
      first: first * scale,
      end: end * scale,
      middle: toPixel(top + middle),
      weights: [toPixel(line[0]), line[1], 0] as const,
      gradient: Math.abs(seed.gradient),
    };
  });
}

/** `grid` has a cell for each `scale` pixels, and the traces are in pixels. */
export const tracesOf = (grid: Grid, scale: number): Trace[] =>
  DIRECTIONS.flatMap((direction) => tracesIn(grid, direction, scale));
