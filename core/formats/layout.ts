/** Where a reading puts each plane in a frame. */
import { Failure } from '../model/failure';
import { checkFrameBytes, checkSize } from '../model/limits';
import { alignUp, counted, grouped, sum } from '../common/numbers';
import type { Reading } from '../model/reading';
import { MOSAIC, type Geometry, type Plane, type RawFormat } from './format';

export interface PlaneLayout extends Geometry {
  readonly plane: Plane;
  /** From the start of the frame. Woven planes all start at the same byte. */
  readonly start: number;
  /** Bytes that it takes, padding and spare lines included. */
  readonly size: number;
  /** Lines that hold picture. */
  readonly lines: number;
  /** Where the buffer that holds it ends, when the frame has one for each plane. */
  readonly limit: number;
}

export interface Layout {
  readonly planes: readonly PlaneLayout[];
  /** The bytes of a whole frame. */
  readonly bytes: number;
  /** The bytes up to the last sample, without the padding after it. */
  readonly neededBytes: number;
}

export const planeName = (plane: Plane): string =>
  [...new Set(plane.samples.map((sample) => sample.component))].join('').replace(new RegExp(`^${MOSAIC}$`), 'Bayer');

export function rowBytesOf(plane: Plane, width: number): number {
  if (!plane.continuous) return Math.ceil(width / plane.across) * plane.bytes;
  const pixelsPerSample = plane.across / plane.samples.filter((s) => s.component === plane.samples[0].component).length;
  return Math.ceil((alignUp(width, pixelsPerSample) * plane.bytes) / plane.across);
}

const bytesPerPixel = (plane: Plane): number => plane.bytes / plane.across;

/** What the first plane's stride must be a multiple of. Woven planes need every other plane's stride to be exact. */
export function strideUnitOf(format: RawFormat, index: number): number {
  const unit = format.planes[index].arrangement?.strideUnit ?? 1;
  return format.woven && index === 0 ? alignUp(unit, 2) : unit;
}

function stridesOf(format: RawFormat, { width, strides = [] }: Reading): number[] {
  if (strides.length > format.planes.length) {
    const cause = `${format.id} has ${counted(format.planes.length, 'plane')}, but ${strides.length} strides were given`;
    throw new Failure('impossible-reading', cause, 'give at most one stride for each plane');
  }
  const [first] = format.planes;
  const firstStride = strides[0] || alignUp(rowBytesOf(first, width), first.usualAlignment ?? strideUnitOf(format, 0));
  return format.planes.map((plane, index) => {
    const rowBytes = rowBytesOf(plane, width);
    const unit = strideUnitOf(format, index);
    // V4L2's rule: the other planes are padded in the same proportion as the first.
    const following = Math.ceil((firstStride * plane.bytes * first.across) / (plane.across * first.bytes));
    const given = index === 0 ? firstStride : format.woven ? 0 : strides[index];
    const stride = given || alignUp(Math.max(rowBytes, following), plane.usualAlignment ?? unit);
    const which = format.planes.length > 1 ? ` in plane ${index}` : '';
    if (stride < rowBytes) {
      const hint = bytesPerPixel(plane) > 1 && stride >= width ? ' (it counts bytes, not pixels)' : '';
      throw new Failure(
        'impossible-reading',
        `A row of ${width} ${format.id} pixels takes ${rowBytes} bytes${which}, more than the stride of ${stride}`,
        `give a stride of at least ${rowBytes}${hint}, or a smaller width`,
      );
    }
    if (stride % unit !== 0) {
      const cause = `${format.id} needs a stride that is a multiple of ${unit}${which}, and ${stride} is not`;
      throw new Failure('impossible-reading', cause, `try ${alignUp(stride, unit)}`);
    }
    return stride;
  });
}

export const offsetIn = (layout: PlaneLayout, column: number, line: number): number =>
  layout.start + (layout.plane.arrangement?.offset(column, line, layout) ?? line * layout.stride + column);

/** One past the last byte of a line. */
export function lineEnd(layout: PlaneLayout, line: number): number {
  const last = layout.rowBytes - 1;
  // No arrangement puts an early column further on than both of the last two.
  return 1 + Math.max(offsetIn(layout, last, line), offsetIn(layout, Math.max(0, last - 1), line));
}

function neededEnd(layout: PlaneLayout): number {
  const lastLine = layout.lines - 1;
  const { lineUnit = 1 } = layout.plane.arrangement ?? {};
  // Z order can store the row of tiles above the last one after it.
  const above = Math.floor(lastLine / lineUnit) * lineUnit - 1;
  return Math.max(lineEnd(layout, lastLine), above < 0 ? 0 : lineEnd(layout, above));
}

/** `buffers` are the payload sizes of a frame's memory planes; with one for each plane, they place the planes. */
export function layoutOf(format: RawFormat, reading: Reading, buffers: readonly number[] = []): Layout {
  const { width, height, offsets = [], paddedHeight = height } = reading;
  checkSize(width, height);
  if (paddedHeight < height) {
    const cause = `The padded height of ${paddedHeight} is less than the picture's ${height} rows`;
    throw new Failure('impossible-reading', cause, `give at least ${height}`);
  }
  const regions = format.woven ? 1 : format.planes.length;
  if (offsets.length > regions) {
    const cause = `${format.id} has ${counted(regions, 'plane')}, but ${offsets.length} offsets were given`;
    throw new Failure('impossible-reading', cause, 'give at most one offset for each plane');
  }
  const strides = stridesOf(format, reading);
  const ownBuffers = offsets.length === 0 && regions > 1 && buffers.length === regions;
  let next = 0;
  let planes = format.planes.map((plane, index): PlaneLayout => {
    const linesFor = (rows: number): number => Math.ceil(rows / plane.down) * plane.lines;
    const allocatedLines = alignUp(linesFor(paddedHeight), plane.arrangement?.lineUnit ?? 1);
    const stride = strides[index];
    const size = stride * allocatedLines;
    const start = format.woven
      ? (offsets[0] ?? 0)
      : ownBuffers
        ? sum(buffers.slice(0, index))
        : (offsets[index] ?? next);
    next = start + size;
    const limit = ownBuffers ? start + buffers[index] : Infinity;
    return {
      plane,
      start,
      size,
      stride,
      rowBytes: rowBytesOf(plane, width),
      lines: linesFor(height),
      allocatedLines,
      limit,
    };
  });
  const neededBytes = Math.max(...planes.map(neededEnd));
  if (format.woven) {
    const size = Math.max(sum(planes.map((plane) => plane.size)), neededBytes - planes[0].start);
    planes = planes.map((plane) => ({ ...plane, size }));
  }
  const bytes = Math.max(...planes.map((plane) => plane.start + plane.size));
  checkFrameBytes(bytes);
  return { planes, bytes, neededBytes };
}

/** Refuses a reading whose planes cannot lie within frames of this size. */
export function checkFits(layout: Layout, frameBytes: number, remedy: string): void {
  const index = layout.planes.findIndex((plane) => neededEnd(plane) > frameBytes);
  if (index < 0) return;
  const plane = layout.planes[index];
  const span = `from byte ${grouped(plane.start)} to ${grouped(plane.start + plane.size)}`;
  throw new Failure(
    'impossible-reading',
    `Plane ${index} would run ${span}, but a frame has ${grouped(frameBytes)}`,
    remedy,
  );
}
