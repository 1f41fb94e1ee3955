/** The samples beside an edge. Of a mosaic only the greens are taken, each at its own pixel. */
import { linearFit } from '../../analysis/linear-fit';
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
const PASSES = 3;
/** In pixels. A smaller sag is the noise's doing. */
const LEAST_SAG = 0.25;
const ROWS_PER_GROUP = 6;

/** Calls `visit` for each sample of a row whose column is from `from` to `to`. */
export function rowWalker(
  light: Light,
  { direction }: Course,
): (row: number, from: number, to: number, visit: (column: number, value: number) => void) => void {
  const { values, width, across, down } = viewOf(light, direction);
  const { greenParity } = light;
  const step = greenParity === undefined ? 1 : 2;
  return (row, from, to, visit) => {
    let column = Math.max(0, Math.ceil(from));
    if (greenParity !== undefined) column += (column + row + greenParity) % 2;
    const last = Math.min(width - 1, to);
    for (; column <= last; column += step) visit(column, values[column * across + row * down]);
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

/** In each row, the centroid of the derivative under a Hann window on the course. */
function centroidsOf(light: Light, course: Course, halfWindow: number): number[] {
  const walk = rowWalker(light, course);
  const rows = times(lengthOf(course), (index) => {
    const centre = columnAt(course, course.first + index);
    let mass = 0;
    let moment = 0;
    let lastColumn = -1;
    let lastValue = 0;
    walk(course.first + index, centre - halfWindow - 1, centre + halfWindow + 1, (column, value) => {
      const offset = (column + lastColumn) / 2 - centre;
      if (lastColumn >= 0 && Math.abs(offset) < halfWindow) {
        const part = (value - lastValue) * (1 + Math.cos((Math.PI * offset) / halfWindow));
        mass += part;
        moment += part * offset;
      }
      lastColumn = column;
      lastValue = value;
    });
    return { centre, mass, moment };
  });
  // A row's own mass is noisy, and may be near 0.
  const mass = mean(rows.map((row) => row.mass));
  return rows.map(({ centre, moment }) => centre + moment / mass);
}

function fitted(course: Course, columns: readonly number[]): Course | undefined {
  const middle = middleOf(course);
  const places = columns.map((_, index) => course.first + index - middle);
  const terms = places.map((place) => [1, place, place * place]);
  const curve = linearFit(terms, columns);
  if (!curve?.every(Number.isFinite)) return undefined;
  const [column, slope, bend] = curve;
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
