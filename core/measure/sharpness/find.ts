/** Chooses the edges to measure: the soundest there are, spread over the field. */
import { clamp } from '../../common/numbers';
import { isUneven, type Flaw } from '../../diagnosis/measuring/sharpness';
import { halved, rowsOf } from '../light/grid';
import { FEWEST_ROWS, type Light } from './band';
import { edgeAlong, flawsOf, isFlaw, isUpright, type Edge } from './edge';
import { tracesOf, type Trace } from './trace';
import { columnAt, lengthOf, middleOf, slantOf, viewOf, type Course } from './view';

export interface Search {
  readonly edges: readonly Edge[];
  /** The worst flaw of each edge that was tried and is not among `edges`, the most promising first. */
  readonly passedOver: readonly Flaw[];
}

const MOST_EDGES = 24;
/** The rows of edges that one search may look at, which bounds its time. */
const MOST_ROWS = 4500;
/** The first search is in a picture of no more cells than this on a side. Coarser ones find softer edges. */
const MOST_CELLS = 700;
const FEWEST_CELLS = 12;
const SCALES = 3;
const ZONES = 3;
/** In pixels, of an edge in a large picture. A shorter one is too easily a chance part of something else. */
const LEAST_LENGTH = 28;

/** Where there are many edges, only this much of each is taken. */
const AMPLE_LENGTH = 96;
const MANY_EDGES = 12;
/** Charts slant their edges by about 5°, and their other lines hardly at all. */
const CHART_SLANTS = [2.5, 12];

function promiseOf(trace: Trace): number {
  const isChartLike = slantOf(trace) >= CHART_SLANTS[0] && slantOf(trace) <= CHART_SLANTS[1];
  return trace.gradient * Math.min(AMPLE_LENGTH, lengthOf(trace)) * (isChartLike ? 3 : 1);
}

function shortened(course: Course): Course {
  const spare = Math.max(0, lengthOf(course) - AMPLE_LENGTH) >> 1;
  return { ...course, first: course.first + spare, end: course.end - spare };
}

/** The first of each ninth of the picture, then the next of each, and so on. */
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

const isSound = (outcome: Edge | Flaw): boolean => flawsOf(outcome).length === 0;

/** A soft edge may have been traced twice. */
function overlaps({ band: { course, reach } }: Edge, other: Course): boolean {
  const row = middleOf(other);
  const isBeside = other.direction === course.direction && row >= course.first && row < course.end;
  return isBeside && Math.abs(columnAt(course, row) - columnAt(other, row)) < reach;
}

function queueOf(light: Light, traces: readonly Trace[]): Course[] {
  const ranked = traces.toSorted((a, b) => promiseOf(b) - promiseOf(a));
  const slanted = ranked.filter((trace) => !isUpright(trace));
  // A trace is too coarse to show a slight slant, so those that seem upright are tried as well, but last.
  const queue = [...spreadOut(light, slanted), ...ranked.filter(isUpright)];
  return queue.length > MANY_EDGES ? queue.map(shortened) : queue;
}

function searchAmong(light: Light, traces: readonly Trace[], rows: number): (Edge | Flaw)[] {
  const leastLength = clamp(Math.min(light.width, light.height) / 4, FEWEST_ROWS, LEAST_LENGTH);
  const long = traces.filter((trace) => lengthOf(trace) >= leastLength);
  const queue = queueOf(light, long);
  const outcomes: (Edge | Flaw)[] = [];
  let left = rows;
  for (const course of queue) {
    if (left <= 0 || outcomes.filter(isSound).length === MOST_EDGES) break;
    if (outcomes.some((other) => !isFlaw(other) && overlaps(other, course))) continue;
    left -= Math.max(lengthOf(course), AMPLE_LENGTH / 2);
    const outcome = edgeAlong(light, course);
    outcomes.push(outcome);
    if (isFlaw(outcome) && isUneven(outcome) && lengthOf(course) >= 3 * leastLength) queue.push(...halvesOf(course));
  }
  return outcomes;
}

function chosenOf(outcomes: readonly (Edge | Flaw)[], isWanted: (edge: Edge) => boolean): Search {
  const edges = outcomes.flatMap((outcome) => (!isFlaw(outcome) && isWanted(outcome) ? outcome : []));
  const passedOver = outcomes.flatMap((outcome) => (isFlaw(outcome) || !isWanted(outcome) ? flawsOf(outcome)[0] : []));
  return { edges: edges.slice(0, MOST_EDGES), passedOver };
}

/** An uneven edge will do only where the user has chosen it. Any scene has some, and they say little of the lens. */
export function findEdges(light: Light, isChosen: boolean): Search {
  let grid = halved(rowsOf(light));
  let scale = 2;
  const shrink = (): void => {
    grid = halved(rowsOf(grid));
    scale *= 2;
  };
  while (Math.max(grid.width, grid.height) > MOST_CELLS && Math.min(grid.width, grid.height) >= 2 * FEWEST_CELLS)
    shrink();
  const outcomes: (Edge | Flaw)[] = [];
  let fallback: Search | undefined;
  for (let turn = 0; turn < SCALES; turn++) {
    const found = searchAmong(light, tracesOf(grid, scale), MOST_ROWS / 4 ** turn);
    outcomes.push(...found);
    if (found.some(isSound)) return chosenOf(outcomes, isSound);
    const flawed = chosenOf(found, ({ flaws }) => isChosen || !flaws.some(isUneven));
    if (flawed.edges.length > 0) fallback ??= flawed;
    if (Math.min(grid.width, grid.height) < FEWEST_CELLS) break;
    shrink();
  }
  return fallback ?? chosenOf(outcomes, () => false);
}
