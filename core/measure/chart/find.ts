/** Where the chart is. */
import type { Vector } from '../../color/matrix';
import { times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import type { Rect } from '../../formats/byte-map';
import { blobsIn, type Blob } from './blobs';
import { FEWEST_TIES, gridsOf, withoutStrays, type Grid } from './grids';
import { pitchAt, placeOf, projectionsBetween, type Corners, type Projection, type Tie } from './homography';
import { bent, projectionThrough, straightBlobs, type Lens } from './lens';
import { likenessOf } from './likeness';
import { colorIn, overviewsOf, type Overview } from './overview';
import { COLUMNS, ROWS } from './reference';

const LEAST_LIKENESS = 0.75;
/** The user has said that it is a chart. */
const LEAST_LIKENESS_BY_HAND = 0.55;
/** Tiles, keys and chequerboards make grids without end. */
const MOST_GRIDS = 40;
const MOST_GRIDS_BY_LENS = 4;
/** With fewer blobs, or fewer of the overview's pixels to a patch, a finer overview may place the chart better. */
const AMPLE_TIES = 20;
const AMPLE_PITCH = 14;
/** Distortion hides only a chart that fills much of the picture, so these are tried on the large blobs of small overviews. */
const LENS_STRENGTHS = [0.5, 1, 1.5, 2.2];
const LARGE_BLOB = 1 / 20;
const MOST_PIXELS_FOR_LENSES = 150_000;

/** From a column and row of the chart to those of a grid. */
type Placing = (column: number, row: number) => readonly [column: number, row: number];

const SPOTS = [-0.12, 0.12].flatMap((across) => [-0.12, 0.12].map((down) => ({ across, down })));

/** The sum over a few spots. */
function colorAround(overview: Overview, project: Projection, column: number, row: number): Vector | undefined {
  const total: [number, number, number] = [0, 0, 0];
  for (const { across, down } of SPOTS) {
    const color = colorIn(overview, project(column + across, row + down));
    if (!color) return undefined;
    for (let channel = 0; channel < 3; channel++) total[channel] += color[channel];
  }
  return total;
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

/** The grid's ties that are patches, with the chart's own columns and rows. None where it is no chart. */
function chartOn({ ties, project }: Grid, overview: Overview, lens: Lens): Tie[] {
  const seen: Projection = (column, row) => bent(lens, project(column, row));
  const reach = COLUMNS - 1;
  const side = 2 * reach + 1;
  const cells = times(side, (row) => times(side, (column) => colorAround(overview, seen, column - reach, row - reach)));
  const likenesses = PLACINGS.map((placing) =>
    likenessOf((patch) => {
      const [column, row] = placing(...placeOf(patch));
      return cells[row + reach][column + reach];
    }),
  );
  const likeness = Math.max(...likenesses);
  if (likeness < LEAST_LIKENESS) return [];
  const placing = PLACINGS[likenesses.indexOf(likeness)];
  const own = times(COLUMNS * ROWS, placeOf).flatMap(([column, row]) => {
    const [gridColumn, gridRow] = placing(column, row);
    const tie = ties.find((each) => each.column === gridColumn && each.row === gridRow);
    return tie ? [{ column, row, at: tie.at }] : [];
  });
  const kept = withoutStrays(own);
  return kept.length >= FEWEST_TIES ? kept.map((tie) => ({ ...tie, at: bent(lens, tie.at) })) : [];
}

function chartAmong(blobs: readonly Blob[], overview: Overview, lens: Lens): Tie[] {
  let best: Tie[] = [];
  let grids = lens.strength > 0 ? MOST_GRIDS_BY_LENS : MOST_GRIDS;
  for (const grid of gridsOf(blobs)) {
    const ties = chartOn(grid, overview, lens);
    if (ties.length > best.length) best = ties;
    if (--grids === 0 || best.length >= AMPLE_TIES) break;
  }
  return best;
}

/** In the picture's pixels. */
function chartIn(overview: Overview, { middle, radius }: Omit<Lens, 'strength'>): Tie[] {
  const { origin, scale } = overview;
  const pinhole = {
    middle: { x: (middle.x - origin.x) / scale, y: (middle.y - origin.y) / scale },
    radius: radius / scale,
    strength: 0,
  };
  const blobs = blobsIn(overview);
  const large = blobs.filter(({ side }) => side > LARGE_BLOB * pinhole.radius);
  const triesLenses = large.length >= AMPLE_TIES && overview.width * overview.height < MOST_PIXELS_FOR_LENSES;
  let best = chartAmong(blobs, overview, pinhole);
  for (const strength of triesLenses ? LENS_STRENGTHS : []) {
    if (best.length >= AMPLE_TIES) break;
    const lens = { ...pinhole, strength };
    const ties = chartAmong(straightBlobs(lens, large), overview, lens);
    if (ties.length > best.length) best = ties;
  }
  return best.map((tie) => ({ ...tie, at: { x: origin.x + scale * tie.at.x, y: origin.y + scale * tie.at.y } }));
}

/** Of several charts, the largest is usually the one found. */
export function findChart(raster: Raster, region: Rect): Projection | undefined {
  const middle = { x: raster.width / 2, y: raster.height / 2 };
  const lens = { middle, radius: Math.hypot(middle.x, middle.y) };
  let best: { project: Projection; ties: number } | undefined;
  for (const overview of overviewsOf(raster, region).reverse()) {
    const ties = chartIn(overview, lens);
    const project = ties.length > 0 && projectionThrough(lens, ties);
    if (!project || ties.length < Math.min(AMPLE_TIES, best?.ties ?? 0)) continue;
    best = { project, ties: ties.length };
    if (ties.length >= AMPLE_TIES && pitchAt(project, 2.5, 1.5) >= AMPLE_PITCH * overview.scale) break;
  }
  return best?.project;
}

/** Which way round the chart lies between corners that the user gave. Undefined if no chart does. */
export function chartBetween(raster: Raster, corners: Corners): Projection | undefined {
  const [overview] = overviewsOf(raster, { x: 0, y: 0, width: raster.width, height: raster.height });
  const shrunk = corners.map(({ x, y }) => ({ x: x / overview.scale, y: y / overview.scale }));
  const projections = projectionsBetween(shrunk);
  const likenesses = projections.map((project) =>
    likenessOf((patch) => colorAround(overview, project, ...placeOf(patch))),
  );
  const likeness = Math.max(...likenesses);
  if (likeness < LEAST_LIKENESS_BY_HAND) return undefined;
  const project = projections[likenesses.indexOf(likeness)];
  return (column, row) => {
    const { x, y } = project(column, row);
    return { x: x * overview.scale, y: y * overview.scale };
  };
}
