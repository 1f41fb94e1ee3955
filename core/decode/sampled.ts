/** A smaller picture at the cost of its own pixels: the samples are averaged first, and only the means converted. */
import { recent } from '../common/memo';
import { times, viewOf } from '../common/numbers';
import type { Rect } from '../formats/byte-map';
import type { Component, Plane } from '../formats/format';
import { componentFeed, type Feed } from './feed';
import { TapStep, VECTOR } from './kernels/records';
import { feedPainter } from './painters';
import { hasRow, isPlaneWhole, type Raster } from './raster';
import type { Job, RowPainter } from './rows';
import { isWide } from './sample-types';
import { NO_BYTE } from './unpack-program';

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

interface TapProgram {
  readonly steps: Uint8Array;
  readonly stepsEach: number;
}

const knownPrograms = recent<TapProgram>(24);

/** The fewest places to load from, so that each of these bytes is in a load. */
function loadsFor(bytes: readonly number[]): number[] {
  const loads: number[] = [];
  for (const byte of bytes.toSorted((a, b) => a - b)) {
    if (loads.length === 0 || byte >= loads[loads.length - 1] + VECTOR) loads.push(byte);
  }
  return loads;
}

function tapProgram(plane: Plane, { grid: [samples], across }: Component, { width, column }: Taps): TapProgram {
  const byteOf = (tap: number): number => {
    const index = Math.floor(column(Math.min(tap, 2 * width - 1)) / across);
    return Math.floor(index / samples.length) * plane.bytes + samples[index % samples.length].ranges[0].byte;
  };
  const groups = times(Math.ceil((2 * width) / VECTOR), (group) => {
    const bytes = times(VECTOR, (lane) => byteOf(group * VECTOR + lane));
    return { bytes, loads: loadsFor(bytes) };
  });
  const stepsEach = Math.max(1, ...groups.map(({ loads }) => loads.length));
  const steps = new Uint8Array(groups.length * stepsEach * TapStep.size);
  const view = viewOf(steps);
  for (const [group, { bytes, loads }] of groups.entries()) {
    for (let step = 0; step < stepsEach; step++) {
      // A group that needs fewer steps than the others repeats its last, which changes nothing.
      const offset = loads[Math.min(step, loads.length - 1)];
      const pick = bytes.map((byte) => (byte >= offset && byte < offset + VECTOR ? byte - offset : NO_BYTE));
      const at = (group * stepsEach + step) * TapStep.size;
      steps.set(pick, at + TapStep.pick);
      view.setInt32(at + TapStep.offset, offset, true);
    }
  }
  return { steps, stepsEach };
}

/** Its rows are numbered as the output's. */
function sampledFeed(job: Job, component: Component, taps: Taps): Feed {
  const { scratch, raster } = job;
  const { region, width } = taps;
  const key = [raster.format.id, component.name, region.x, region.width, width].join();
  const program = knownPrograms(key, () => tapProgram(raster.format.planes[component.plane], component, taps));
  const steps = scratch.put(program.steps);
  const means = scratch.take(2 * width);
  const { fetch } = job.lines(component.plane);
  const meansOf = (y: number): number => {
    const upper = fetch(raster.rows.storedRow(taps.row(2 * y)));
    const lower = fetch(raster.rows.storedRow(taps.row(2 * y + 1)));
    scratch.kernels.sumTaps(upper, lower, steps, program.stepsEach, means, width);
    return means;
  };
  const { gain, offset } = componentFeed(job, component);
  return { rows: () => meansOf, gain, offset };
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
  const shortPlanes = times(raster.layout.planes.length, Number).filter((plane) => !isPlaneWhole(raster, plane));
  if (missing.length === 0 && shortPlanes.length === 0) return () => true;
  return (y) => {
    const stored = raster.rows.storedRow(y);
    const isLost = missing.some((rect) => stored >= rect.y && stored < rect.y + rect.height);
    return !isLost && shortPlanes.every((plane) => hasRow(raster, plane, stored));
  };
}

/** Paints the output's rows, but for those in which something must be marked as missing. */
export function sampledPainter(job: Job, taps: Taps): RowPainter | undefined {
  const { raster } = job;
  if (!canBeSampled(raster)) return undefined;
  const feeds = raster.colors.map((component) => sampledFeed(job, component, taps));
  const paint = feedPainter({ ...job, raster: { ...raster, width: taps.width } }, feeds);
  const isWhole = wholeRows(raster);
  return (y, out) => isWhole(taps.row(2 * y)) && isWhole(taps.row(2 * y + 1)) && paint(y, out);
}
