/** Rows of unpacked samples, by the SIMD kernels. */
import type { Component } from '../formats/format';
import { recent } from '../common/memo';
import { cutRow } from './cut-rows';
import { lineSources, type LineSource } from './lines';
import type { Channel, Raster } from './raster';
import { isFloat, isWide } from './sample-types';
import { freshScratch, type Pointer, type Scratch } from './scratch';
import { assemble, unpackProgram, type Program, type Selection } from './unpack-program';
import { wideRows } from './wide-rows';

/** What the stages of one decoding share. */
export interface Job {
  readonly scratch: Scratch;
  readonly raster: Raster;
  readonly lines: (plane: number) => LineSource;
}

/** Ends the job before it, whose rows and pictures are no longer good. */
export function startJob(raster: Raster, neutralChroma = false): Job {
  const scratch = freshScratch();
  return { scratch, raster, lines: lineSources(scratch, raster, neutralChroma) };
}

/** Gives the 16-bit samples for a stored row, or 0 if the frame lacks it. */
export type RowSource = (y: number) => Pointer;

/** Writes a stored row as RGBA, and a little past it; false if the frame lacks the row. */
export type RowPainter = (y: number, out: Pointer) => boolean;

const knownPrograms = recent<(Program & { code: Uint8Array })[]>(64);

/** One program for each of the component's rows in a group. */
export function programsFor(
  { raster, lines }: Job,
  component: Component,
  selection: Selection,
): (Program & { code: Uint8Array })[] {
  const plane = raster.format.planes[component.plane];
  const pitch = plane.lines > 1 ? lines(component.plane).pitch : 0;
  const key = [
    raster.format.id,
    raster.reading.shift,
    raster.reading.swapBytes,
    component.name,
    pitch,
    ...Object.values(selection),
  ].join();
  return knownPrograms(key, () =>
    component.grid.map((_, gridRow) => {
      const program = unpackProgram(plane, component, gridRow, selection, pitch);
      return { ...program, code: assemble(program) };
    }),
  );
}

export function unpacker(
  job: Job,
  component: Component,
  selection: Selection,
  count: number,
): (y: number, target: Pointer) => Pointer {
  const { scratch, raster } = job;
  const source = job.lines(component.plane);
  const programs = programsFor(job, component, selection);
  const code = programs.map((program) => scratch.put(program.code));
  const { down } = raster.format.planes[component.plane];
  return (y, target) => {
    const lines = source.fetch(y);
    if (!lines) return 0;
    const gridRow = Math.floor((y % down) / component.down);
    const { ops, bytes, samples } = programs[gridRow];
    scratch.kernels.unpack(lines, target, code[gridRow], ops.length, bytes, 2 * samples, Math.ceil(count / samples));
    return target;
  };
}

export function rowSource(job: Job, component: Component, selection: Selection, count: number): RowSource {
  const unpack = unpacker(job, component, selection, count);
  const target = job.scratch.take(2 * count);
  let heldRow = -1;
  let held = 0;
  return (y) => {
    const row = Math.floor(y / component.down);
    if (row !== heldRow) {
      held = unpack(y, target);
      heldRow = row;
    }
    return held;
  };
}

/** A sample for each pixel, at the top of 16 bits. */
export const perPixel = (component: Component): Selection => ({
  repeat: component.across,
  step: 1,
  phase: 0,
  lift: 16 - component.bits,
});

/** Takes the channel's own row numbers. */
export function channelRows(job: Job, channel: Channel, lift = 0): RowSource {
  const { component, across, down, left, top, width } = channel;
  const rows = rowSource(job, component, { repeat: 1, step: across / component.across, phase: left, lift }, width);
  return (row) => rows(top + row * down);
}

export type Samples = Uint16Array | Uint32Array | Float64Array;

/** A channel's whole rows at full depth. Each lasts until the next call. */
export function exactRows(job: Job, channel: Channel): (row: number) => Samples | undefined {
  const { scratch, raster } = job;
  if (isWide(raster.format)) return wideRows(raster, channel);
  const low = channelRows(job, channel);
  const high = channel.component.bits > 16 ? channelRows(job, channel, -16) : undefined;
  const joined = new Uint32Array(high ? channel.width : 0);
  return (row) => {
    const pointer = low(row);
    if (!pointer) return undefined;
    const samples = scratch.u16(pointer, channel.width);
    if (!high) return samples;
    const tops = scratch.u16(high(row), channel.width);
    for (let index = 0; index < tops.length; index++) joined[index] = (tops[index] << 16) | samples[index];
    return joined;
  };
}

export interface SampleGrid extends Channel {
  readonly samples: Samples;
  /** 1 for each row that the frame holds whole. */
  readonly present: Uint8Array;
}

/** `lost` stands for each sample that the frame lacks. */
export function sampleGrid(raster: Raster, channel: Channel, lost = isFloat(raster.format) ? NaN : 0): SampleGrid {
  const { width, height, component } = channel;
  const rows = exactRows(startJob(raster), channel);
  const Integers = component.bits > 16 ? Uint32Array : Uint16Array;
  const samples = new (isWide(raster.format) ? Float64Array : Integers)(width * height);
  const present = new Uint8Array(height);
  for (let row = 0; row < height; row++) {
    const values = rows(row);
    if (!values) samples.fill(lost, row * width, (row + 1) * width);
    samples.set(values ?? cutRow(raster, channel, row).map((value) => value ?? lost), row * width);
    present[row] = Number(values !== undefined);
  }
  return { ...channel, samples, present };
}
