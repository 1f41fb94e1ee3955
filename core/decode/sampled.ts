/** A smaller picture at the cost of its own pixels: the samples are averaged first, and only the means converted. */
import { recent } from '../common/memo';
import { times, viewOf } from '../common/numbers';
import type { Rect } from '../formats/byte-map';
import type { Component, Plane } from '../formats/format';
import { componentFeed, type Feed } from './feed';
import { TapStep, VECTOR } from './kernels/records';
import { feedPainter } from './painters';
import { hasRow, isAllThere, type Raster } from './raster';
import type { Job, RowPainter, RowSource } from './rows';
import { isWide } from './sample-types';

/** An output pixel (x, y) is the mean of columns 2x and 2x + 1, in rows 2y and 2y + 1. */
export interface Taps {
  readonly region: Rect;
  readonly width: number;
  readonly column: (tap: number) => number;
  readonly row: (tap: number) => number;
}

export const tapsOf = (region: Rect, width: number, height: number): Taps => ({
  region,
  width,
  column: (tap) => region.x + Math.floor(((tap + 0.5) * region.width) / (2 * width)),
  row: (tap) => region.y + Math.floor(((tap + 0.5) * region.height) / (2 * height)),
});

/** The outputs of one vector. */
const LANES = 8;

const knownSteps = recent<Uint8Array>(24);

function byteOf(plane: Plane, { grid: [samples], across }: Component, column: number): number {
  const index = Math.floor(column / across);
  return Math.floor(index / samples.length) * plane.bytes + samples[index % samples.length].ranges[0].byte;
}

/** The TapSteps for one component, or for two of one plane. Empty if an output's taps are too far apart for one load. */
function tapSteps(plane: Plane, components: readonly Component[], { width, column }: Taps): Uint8Array {
  const bytes = components.map((component) => times(2 * width, (tap) => byteOf(plane, component, column(tap))));
  const most = LANES / components.length;
  const steps = new Uint8Array(width * TapStep.size);
  const view = viewOf(steps);
  let at = 0;
  let x = 0;
  while (x < width) {
    const first = x;
    const offset = Math.min(...bytes.map((taps) => taps[2 * first]));
    while (x < Math.min(width, first + most) && bytes.every((taps) => taps[2 * x + 1] < offset + VECTOR)) x++;
    if (x === first) return new Uint8Array(0);
    for (const [index, taps] of bytes.entries()) {
      const pick = taps.slice(2 * first, 2 * x).map((byte) => byte - offset);
      steps.set(pick, at + TapStep.pick + index * 2 * most);
    }
    view.setInt32(at + TapStep.sourceOffset, offset, true);
    view.setInt32(at + TapStep.targetOffset, 2 * first, true);
    at += TapStep.size;
  }
  return steps.slice(0, at);
}

/** A feed for each of the components, whose rows are numbered as the output's. None if they cannot be sampled. */
function sampledFeeds(job: Job, components: readonly Component[], taps: Taps): Feed[] {
  const { scratch, raster } = job;
  const { region, width } = taps;
  const [{ plane, name }] = components;
  const key = [raster.format.id, name, region.x, region.width, width].join();
  const program = knownSteps(key, () => tapSteps(raster.format.planes[plane], components, taps));
  if (program.length === 0) return [];
  const steps = scratch.put(program);
  const [first, second] = times(2, () => scratch.take(2 * width));
  const sum = components.length === 1 ? scratch.kernels.sumTaps : scratch.kernels.sumTapsOfTwo;
  const { fetch } = job.lines(plane);
  const firstRows: RowSource = (y) => {
    const upper = fetch(raster.rows.storedRow(taps.row(2 * y)));
    const lower = fetch(raster.rows.storedRow(taps.row(2 * y + 1)));
    sum(upper, lower, steps, steps + program.length, first, second);
    return first;
  };
  // Feeds are read in order, so the first does the work for both.
  return components.map((component, index) => {
    const { gain, offset } = componentFeed(job, component);
    return { rows: () => (index === 0 ? firstRows : () => second), gain, offset };
  });
}

/** Opaque Y'CbCr whose samples are whole bytes. RGB is as quick to convert as to sample. */
function canBeSampled({ format, colors, alpha, reading }: Raster): boolean {
  const isBytes = ({ bits, grid, plane }: Component): boolean =>
    bits === 8 &&
    format.planes[plane].lines === 1 &&
    grid.length === 1 &&
    grid[0].every(({ ranges }) => ranges.length === 1);
  const isAsStored = !alpha && !isWide(format) && !reading.shift && !reading.swapBytes;
  return format.model === 'ycbcr' && colors.length === 3 && isAsStored && colors.every(isBytes);
}

/** Whether nothing of a row as shown is missing. */
function wholeRows(raster: Raster): (y: number) => boolean {
  const { missing = [] } = raster.picture;
  if (isAllThere(raster)) return () => true;
  return (y) => {
    const stored = raster.rows.storedRow(y);
    const isLost = missing.some((rect) => stored >= rect.y && stored < rect.y + rect.height);
    return !isLost && raster.layout.planes.every((_, plane) => hasRow(raster, plane, stored));
  };
}

/** Paints the output's rows, but for those in which something must be marked as missing. */
export function sampledPainter(job: Job, taps: Taps): RowPainter | undefined {
  const { raster } = job;
  if (!canBeSampled(raster)) return undefined;
  const [luma, cb, cr] = raster.colors;
  const groups = cb.plane === cr.plane ? [[luma], [cb, cr]] : [[luma], [cb], [cr]];
  const feeds = groups.flatMap((components) => sampledFeeds(job, components, taps));
  if (feeds.length < raster.colors.length) return undefined;
  const paint = feedPainter({ ...job, raster: { ...raster, width: taps.width } }, feeds);
  const isWhole = wholeRows(raster);
  return (y, out) => isWhole(taps.row(2 * y)) && isWhole(taps.row(2 * y + 1)) && paint(y, out);
}
