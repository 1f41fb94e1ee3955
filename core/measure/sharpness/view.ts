/** A grid as it is, or mirrored in its diagonal, so that an edge of either direction runs down its rows. */
import type { Grid } from '../light/grid';

export const DIRECTIONS = ['vertical', 'horizontal'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** The value in a column and row is `values[column * across + row * down]`. */
export interface View extends Grid {
  readonly across: number;
  readonly down: number;
}

export function viewOf({ width, height, values }: Grid, direction: Direction): View {
  if (direction === 'vertical') return { width, height, values, across: 1, down: width };
  return { width: height, height: width, values, across: width, down: 1 };
}

/** Where an edge runs in its view, from row `first` up to `end`. */
export interface Course {
  readonly direction: Direction;
  readonly first: number;
  readonly end: number;
  /** The edge's column is a polynomial with these weights in the row's distance from `middle`. */
  readonly middle: number;
  readonly weights: readonly [column: number, slope: number, bend: number];
}

export const columnAt = ({ middle, weights }: Course, row: number): number =>
  weights[0] + (row - middle) * (weights[1] + (row - middle) * weights[2]);

export const lengthOf = ({ first, end }: Course): number => end - first;
export const middleOf = ({ first, end }: Course): number => (first + end - 1) / 2;
export const slopeOf = (course: Course): number =>
  course.weights[1] + 2 * course.weights[2] * (middleOf(course) - course.middle);

/** In degrees from the nearer axis. */
export const slantOf = (course: Course): number => (Math.atan(Math.abs(slopeOf(course))) * 180) / Math.PI;

/** How far the edge's middle is from the line between its ends. */
export const sagOf = (course: Course): number => Math.abs(course.weights[2]) * (lengthOf(course) / 2) ** 2;
