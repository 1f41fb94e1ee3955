/** From a pixel to the bits that hold it, and from a byte to the pixels that it serves. */
import type { Component, RawFormat, Sample } from './format';
import { offsetIn, type Layout } from './layout';

export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Bits `bit` to `bit + bits` of the byte at `offset` are the sample's bits from `to` up. */
export interface StoredBits {
  readonly offset: number;
  readonly bit: number;
  readonly bits: number;
  readonly to: number;
}

/** The bits of the sample that serves stored pixel (x, y). */
export function bitsOf(layout: Layout, component: Component, x: number, y: number): StoredBits[] {
  const where = layout.planes[component.plane];
  const { across, down, bytes, lines } = where.plane;
  const sample = component.grid[Math.floor((y % down) / component.down)][Math.floor((x % across) / component.across)];
  const column = Math.floor(x / across) * bytes;
  const line = Math.floor(y / down) * lines;
  return sample.ranges.map(({ byte, line: within, bit, bits, to }) => ({
    offset: offsetIn(where, column + byte, line + within),
    bit,
    bits,
    to,
  }));
}

export interface ServedSample {
  readonly component: Component;
  /** The stored pixels that it serves. */
  readonly pixels: Rect;
}

const touches = (sample: Sample, line: number, byte: number): boolean =>
  sample.ranges.some((range) => range.line === line && range.byte === byte);

/** The samples with bits in a byte. None for padding. */
export function samplesInByte(
  format: RawFormat,
  layout: Layout,
  size: { width: number; height: number },
  offset: number,
): ServedSample[] {
  const served: ServedSample[] = [];
  layout.planes.forEach((where, index) => {
    const within = offset - where.start;
    if (within < 0 || within >= where.size || offset >= where.limit) return;
    const { arrangement, across, down, bytes, lines } = where.plane;
    const place = arrangement
      ? arrangement.locate(within, where)
      : { column: within % where.stride, line: Math.floor(within / where.stride) };
    if (!place) return;
    const left = Math.floor(place.column / bytes) * across;
    const top = Math.floor(place.line / lines) * down;
    for (const component of format.components) {
      if (component.plane !== index) continue;
      component.grid.forEach((samples, row) => {
        samples.forEach((sample, column) => {
          const x = left + column * component.across;
          const y = top + row * component.down;
          if (x >= size.width || y >= size.height || !touches(sample, place.line % lines, place.column % bytes)) return;
          const width = Math.min(component.across, size.width - x);
          const height = Math.min(component.down, size.height - y);
          served.push({ component, pixels: { x, y, width, height } });
        });
      });
    }
  });
  return served;
}
