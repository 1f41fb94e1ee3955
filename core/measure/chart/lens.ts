/** A wide lens's barrel distortion, by the division model, about the middle of the picture. */
import { mean } from '../../analysis/statistics';
import { times } from '../../common/numbers';
import type { Point } from '../sheet';
import type { Blob } from './blobs';
import { projectionOf } from './grids';
import { distance, pitchAt, type Projection, type Tie } from './homography';

export interface Lens {
  readonly middle: Point;
  /** From the middle to a corner. */
  readonly radius: number;
  /** A point at r of the radius would be at r ÷ (1 − strength × r²) through a pinhole. A fisheye has about 1.5. */
  readonly strength: number;
}

const STRENGTHS = times(30, (step) => 0.1 * (step + 1));
/** Beyond this the model runs off to infinity. */
const MOST_STRETCH = 4;
/** Of the pitch: a mean miss that is not worth a lens. */
const CLOSE_ENOUGH = 0.03;
/** A lens would explain the noise of fewer. */
const FEWEST_TIES = 16;

const fromMiddle = ({ middle }: Lens, { x, y }: Point, factor: number): Point => ({
  x: middle.x + factor * (x - middle.x),
  y: middle.y + factor * (y - middle.y),
});

const bendAt = ({ middle, radius, strength }: Lens, point: Point): number =>
  strength * (distance(middle, point) / radius) ** 2;

const straightened = (lens: Lens, point: Point): Point => fromMiddle(lens, point, 1 / (1 - bendAt(lens, point)));

export const bent = (lens: Lens, point: Point): Point =>
  fromMiddle(lens, point, 2 / (1 + Math.sqrt(1 + 4 * bendAt(lens, point))));

/** The blobs as a pinhole would show them. Their shapes are taken as square, since a chart this close faces the lens. */
export const straightBlobs = (lens: Lens, blobs: readonly Blob[]): Blob[] =>
  blobs.flatMap((blob) => {
    const bend = bendAt(lens, blob);
    const around = 1 / (1 - bend);
    const outward = (1 + bend) * around ** 2;
    if (around < 0 || around > MOST_STRETCH) return [];
    return [{ ...straightened(lens, blob), side: blob.side * Math.sqrt(around * outward), xx: 1, xy: 0, yy: 1 }];
  });

function fitThrough(lens: Lens, ties: readonly Tie[]): { project: Projection; miss: number }[] {
  const flat = projectionOf(ties.map((tie) => ({ ...tie, at: straightened(lens, tie.at) })));
  if (!flat) return [];
  const project: Projection = (column, row) => bent(lens, flat(column, row));
  const misses = ties.map(({ column, row, at }) => distance(project(column, row), at) / pitchAt(project, column, row));
  return [{ project, miss: mean(misses) }];
}

/** With distortion only where that explains much of what perspective does not. */
export function projectionThrough(lens: Omit<Lens, 'strength'>, ties: readonly Tie[]): Projection | undefined {
  const plain = fitThrough({ ...lens, strength: 0 }, ties).at(0);
  if (!plain || plain.miss < CLOSE_ENOUGH || ties.length < FEWEST_TIES) return plain?.project;
  const better = STRENGTHS.flatMap((strength) => fitThrough({ ...lens, strength }, ties))
    .filter(({ miss }) => miss < 0.6 * plain.miss)
    .sort((a, b) => a.miss - b.miss);
  return (better.at(0) ?? plain).project;
}
