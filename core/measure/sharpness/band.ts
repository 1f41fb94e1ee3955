/** The samples beside an edge. Of a mosaic only the greens are taken, each at its own pixel. */
import { weightedSum } from '../../analysis/linear-fit';
import { mean } from '../../analysis/statistics';
import { sum, times } from '../../common/numbers';
import type { Grid } from '../light/grid';
import type { LightScale } from '../light/rows';
import { columnAt, lengthOf, middleOf, viewOf, type Course } from './view';

export type Light = Grid & LightScale;

export interface Band {
  readonly course: Course;
  /** How far it goes to each side, in columns. */
  readonly reach: number;
}

export const FEWEST_ROWS = 12;
const FEWEST_COLUMNS = 4;
const PASSES = 2;
/** In pixels. A smaller sag is the noise's doing. */
const LEAST_SAG = 0.25;
const ROWS_PER_GROUP = 6;

/** Part of a row: `count` values from `start` on, `stride` apart. They are in the columns from `column` on, `step` apart. */
interface Stretch {
  readonly column: number;
  readonly step: number;
  readonly count: number;
  readonly start: number;
  readonly stride: number;
}

/** Gives the samples of a row whose columns are from `from` to `to`. */
export function stretchesOf(light: Light, { direction }: Course): (row: number, from: number, to: number) => Stretch {
  const { width, across, down } = viewOf(light, direction);
  const { greenParity } = light;
  const step = greenParity === undefined ? 1 : 2;
  return (row, from, to) => {
    let column = Math.max(0, Math.ceil(from)) | 0;
    if (greenParity !== undefined) column += (column + row + greenParity) % 2;
    const count = Math.max(0, Math.floor((Math.min(width - 1, to) - column) / step) + 1) | 0;
    return { column, step, count, start: column * across + row * down, stride: step * across };
  };
}

/** As wide as is wanted or as most rows allow, less the rows that do not. Undefined where too little is left. */
export function bandAlong(light: Light, course: Course, wanted: number): Band | undefined {
  const { width } = viewOf(light, course.direction);
  const rooms = times(lengthOf(course), (index) => {
    const column = columnAt(course, course.first + index);
    return Math.min(column, width - 1 - column);
  });
  const reach = Math.min(wanted, Float64Array.from(rooms).sort()[rooms.length >> 2]);
  const first = course.first + rooms.findIndex((room) => room >= reach);
  const end = course.first + rooms.findLastIndex((room) => room >= reach) + 1;
  return reach >= FEWEST_COLUMNS && end - first >= FEWEST_ROWS
    ? { course: { ...course, first, end }, reach }
    : undefined;
}

/** In each row, the centroid of the derivative under a bell-shaped window on the course. */
function centroidsOf(light: Light, course: Course, halfWindow: number): number[] {
  const { values } = light;
  const stretchAt = stretchesOf(light, course);
  const moments: number[] = [];
  // Of all the rows, since one row's own is noisy, and may be near 0.
  let mass = 0;
  for (let row = course.first; row < course.end; row++) {
    const centre = columnAt(course, row);
    const { column, step, count, start, stride } = stretchAt(row, centre - halfWindow - 1, centre + halfWindow + 1);
    let moment = 0;
    for (let index = 1; index < count; index++) {
      const offset = column + (index - 0.5) * step - centre;
      const bell = Math.max(0, 1 - (offset * offset) / (halfWindow * halfWindow));
      const at = start + index * stride;
      const part = (values[at] - values[at - stride]) * bell * bell;
      mass += part;
      moment += part * offset;
    }
    moments.push(moment);
  }
  return moments.map((moment, index) => columnAt(course, course.first + index) + (moment * moments.length) / mass);
}

function fitted(course: Course, columns: readonly number[]): Course | undefined {
  const middle = middleOf(course);
  const places = columns.map((_, index) => course.first + index - middle);
  // The places are even about 0, so these three terms are orthogonal, and each is fitted by itself.
  const meanSquare = weightedSum(places, places) / places.length;
  const bows = places.map((place) => place * place - meanSquare);
  const slope = weightedSum(places, columns) / weightedSum(places, places);
  const bend = weightedSum(bows, columns) / weightedSum(bows, bows);
  const column = mean(columns) - bend * meanSquare;
  if (!Number.isFinite(column)) return undefined;
  if (Math.abs(bend) * places[0] ** 2 >= LEAST_SAG) return { ...course, middle, weights: [column, slope, bend] };
  return { ...course, middle, weights: [mean(columns), slope, 0] };
}

/** What noise does to one row it does not do to the next, and a ragged edge strays for several. */
function raggednessOf(misses: readonly number[]): number {
  const noise = mean(misses.slice(1).map((miss, index) => (miss - misses[index]) ** 2)) / 2;
  const groups = times(Math.floor(misses.length / ROWS_PER_GROUP), (group) =>
    mean(misses.slice(group * ROWS_PER_GROUP, (group + 1) * ROWS_PER_GROUP)),
  );
  return Math.sqrt(Math.max(0, sum(groups.map((miss) => miss ** 2)) / groups.length - (2 * noise) / ROWS_PER_GROUP));
}

/** The course that the edge really takes near a rough one, and how many pixels it strays from that. */
export function locate(
  light: Light,
  rough: Course,
  halfWindow: number,
): { course: Course; raggedness: number } | undefined {
  let course = rough;
  let columns: number[] = [];
  for (let pass = 0; pass < PASSES; pass++) {
    columns = centroidsOf(light, course, halfWindow);
    const next = fitted(course, columns);
    if (!next) return undefined;
    course = next;
  }
  const misses = columns.map((column, index) => column - columnAt(course, course.first + index));
  return { course, raggedness: raggednessOf(misses) };
}
