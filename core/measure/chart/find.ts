/** Where the chart is. */
import { mapVector, type Vector } from '../../color/matrix';
import { sum, times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import type { Rect } from '../../formats/byte-map';
import { blobsIn } from './blobs';
import { FEWEST_TIES, gridsOf, projectionOf, type Grid } from './grids';
import { pitchAt, placeOf, projectionsBetween, type Corners, type Projection, type Tie } from './homography';
import { likenessOf } from './likeness';
import { colorIn, overviewsOf, type Overview } from './overview';
import { COLUMNS, REFERENCE, ROWS } from './reference';

const LEAST_LIKENESS = 0.75;
/** The user has said that it is a chart. */
const LEAST_LIKENESS_BY_HAND = 0.55;
/** Tiles, keys and chequerboards make grids without end. */
const MOST_GRIDS = 60;
/** With fewer blobs, or fewer of the overview's pixels to a patch, a finer overview may place the chart better. */
const AMPLE_TIES = 20;
const AMPLE_PITCH = 14;

/** From a column and row of the chart to those of a grid. */
type Placing = (column: number, row: number) => readonly [column: number, row: number];

interface Sighting {
  readonly likeness: number;
  /** With the chart's own columns and rows. */
  readonly ties: readonly Tie[];
}

const SPOTS = [-0.15, 0, 0.15].flatMap((across) => [-0.15, 0, 0.15].map((down) => [across, down]));

function colorAround(overview: Overview, project: Projection, column: number, row: number): Vector | undefined {
  const colors = SPOTS.flatMap(([across, down]) => {
    const color = colorIn(overview, project(column + across, row + down));
    return color ? [color] : [];
  });
  if (colors.length < SPOTS.length) return undefined;
  return mapVector(colors[0], (_, channel) => sum(colors.map((color) => color[channel])) / colors.length);
}

function likenessBy(colorAt: (column: number, row: number) => Vector | undefined): number {
  const colors = REFERENCE.map((_, patch) => colorAt(...placeOf(patch)));
  return colors.every((color) => color !== undefined) ? likenessOf(colors) : 0;
}

/** Every way that the chart can lie on a grid and cover its seed: upright or on its side, turned or mirrored. */
const PLACINGS: readonly Placing[] = times(COLUMNS * ROWS, placeOf).flatMap(([seedColumn, seedRow]) =>
  [1, -1].flatMap((across) =>
    [1, -1].flatMap((down): Placing[] => [
      (column, row) => [across * (column - seedColumn), down * (row - seedRow)],
      (column, row) => [down * (row - seedRow), across * (column - seedColumn)],
    ]),
  ),
);

function sightingOn({ ties, project }: Grid, overview: Overview): Sighting | undefined {
  const reach = COLUMNS - 1;
  const side = 2 * reach + 1;
  const cells = times(side, (row) =>
    times(side, (column) => colorAround(overview, project, column - reach, row - reach)),
  );
  const likenesses = PLACINGS.map((placing) =>
    likenessBy((...place) => {
      const [column, row] = placing(...place);
      return cells[row + reach][column + reach];
    }),
  );
  const likeness = Math.max(...likenesses);
  if (likeness < LEAST_LIKENESS) return undefined;
  const placing = PLACINGS[likenesses.indexOf(likeness)];
  const own = times(COLUMNS * ROWS, placeOf).flatMap(([column, row]) => {
    const [gridColumn, gridRow] = placing(column, row);
    const tie = ties.find((each) => each.column === gridColumn && each.row === gridRow);
    return tie ? [{ column, row, at: tie.at }] : [];
  });
  return own.length >= FEWEST_TIES ? { likeness, ties: own } : undefined;
}

function sightingIn(overview: Overview): Sighting | undefined {
  let best: Sighting | undefined;
  let grids = 0;
  for (const grid of gridsOf(blobsIn(overview))) {
    const sighting = sightingOn(grid, overview);
    if (sighting && sighting.ties.length > (best?.ties.length ?? 0)) best = sighting;
    if (++grids === MOST_GRIDS || (best && best.ties.length >= AMPLE_TIES)) break;
  }
  return best;
}

/** Of several charts, the largest is usually the one found. */
export function findChart(raster: Raster, region: Rect): Projection | undefined {
  let best: { project: Projection; ties: number } | undefined;
  for (const overview of overviewsOf(raster, region).reverse()) {
    const { origin, scale } = overview;
    const ties = sightingIn(overview)?.ties.map(({ column, row, at }) => ({
      column,
      row,
      at: { x: origin.x + scale * at.x, y: origin.y + scale * at.y },
    }));
    const project = ties && projectionOf(ties);
    if (!project || ties.length < Math.min(AMPLE_TIES, best?.ties ?? 0)) continue;
    best = { project, ties: ties.length };
    if (ties.length >= AMPLE_TIES && pitchAt(project, 2.5, 1.5) >= AMPLE_PITCH * scale) break;
  }
  return best?.project;
}

/** Which way round the chart lies between corners that the user gave. Undefined if no chart does. */
export function chartBetween(raster: Raster, corners: Corners): Projection | undefined {
  const [overview] = overviewsOf(raster, { x: 0, y: 0, width: raster.width, height: raster.height });
  const shrunk = corners.map(({ x, y }) => ({ x: x / overview.scale, y: y / overview.scale }));
  const projections = projectionsBetween(shrunk);
  const likenesses = projections.map((project) => likenessBy((...place) => colorAround(overview, project, ...place)));
  const likeness = Math.max(...likenesses);
  if (likeness < LEAST_LIKENESS_BY_HAND) return undefined;
  const project = projections[likenesses.indexOf(likeness)];
  return (column, row) => {
    const { x, y } = project(column, row);
    return { x: x * overview.scale, y: y * overview.scale };
  };
}
