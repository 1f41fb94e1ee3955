/** Chooses the edges to measure: the soundest there are, spread over the field. */
import { clamp } from '../../common/numbers';
import type { Flaw } from '../../diagnosis/measuring/sharpness';
import { halved, rowsOf } from '../light/grid';
import { FEWEST_ROWS, type Light } from './band';
import { edgeAlong, isFlaw, isUpright, type Edge } from './edge';
import { tracesOf, type Trace } from './trace';
import { columnAt, lengthOf, middleOf, viewOf, type Course } from './view';

export interface Search {
  readonly edges: readonly Edge[];
  /** What ruled out the most prominent edge, if one was. */
  readonly flaw?: Flaw;
}

const MOST_EDGES = 24;
/** The rows of edges that one search may look at, which bounds its time. */
const MOST_ROWS = 5000;
/** The first search is in a picture of no more cells than this on a side. Coarser ones find softer edges. */
const MOST_CELLS = 700;
const FEWEST_CELLS = 12;
const SCALES = 3;
const ZONES = 3;
/** In pixels, of an edge in a large picture. A shorter one is too easily a chance part of something else. */
const LEAST_LENGTH = 28;

/** The weightiest of each ninth of the picture, then the next of each, and so on. */
function spreadOut(light: Light, traces: readonly Trace[]): Trace[] {
  const counts = new Map<string, number>();
  const ranked = traces.map((trace) => {
    const { width, height } = viewOf(light, trace.direction);
    const row = middleOf(trace);
    const place = [columnAt(trace, row) / width, row / height].map((share) => Math.floor(ZONES * share));
    const zone = [trace.direction, ...place].join();
    const rank = counts.get(zone) ?? 0;
    counts.set(zone, rank + 1);
    return { trace, rank };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ trace }) => trace);
}

function halvesOf(course: Course): Course[] {
  const cut = Math.round(middleOf(course));
  return [
    { ...course, end: cut },
    { ...course, first: cut },
  ];
}

const isSound = ({ flaws }: Edge): boolean => flaws.length === 0;

/** A soft edge may have been traced twice. */
function overlaps({ band: { course, reach } }: Edge, other: Course): boolean {
  const row = middleOf(other);
  const isBeside = other.direction === course.direction && row >= course.first && row < course.end;
  return isBeside && Math.abs(columnAt(course, row) - columnAt(other, row)) < reach;
}

function searchAmong(light: Light, traces: readonly Trace[], rows: number): Search {
  const leastLength = clamp(Math.min(light.width, light.height) / 4, FEWEST_ROWS, LEAST_LENGTH);
  const long = traces.filter((trace) => lengthOf(trace) >= leastLength);
  // A trace is too coarse to show a slight slant, so those that seem upright are tried as well, but last.
  const queue: Course[] = [
    ...spreadOut(
      light,
      long.filter((trace) => !isUpright(trace)),
    ),
    ...long.filter(isUpright),
  ];
  const edges: Edge[] = [];
  let flaw: Flaw | undefined;
  let left = rows;
  for (const course of queue) {
    if (left <= 0 || edges.filter(isSound).length === MOST_EDGES) break;
    if (edges.some((edge) => overlaps(edge, course))) continue;
    left -= lengthOf(course);
    const outcome = edgeAlong(light, course);
    if (!isFlaw(outcome)) edges.push(outcome);
    else if (course === long[0] || !flaw) flaw = outcome;
    const mayBeLocal = isFlaw(outcome) && ['textured', 'crowded', 'ragged'].includes(outcome.kind);
    if (mayBeLocal && lengthOf(course) >= 3 * leastLength) queue.push(...halvesOf(course));
  }
  return { edges, flaw };
}

export function findEdges(light: Light): Search {
  let grid = halved(rowsOf(light));
  let scale = 2;
  const shrink = (): void => {
    grid = halved(rowsOf(grid));
    scale *= 2;
  };
  while (Math.max(grid.width, grid.height) > MOST_CELLS && Math.min(grid.width, grid.height) >= 2 * FEWEST_CELLS)
    shrink();
  let fallback: Search = { edges: [] };
  for (let turn = 0; turn < SCALES; turn++) {
    const { edges, flaw } = searchAmong(light, tracesOf(grid, scale), MOST_ROWS / 3 ** turn);
    if (edges.some(isSound)) return { edges: edges.filter(isSound) };
    if (fallback.edges.length === 0) fallback = { edges: edges.slice(0, MOST_EDGES), flaw: fallback.flaw ?? flaw };
    if (Math.min(grid.width, grid.height) < FEWEST_CELLS) break;
    shrink();
  }
  return fallback;
}
