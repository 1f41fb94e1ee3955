/** Brings a plane's lines into scratch memory, in order and untiled, one group of lines at a time. */
import { offsetIn, type PlaneLayout } from '../formats/layout';
import { recent } from '../common/memo';
import { alignUp, times } from '../common/numbers';
import { hasRow, heldEnd, type Raster } from './raster';
import { SLACK, type Pointer, type Scratch } from './scratch';

export interface LineSource {
  /** The distance between the lines of a group. */
  readonly pitch: number;
  /** The lines that hold a stored row, or 0 if the frame lacks them. They last until the next call. */
  fetch(y: number): Pointer;
}

/** For each line, its first run's offset and where its table of relative offsets starts. Equal tables are shared. */
interface Runs {
  readonly starts: Int32Array;
  readonly tableAt: Int32Array;
  readonly tables: Int32Array;
}

const knownRuns = recent<Runs>(12);
const TABLES_COMPARED = 8;

function runsOf(where: PlaneLayout, run: number, count: number): Runs {
  const starts = new Int32Array(where.lines);
  const tableAt = new Int32Array(where.lines);
  const distinct: Int32Array[] = [];
  const table = new Int32Array(count);
  for (let line = 0; line < where.lines; line++) {
    const start = offsetIn(where, 0, line);
    for (let index = 0; index < count; index++) table[index] = offsetIn(where, index * run, line) - start;
    const oldest = Math.max(0, distinct.length - TABLES_COMPARED);
    const known = distinct.slice(oldest).findIndex((other) => other.every((offset, index) => offset === table[index]));
    starts[line] = start - where.start;
    tableAt[line] = count * (known < 0 ? distinct.push(table.slice()) - 1 : oldest + known);
  }
  const tables = new Int32Array(count * distinct.length);
  distinct.forEach((offsets, index) => tables.set(offsets, index * count));
  return { starts, tableAt, tables };
}

/** Copies one line to `to`, or just after it, and says where. */
type LineCopier = (line: number, to: Pointer) => Pointer;

function gatherer(
  scratch: Scratch,
  { picture, format }: Raster,
  index: number,
  where: PlaneLayout,
  run: number,
): LineCopier {
  const count = Math.ceil(where.rowBytes / run);
  const key = [format.id, index, where.stride, where.rowBytes, where.lines, where.allocatedLines].join();
  const { starts, tableAt, tables } = knownRuns(key, () => runsOf(where, run, count));
  const source = scratch.put(picture.data.subarray(where.start, where.start + where.size));
  const table = scratch.put(tables);
  return (line, to) => {
    scratch.kernels.gather(source + starts[line], to, table + 4 * tableAt[line], count, run);
    return to;
  };
}

function copier(scratch: Scratch, { picture: { data } }: Raster, where: PlaneLayout): LineCopier {
  return (line, to) => {
    const from = offsetIn(where, 0, line);
    const bytes = data.subarray(from, from + where.rowBytes);
    if (where.plane.lines === 1) return scratch.copyNear(to, bytes);
    scratch.bytes.set(bytes, to);
    return to;
  };
}

/** A group of lines whose samples are all at mid-scale. */
function neutralLines({ plane, rowBytes }: PlaneLayout, pitch: number): Uint8Array {
  const lines = new Uint8Array(pitch * plane.lines);
  for (const { ranges } of plane.samples) {
    const { line, byte, bit, bits } = ranges[ranges.length - 1];
    for (let at = byte; at < rowBytes; at += plane.bytes) lines[line * pitch + at] |= 1 << (bit + bits - 1);
  }
  return lines;
}

function lineSource(scratch: Scratch, raster: Raster, index: number, fillsGaps: boolean): LineSource {
  const where = raster.layout.planes[index];
  const { down, lines, arrangement } = where.plane;
  const pitch = alignUp(where.rowBytes + SLACK, 64);
  const buffer = scratch.take(pitch * lines);
  const run = arrangement?.run(where) ?? Infinity;
  const copy = run < where.rowBytes ? gatherer(scratch, raster, index, where, run) : copier(scratch, raster, where);
  const isWhole = where.start + where.size <= heldEnd(raster, index);
  const gap = fillsGaps && !isWhole ? scratch.put(neutralLines(where, pitch)) : 0;
  let heldGroup = -1;
  let held = 0;
  const load = (group: number): Pointer => {
    if (!isWhole && !hasRow(raster, index, group * down)) return gap;
    let first = 0;
    for (let line = lines - 1; line >= 0; line--) first = copy(group * lines + line, buffer + line * pitch);
    if (raster.format.signed) scratch.kernels.flipSigns(first, where.rowBytes);
    return first;
  };
  return {
    pitch,
    fetch(y) {
      const group = Math.floor(y / down);
      if (group !== heldGroup) {
        held = load(group);
        heldGroup = group;
      }
      return held;
    },
  };
}

/** Each plane's source, made when first asked for. `neutralChroma` stands grey in for chroma that a short frame lacks. */
export function lineSources(scratch: Scratch, raster: Raster, neutralChroma = false): (plane: number) => LineSource {
  const sources = times<LineSource | undefined>(raster.layout.planes.length, () => undefined);
  const isChroma = (plane: number): boolean => raster.colors.findIndex((color) => color.plane === plane) > 0;
  return (plane) => {
    sources[plane] ??= lineSource(scratch, raster, plane, neutralChroma && isChroma(plane));
    return sources[plane];
  };
}
