/** The hex view's contents as rows and columns, of which only those on the screen are ever made. */
import { structureOf, type Span } from '../../core/codecs/structure';
import type { Raster } from '../../core/decode/raster';
import { fullScale, isFloat, sampleText } from '../../core/decode/sample-types';
import { sampleReader } from '../../core/decode/samples';
import { bitsOf, samplesInByte } from '../../core/formats/byte-map';
import { bayerChannelAt, type Component, type RawFormat } from '../../core/formats/format';
import { planeName } from '../../core/formats/layout';
import { hex } from '../../core/common/numbers';
import type { Shown } from '../workspace/shown';
import type { Pane } from '../workspace/panes.svelte';

/** A stretch of bytes with a tab of its own. */
export interface Section {
  readonly title: string;
  readonly data: Uint8Array;
  readonly start: number;
  readonly size: number;
  /** For a plane of samples. */
  readonly raster?: Raster;
  readonly plane?: number;
  /** For a compressed payload. */
  readonly spans?: () => Span[];
}

export function sectionsOf({ frame }: Shown, { raster, reading, isBytes }: Pane): Section[] {
  const planes = raster && !isBytes ? raster.layout.planes.slice(0, raster.format.woven ? 1 : undefined) : [];
  const isOwn = planes.length > 0 && raster?.picture.data === frame.data;
  const { data } = raster?.picture ?? frame;
  let spans: Span[] | undefined;
  const sections: Section[] = [
    ...(isOwn
      ? []
      : [
          {
            title: 'Payload',
            data: frame.data,
            start: 0,
            size: frame.data.length,
            spans: () => (spans ??= structureOf(frame, reading)),
          },
        ]),
    ...planes.map(({ plane, start, size, limit }, index) => {
      const name = raster?.format.woven ? 'YUV' : planeName(plane);
      return {
        title: `${isOwn ? `Plane ${index}` : 'Decoded'} · ${name}`,
        data,
        start,
        size: limit < Infinity ? Math.max(0, limit - start) : size,
        raster,
        plane: index,
      };
    }),
  ];
  const first = Math.min(...planes.map(({ start }) => start));
  const end = Math.max(...sections.map(({ start, size }) => start + size));
  if (isOwn && first > 0) sections.push({ title: 'Before the planes', data, start: 0, size: first });
  if (isOwn && end < data.length) sections.push({ title: 'Trailing data', data, start: end, size: data.length - end });
  if (frame.skipped.length > 0)
    sections.push({ title: 'Before data_offset', data: frame.skipped, start: 0, size: frame.skipped.length });
  return sections;
}

export const NOTATIONS = { hex: 'Hex', decimal: 'Decimal', binary: 'Binary', samples: 'Samples' } as const;
export type Notation = keyof typeof NOTATIONS;

export interface Cell {
  /** Its bytes; a sample may have several. */
  readonly offsets: readonly number[];
  readonly text: string;
  /** A component, `padding`, `missing`, or empty for a plain byte. */
  readonly kind: string;
}

export interface Grid {
  readonly rows: number;
  readonly columns: number;
  /** Characters in a cell. */
  readonly digits: number;
  cellAt(row: number, column: number): Cell | undefined;
  locate(offset: number): { row: number; column: number } | undefined;
}

function nameAt({ bayerOrder }: Raster, component: Component, x: number, y: number): string {
  return bayerOrder ? bayerChannelAt(bayerOrder, x, y) : component.name;
}

function kindOf({ raster, spans }: Section, offset: number): string {
  if (!raster) {
    const span = spans?.().findLast((each) => each.offset <= offset);
    return span && offset < span.offset + Math.min(span.length, 4) ? 'H' : '';
  }
  const served = samplesInByte(raster.format, raster.layout, raster.reading, offset);
  const names = new Set(served.map(({ component, pixels }) => nameAt(raster, component, pixels.x, pixels.y)));
  return names.size === 0 ? 'padding' : names.size === 1 ? [...names][0] : 'A';
}

function byteGrid(section: Section, notation: Notation, columns: number): Grid {
  const { data, start, size } = section;
  const digits = notation === 'binary' ? 8 : notation === 'decimal' ? 3 : 2;
  const write = (byte: number): string =>
    digits === 2 ? hex(byte, 2) : digits === 3 ? String(byte) : byte.toString(2).padStart(8, '0');
  return {
    rows: Math.ceil(size / columns),
    columns,
    digits,
    cellAt(row, column) {
      const offset = start + row * columns + column;
      if (offset >= start + size) return undefined;
      return offset < data.length
        ? { offsets: [offset], text: write(data[offset]), kind: kindOf(section, offset) }
        : { offsets: [offset], text: '··', kind: 'missing' };
    },
    locate: (offset) =>
      offset >= start && offset < start + size
        ? { row: Math.floor((offset - start) / columns), column: (offset - start) % columns }
        : undefined,
  };
}

/** Of a float of each size, as in `-1.1754944e-38`. */
const FLOAT_CHARACTERS: Record<number, number> = { 16: 11, 32: 15, 64: 24 };

function longestText(format: RawFormat, component: Component): number {
  if (isFloat(format)) return FLOAT_CHARACTERS[component.bits];
  return Math.max(...fullScale(format, component).map((end) => String(end).length));
}

/** Unpacked samples, row by row of the picture, whatever the packing or tiling. */
function sampleGrid(raster: Raster, plane: number): Grid {
  const { format, layout, reading } = raster;
  const components = format.components.filter((component) => component.plane === plane);
  const { across } = format.planes[plane];
  const down = Math.min(...components.map((component) => component.down));
  const read = sampleReader(raster);
  const slots = components
    .flatMap((component) =>
      component.grid[0].map((sample, index) => ({
        component,
        x: index * component.across,
        byte: sample.ranges[sample.ranges.length - 1].byte,
      })),
    )
    .sort((a, b) => (format.planes[plane].lines > 1 ? a.x - b.x : a.byte - b.byte));
  return {
    rows: Math.ceil(reading.height / down),
    columns: Math.ceil(reading.width / across) * slots.length,
    digits: Math.max(...components.map((component) => longestText(format, component))),
    cellAt(row, column) {
      const { component, x: within } = slots[column % slots.length];
      const x = Math.floor(column / slots.length) * across + within;
      const y = row * down;
      if (x >= reading.width) return undefined;
      const value = read(component, x, y);
      const offsets = bitsOf(layout, component, x, y).map(({ offset }) => offset);
      return {
        offsets,
        text: value === undefined ? '··' : sampleText(format, component, value),
        kind: value === undefined ? 'missing' : nameAt(raster, component, x, y),
      };
    },
    locate(offset) {
      const found = samplesInByte(format, layout, reading, offset).find(({ component }) => component.plane === plane);
      const slot = slots.findIndex(
        ({ component, x }) => component === found?.component && x === found.pixels.x % across,
      );
      return (
        found && {
          row: Math.floor(found.pixels.y / down),
          column: Math.floor(found.pixels.x / across) * slots.length + slot,
        }
      );
    },
  };
}

/** A `width` of 0 follows the stride. */
export function gridOf(section: Section, notation: Notation, width: number): Grid {
  const { raster, plane = 0 } = section;
  if (raster && notation === 'samples') return sampleGrid(raster, plane);
  return byteGrid(section, notation, width || (raster?.layout.planes[plane].stride ?? 32));
}
