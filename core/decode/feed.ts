/** What the colour kernels read: a component with a sample for each pixel, and how to make fractions of them. */
import type { Component } from '../formats/format';
import { levelsFor } from './plain';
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
