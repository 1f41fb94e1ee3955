/** From places on the chart to pixels. A patch's centre is at its column and row. */
import { linearFit } from '../../analysis/linear-fit';
import { mean } from '../../analysis/statistics';
import type { Point } from '../sheet';
import { COLUMNS, ROWS } from './reference';

export type Projection = (column: number, row: number) => Point;
export type Corners = readonly [Point, Point, Point, Point];

export interface Tie {
  readonly column: number;
  readonly row: number;
  readonly at: Point;
}

export const distance = (a: Point, b: Point): number => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

export const centreOf = (points: readonly Point[]): Point => ({
  x: mean(points.map(({ x }) => x)),
  y: mean(points.map(({ y }) => y)),
});

/** With no perspective it is affine, which a few ties close together fix more safely. */
export function fitProjection(ties: readonly Tie[], hasPerspective: boolean): Projection | undefined {
  const origin = centreOf(ties.map(({ at }) => at));
  const rows: number[][] = [];
  const targets: number[] = [];
  for (const { column, row, at } of ties) {
    const x = at.x - origin.x;
    const y = at.y - origin.y;
    rows.push([column, row, 1, 0, 0, 0, ...(hasPerspective ? [-x * column, -x * row] : [])]);
    rows.push([0, 0, 0, column, row, 1, ...(hasPerspective ? [-y * column, -y * row] : [])]);
    targets.push(x, y);
  }
  const weights = linearFit(rows, targets);
  if (!weights) return undefined;
  const [a, b, c, d, e, f, g = 0, h = 0] = weights;
  return (column, row) => {
    const depth = g * column + h * row + 1;
    return { x: origin.x + (a * column + b * row + c) / depth, y: origin.y + (d * column + e * row + f) / depth };
  };
}

/** The outer corners of the grid, by dark skin, bluish green, black and white. */
const CORNER_PLACES = [
  [-0.5, -0.5],
  [COLUMNS - 0.5, -0.5],
  [COLUMNS - 0.5, ROWS - 0.5],
  [-0.5, ROWS - 0.5],
] as const;

export function cornersOf(project: Projection): Corners {
  const [first, second, third, fourth] = CORNER_PLACES.map(([column, row]) => project(column, row));
  return [first, second, third, fourth];
}

/** The eight ways that a chart can lie between four corners, which may come in any order. */
export function projectionsBetween(corners: readonly Point[]): Projection[] {
  const middle = centreOf(corners);
  const angle = ({ x, y }: Point): number => Math.atan2(y - middle.y, x - middle.x);
  const clockwise = [...corners].sort((a, b) => angle(a) - angle(b));
  return [clockwise, [...clockwise].reverse()].flatMap((ring) =>
    ring.flatMap((_, start) => {
      const ties = CORNER_PLACES.map(([column, row], place) => ({ column, row, at: ring[(start + place) % 4] }));
      return fitProjection(ties, true) ?? [];
    }),
  );
}

export const placeOf = (patch: number): [column: number, row: number] => [patch % COLUMNS, Math.floor(patch / COLUMNS)];

/** The pixels from one patch to the next at a place, in the direction where they are fewest. */
export function pitchAt(project: Projection, column: number, row: number): number {
  const across = distance(project(column - 0.5, row), project(column + 0.5, row));
  const down = distance(project(column, row - 0.5), project(column, row + 0.5));
  return Math.min(across, down);
}
