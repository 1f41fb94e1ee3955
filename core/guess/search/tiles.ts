/** Finds tiles, and puts their bytes into rows so that they can be judged like any others. */
import { times } from '../../common/numbers';
import type { RawFormat } from '../../formats/format';
import { offsetIn, type Layout, type PlaneLayout } from '../../formats/layout';
import { layoutFor } from '../frame-sizes';
import { scatter } from '../strides';
import { unlike } from './differences';
import { tiledKinds, type Kind } from './kinds';
import { divisorsOf } from './row-lengths';

export interface Tiling {
  readonly kind: Kind;
  readonly layout: Layout;
  readonly height: number;
  /** How much better the tiles' edges join this way than the bytes do as they lie, in doublings. */
  readonly fit: number;
}

const PLACES = 1500;
const MOST_TRIED = 3;
const FRAMES_UNTILED = 3;

function fitOf(data: Uint8Array, luma: PlaneLayout): number {
  const { arrangement } = luma.plane;
  const wide = arrangement?.run(luma) ?? 1;
  const high = arrangement?.lineUnit ?? 1;
  const totals = { across: 1, down: 1, inMemory: 1, belowInMemory: 1 };
  for (let place = 0; place < PLACES; place++) {
    const column = Math.floor(scatter(place) * (luma.stride - wide));
    const line = Math.floor((place / PLACES) * (luma.lines - high));
    const lastColumn = column - (column % wide) + wide - 1;
    const lastLine = line - (line % high) + high - 1;
    const right = offsetIn(luma, lastColumn, line);
    const bottom = offsetIn(luma, column, lastLine);
    totals.across += unlike(data[right], data[offsetIn(luma, lastColumn + 1, line)]);
    totals.inMemory += unlike(data[right], data[right + 1]);
    totals.down += unlike(data[bottom], data[offsetIn(luma, column, lastLine + 1)]);
    totals.belowInMemory += unlike(data[bottom], data[bottom + wide]);
  }
  const across = Math.log2(totals.inMemory / totals.across);
  const down = Math.log2(totals.belowInMemory / totals.down);
  return Math.min(across, down) > 0.05 ? across + down : 0;
}

/** Every size at which whole frames fill the file. */
function layoutsOf({ id, planes }: RawFormat, size: number): Layout[] {
  const unit = planes[0].arrangement?.strideUnit ?? 1;
  const frames = divisorsOf(size);
  return frames
    .filter((stride) => stride % unit === 0 && stride >= 64 && stride <= 8192)
    .flatMap((stride) =>
      frames.flatMap((bytes) => {
        const rows = bytes / stride;
        if (!Number.isInteger(rows) || rows < stride / 3 || rows > 3.5 * stride) return [];
        // Chroma that does not fill its last row of tiles still takes the whole of it.
        const heights = new Set([rows / 1.5, 32 * Math.floor(rows / 48), 4 * Math.floor(rows / 6)]);
        const layouts = [...heights].map((height) => layoutFor({ format: id, width: stride, height }));
        return layouts.filter((layout): layout is Layout => layout?.bytes === bytes).slice(0, 1);
      }),
    );
}

export function likelyTilings(data: Uint8Array, size: number): Tiling[] {
  const tilings = tiledKinds().flatMap((kind) => {
    const fits = new Map<number, number>();
    return layoutsOf(kind.format, size)
      .filter(({ bytes }) => bytes <= data.length)
      .map((layout) => {
        const [luma] = layout.planes;
        const fit = fits.get(luma.stride) ?? fitOf(data, luma);
        fits.set(luma.stride, fit);
        return { kind, layout, height: luma.lines, fit };
      });
  });
  const best = Math.max(0.2, ...tilings.map(({ fit }) => fit));
  return tilings
    .filter(({ fit }) => fit > 0.85 * best)
    .sort((a, b) => b.fit - a.fit)
    .slice(0, 2 * MOST_TRIED);
}

/** The first few frames with every plane in plain rows, where it was. */
export function untiled(data: Uint8Array, layout: Layout): Uint8Array {
  const frames = Math.min(FRAMES_UNTILED, Math.floor(data.length / layout.bytes));
  const plain = new Uint8Array(frames * layout.bytes);
  for (const frame of times(frames, (index) => index * layout.bytes)) {
    for (const where of layout.planes) {
      const run = where.plane.arrangement?.run(where) ?? where.stride;
      for (let line = 0; line < where.allocatedLines; line++) {
        const to = frame + where.start + line * where.stride;
        for (let column = 0; column < where.stride; column += run) {
          const from = frame + offsetIn(where, column, line);
          for (let byte = 0; byte < run; byte++) plain[to + column + byte] = data[from + byte];
        }
      }
    }
  }
  return plain;
}
