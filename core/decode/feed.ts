/** What the colour kernels read: a component with a sample for each pixel, and how to make fractions of them. */
import { apply, IDENTITY } from '../color/matrix';
import { ycbcrMatrix } from '../color/models';
import type { Component } from '../formats/format';
import { levelsFor } from './plain';
import type { Raster } from './raster';
import { perPixel, rowSource, type Job, type RowSource } from './rows';

export interface Feed {
  /** Sets up rows of 16-bit samples. */
  rows(): RowSource;
  /** A level is sample × gain + offset. */
  readonly gain: number;
  readonly offset: number;
  /** Present when the samples are stored ones, which a kernel may fetch by itself. */
  readonly component?: Component;
}

export function componentFeed(job: Job, component: Component): Feed {
  const { zero, span } = levelsFor(job.raster, component);
  return {
    rows: () => rowSource(job, component, perPixel(component), job.raster.width),
    gain: 2 ** (component.bits - 16) / span,
    offset: -zero / span,
    component,
  };
}

export function colorFeeds(job: Job): Feed[] {
  const feeds = job.raster.colors.map((component) => componentFeed(job, component));
  if (feeds.length === 1) return [feeds[0], feeds[0], feeds[0]];
  return feeds.length === 2 ? [{ ...feeds[0], gain: 0, offset: 0.5 }, ...feeds] : feeds;
}

type MatrixTerm = 'first' | 'secondToGreen' | 'toBlue' | 'crToRed' | 'crToGreen' | `${'red' | 'green' | 'blue'}Base`;

/** The cells of the matrix from samples to R'G'B' that are not zero, and what is added after it. */
export function matrixTerms<Field>(
  { format, color }: Raster,
  feeds: Feed[],
  gainField: (gain: number) => Field,
  baseField = gainField,
): Record<MatrixTerm, Field> {
  const isYcbcr = format.model === 'ycbcr';
  const matrix = isYcbcr ? ycbcrMatrix(color.ycbcrEnc) : IDENTITY;
  const gain = (row: number, column: number): Field => gainField(matrix[row][column] * feeds[column].gain);
  const bases = apply(matrix, [feeds[0].offset, feeds[1].offset, feeds[2].offset]);
  const [redBase, greenBase, blueBase] = bases.map((base) => baseField(base));
  return {
    first: gain(0, 0),
    secondToGreen: gain(1, 1),
    toBlue: gain(2, isYcbcr ? 1 : 2),
    crToRed: gain(0, 2),
    crToGreen: gain(1, 2),
    redBase,
    greenBase,
    blueBase,
  };
}
