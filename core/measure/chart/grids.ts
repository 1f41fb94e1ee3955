/** Blobs of one size that stand in rows and columns. */
import { median } from '../../analysis/statistics';
import type { Point } from '../sheet';
import type { Blob } from './blobs';
import { distance, fitProjection, pitchAt, type Projection, type Tie } from './homography';
import { COLUMNS } from './reference';

export interface Grid {
  readonly ties: readonly BlobTie[];
  readonly project: Projection;
}

interface BlobTie extends Tie {
  readonly at: Blob;
}

type Nearby = (around: Point, reach: number) => Blob[];

/** The rest of the patches may be lost in noise, or run into the frame around them. */
export const FEWEST_TIES = 9;
/** Of the pitch. */
const MOST_MISS = 0.22;
const MOST_SIDE_RATIO = 1.6;
/** In sides of a blob: how far its neighbours' centres are. */
const NEAREST_NEIGHBOUR = 0.85;
const FARTHEST_NEIGHBOUR = 2.4;
/** A blob starts no grid once it has been in this many. */
const MOST_USES = 2;
const BUCKET = 16;
/** Bounds the time that a busy picture takes. */
const MOST_SEEDS = 1500;

function indexOf(blobs: readonly Blob[]): Nearby {
  const buckets = new Map<number, Blob[]>();
  const keyOf = (column: number, row: number): number => row * 4096 + column;
  const bucketOf = (place: number): number => Math.floor(place / BUCKET);
  for (const blob of blobs) {
    const key = keyOf(bucketOf(blob.x), bucketOf(blob.y));
    if (!buckets.get(key)?.push(blob)) buckets.set(key, [blob]);
  }
  return (around, reach) => {
    const found: Blob[] = [];
    for (let row = bucketOf(around.y - reach); row <= bucketOf(around.y + reach); row++) {
      for (let column = bucketOf(around.x - reach); column <= bucketOf(around.x + reach); column++) {
        for (const blob of buckets.get(keyOf(column, row)) ?? []) if (distance(blob, around) <= reach) found.push(blob);
      }
    }
    return found;
  };
}

const areAlike = (side: number, other: number): boolean =>
  side < MOST_SIDE_RATIO * other && other < MOST_SIDE_RATIO * side;

/** The seed and its nearest neighbours in two directions, as they would be if the seed were seen square on. */
function firstTies(seed: Blob, nearby: Nearby): BlobTie[] | undefined {
  const xx = seed.xx + 0.5;
  const yy = seed.yy + 0.5;
  const unit = Math.sqrt(xx * yy - seed.xy ** 2) * seed.side ** 2;
  const inner = (a: Point, b: Point): number => {
    const across = (a.x - seed.x) * (yy * (b.x - seed.x) - seed.xy * (b.y - seed.y));
    const down = (a.y - seed.y) * (xx * (b.y - seed.y) - seed.xy * (b.x - seed.x));
    return (across + down) / unit;
  };
  const neighbours = nearby(seed, FARTHEST_NEIGHBOUR * seed.side)
    .filter((blob) => areAlike(blob.side, seed.side))
    .map((blob) => ({ blob, away: Math.sqrt(inner(blob, blob)) }))
    .filter(({ away }) => away > NEAREST_NEIGHBOUR && away < FARTHEST_NEIGHBOUR)
    .sort((a, b) => a.away - b.away);
  const first = neighbours.at(0);
  const second =
    first && neighbours.find(({ blob, away }) => Math.abs(inner(blob, first.blob)) < 0.45 * away * first.away);
  if (!first || !second || second.away > 1.5 * first.away) return undefined;
  return [
    { column: 0, row: 0, at: seed },
    { column: 1, row: 0, at: first.blob },
    { column: 0, row: 1, at: second.blob },
  ];
}

/** The blobs where `project` expects them, within `reach` places of the seed. */
function tiesWithin(reach: number, project: Projection, seed: Blob, nearby: Nearby): BlobTie[] {
  const ties: BlobTie[] = [];
  const seedPitch = pitchAt(project, 0, 0);
  for (let row = -reach; row <= reach; row++) {
    for (let column = -reach; column <= reach; column++) {
      const expected = project(column, row);
      const growth = pitchAt(project, column, row) / seedPitch;
      if (!(growth > 1 / 3 && growth < 3)) continue;
      const near = nearby(expected, MOST_MISS * growth * seedPitch);
      const fitting = near.filter(({ side }) => areAlike(side, growth * seed.side));
      if (fitting.length > 0)
        ties.push({
          column,
          row,
          at: fitting.reduce((a, b) => (distance(b, expected) < distance(a, expected) ? b : a)),
        });
    }
  }
  return ties;
}

/** Affine until there are ties enough to show perspective. */
export const projectionOf = (ties: readonly Tie[]): Projection | undefined =>
  (ties.length >= FEWEST_TIES ? fitProjection(ties, true) : undefined) ?? fitProjection(ties, false);

/** Of the pitch: a miss that is never held against a tie. */
const FAIR_MISS = 0.08;

/** Drops, worst first, the blobs that are only part of a patch, or have run into its frame. */
export function withoutStrays(ties: readonly Tie[]): readonly Tie[] {
  const project = projectionOf(ties);
  if (!project || ties.length < FEWEST_TIES) return ties;
  const misses = ties.map(({ column, row, at }) => distance(project(column, row), at) / pitchAt(project, column, row));
  const worst = Math.max(...misses);
  if (!(worst > Math.max(FAIR_MISS, 2.5 * (median(misses) ?? 0)))) return ties;
  return withoutStrays(ties.filter((_, index) => misses[index] < worst));
}

/** For each reach, the ties that a chart would have even from its corner, less some that are lost. */
const GROWTH = [
  { reach: 1, fewest: 4 },
  { reach: 2, fewest: 7 },
  { reach: 3, fewest: FEWEST_TIES },
  { reach: COLUMNS - 1, fewest: FEWEST_TIES },
];

function gridFrom(seed: Blob, nearby: Nearby): Grid | undefined {
  let ties = firstTies(seed, nearby);
  if (!ties) return undefined;
  const [, across, down] = ties.map(({ at }) => ({ x: at.x - seed.x, y: at.y - seed.y }));
  let project: Projection | undefined = (column, row) => ({
    x: seed.x + column * across.x + row * down.x,
    y: seed.y + column * across.y + row * down.y,
  });
  for (const { reach, fewest } of GROWTH) {
    ties = tiesWithin(reach, project, seed, nearby);
    project = ties.length >= fewest ? projectionOf(ties) : undefined;
    if (!project) return undefined;
  }
  return { ties, project };
}

/** From the largest blobs down. One grid may come more than once, from other seeds. */
export function* gridsOf(blobs: readonly Blob[]): Generator<Grid> {
  const nearby = indexOf(blobs);
  const uses = new Map<Blob, number>();
  for (const seed of [...blobs].sort((a, b) => b.side - a.side).slice(0, MOST_SEEDS)) {
    const grid = (uses.get(seed) ?? 0) < MOST_USES ? gridFrom(seed, nearby) : undefined;
    if (!grid) continue;
    for (const { at } of grid.ties) uses.set(at, (uses.get(at) ?? 0) + 1);
    yield grid;
  }
}
