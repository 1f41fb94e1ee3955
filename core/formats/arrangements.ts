/** The ways in which formats scatter a plane's lines through memory. */
import { gcd } from '../common/numbers';
import type { Arrangement, Geometry } from './format';

const whole = (a: number, b: number): number => Math.floor(a / b);

/** Tiles of `wide` bytes by `high` lines, in raster order, each stored line by line. */
export function tiled(wide: number, high: number): Arrangement {
  return {
    name: `${wide}×${high}-byte tiles`,
    strideUnit: wide,
    lineUnit: high,
    run: () => wide,
    offset: (column, line, { stride }) =>
      whole(line, high) * stride * high + whole(column, wide) * wide * high + (line % high) * wide + (column % wide),
    locate(offset, { stride }) {
      const within = offset % (stride * high);
      return {
        column: whole(within, wide * high) * wide + (within % wide),
        line: whole(offset, stride * high) * high + whole(within % (wide * high), wide),
      };
    },
  };
}

/** NV12MT: 2 × 2 tiles make a Z, and every second Z is upside down. A last odd row of tiles is in plain order. */
export function zTiled(wide: number, high: number): Arrangement {
  const plain = tiled(wide, high);
  const tileBytes = wide * high;
  const isOddOneOut = (tileRow: number, { allocatedLines }: Geometry): boolean =>
    (tileRow | 1) >= allocatedLines / high;
  return {
    ...plain,
    name: `${plain.name} in Z order`,
    strideUnit: 2 * wide,
    offset(column, line, geometry) {
      const tileColumn = whole(column, wide);
      const tileRow = whole(line, high);
      if (isOddOneOut(tileRow, geometry)) return plain.offset(column, line, geometry);
      const z = tileColumn >> 1;
      const tile = 4 * z + 2 * ((tileRow ^ z) & 1) + (tileColumn & 1);
      return (tileRow & ~1) * geometry.stride * high + tile * tileBytes + (line % high) * wide + (column % wide);
    },
    locate(offset, geometry) {
      const pairBytes = 2 * geometry.stride * high;
      const upperRow = 2 * whole(offset, pairBytes);
      if (isOddOneOut(upperRow, geometry)) return plain.locate(offset, geometry);
      const tile = whole(offset % pairBytes, tileBytes);
      const z = tile >> 2;
      return {
        column: (2 * z + (tile & 1)) * wide + (offset % wide),
        line: (upperRow + (((tile >> 1) ^ z) & 1)) * high + whole(offset % tileBytes, wide),
      };
    },
  };
}

/** Where a line starts within its band, in the plane's own strides plus bytes, and how far apart its bytes are. */
interface Slot {
  readonly strides: number;
  readonly bytes?: number;
  readonly step?: number;
}

/** Lines of several planes take turns: each band of `bandStrides` strides has a slot for some of this plane's lines. */
export function banded(bandStrides: number, slots: readonly Slot[]): Arrangement {
  const start = (slot: Slot, stride: number): number => slot.strides * stride + (slot.bytes ?? 0);
  return {
    name: 'interleaved lines',
    strideUnit: 1,
    lineUnit: slots.length,
    run: ({ rowBytes }) => (slots.some((slot) => slot.step) ? 1 : rowBytes),
    offset(column, line, { stride }) {
      const slot = slots[line % slots.length];
      return whole(line, slots.length) * bandStrides * stride + start(slot, stride) + column * (slot.step ?? 1);
    },
    locate(offset, { stride }) {
      const band = whole(offset, bandStrides * stride);
      for (const [index, slot] of slots.entries()) {
        const column = (offset - band * bandStrides * stride - start(slot, stride)) / (slot.step ?? 1);
        if (Number.isInteger(column) && column >= 0 && column < stride) {
          return { column, line: band * slots.length + index };
        }
      }
      return undefined;
    },
  };
}

/** The plane, laid out by `inner` or else flat, is cut into pieces; each lies at `start` in a chunk of `chunk` bytes. */
export function chunked(piece: number, start: number, chunk: number, inner?: Arrangement): Arrangement {
  return {
    name: `${chunk}-byte chunks`,
    strideUnit: inner?.strideUnit ?? 1,
    lineUnit: inner?.lineUnit ?? 1,
    run: (geometry) => inner?.run(geometry) ?? gcd(geometry.stride, piece),
    offset(column, line, geometry) {
      const flat = inner?.offset(column, line, geometry) ?? line * geometry.stride + column;
      return whole(flat, piece) * chunk + start + (flat % piece);
    },
    locate(offset, geometry) {
      const within = (offset % chunk) - start;
      if (within < 0 || within >= piece) return undefined;
      const flat = whole(offset, chunk) * piece + within;
      return inner?.locate(flat, geometry) ?? { column: flat % geometry.stride, line: whole(flat, geometry.stride) };
    },
  };
}

/** Each line holds its even columns, then its odd ones. */
export const evenColumnsFirst: Arrangement = {
  name: 'even columns first',
  strideUnit: 1,
  lineUnit: 1,
  run: () => 1,
  offset: (column, line, { stride, rowBytes }) => line * stride + (column >> 1) + (column & 1) * ((rowBytes + 1) >> 1),
  locate(offset, { stride, rowBytes }) {
    const within = offset % stride;
    const evens = (rowBytes + 1) >> 1;
    const column = within >= rowBytes ? within : within < evens ? 2 * within : 2 * (within - evens) + 1;
    return { column, line: whole(offset, stride) };
  },
};
