/** A plane's lines for the kernels, in order and untiled: where they lie, or copied one group of lines at a time. */
import { offsetIn, type PlaneLayout } from '../formats/layout';
import { recent } from '../common/memo';
import { alignUp, times } from '../common/numbers';
import { hasRow, isPlaneWhole, type Raster } from './raster';
import { SLACK, type Pointer, type Scratch } from './scratch';

export interface LineSource {
  /** The distance between the lines of a group. */
  readonly pitch: number;
  /** The lines that hold a stored row, or 0 if the frame lacks them. Those of the last two calls are good. */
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

const runOf = (where: PlaneLayout): number => where.plane.arrangement?.run(where) ?? Infinity;
const isInRuns = (where: PlaneLayout): boolean => runOf(where) < where.rowBytes;

function gatherer(scratch: Scratch, { picture, format }: Raster, index: number, where: PlaneLayout): LineCopier {
  const run = runOf(where);
  const count = Math.ceil(where.rowBytes / run);
  const key = [format.id, index, where.stride, where.rowBytes, where.lines, where.allocatedLines].join();
  const { starts, tableAt, tables } = knownRuns(key, () => runsOf(where, run, count));
  const stored = picture.data.subarray(where.start, where.start + where.size);
  const source = scratch.addressOf(stored) || scratch.put(stored);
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

/** Gives a group of lines by its number. */
type GroupLoader = (group: number) => Pointer;

/** Undefined unless the lines lie in the kernels' memory, just as the kernels read them. */
function inPlaceLoader(scratch: Scratch, { picture, format }: Raster, where: PlaneLayout): GroupLoader | undefined {
  const frame = scratch.addressOf(picture.data);
  if (!frame || format.signed || where.plane.lines > 1 || isInRuns(where)) return undefined;
  const { start, stride, plane } = where;
  return plane.arrangement ? (line) => frame + offsetIn(where, 0, line) : (line) => frame + start + line * stride;
}

function copyingLoader(scratch: Scratch, raster: Raster, index: number, pitch: number): GroupLoader {
  const where = raster.layout.planes[index];
  const { lines } = where.plane;
  const copy = isInRuns(where) ? gatherer(scratch, raster, index, where) : copier(scratch, raster, where);
  let [newer, older] = times(2, () => ({ buffer: scratch.take(pitch * lines), group: -1, first: 0 }));
  return (group) => {
    if (newer.group === group) return newer.first;
    const slot = older;
    older = newer;
    newer = slot;
    if (slot.group === group) return slot.first;
    slot.group = group;
    for (let line = lines - 1; line >= 0; line--) slot.first = copy(group * lines + line, slot.buffer + line * pitch);
    if (raster.format.signed) scratch.kernels.flipSigns(slot.first, where.rowBytes);
    return slot.first;
  };
}

function lineSource(scratch: Scratch, raster: Raster, index: number, fillsGaps: boolean): LineSource {
  const where = raster.layout.planes[index];
  const { down } = where.plane;
  const pitch = alignUp(where.rowBytes + SLACK, 64);
  const load = inPlaceLoader(scratch, raster, where) ?? copyingLoader(scratch, raster, index, pitch);
  const isWhole = isPlaneWhole(raster, index);
  const gap = fillsGaps && !isWhole ? scratch.put(neutralLines(where, pitch)) : 0;
  return { pitch, fetch: (y) => (isWhole || hasRow(raster, index, y) ? load(Math.floor(y / down)) : gap) };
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
