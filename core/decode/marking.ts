/** Marks the rows and rectangles that a picture lacks. */
import type { MarkingPainter } from './plain-painter';
import type { Channel, Raster } from './raster';
import type { Pointer } from './scratch';

/** Paints a row as shown, with what is missing marked. */
export type ShownPainter = (y: number, out: Pointer) => void;

/** Draws the stripes over some of a row. */
export type Marker = (out: Pointer, y: number, from: number, to: number) => void;

export function markingPainter(raster: Raster, paint: MarkingPainter, mark: Marker, channel?: Channel): ShownPainter {
  const { width, across = 1, down = 1 } = channel ?? { width: raster.width };
  const { missing = [] } = raster.picture;
  return (y, out) => {
    const stored = channel ? y : raster.rows.storedRow(y);
    if (!paint(stored, out, y)) return mark(out, y, 0, width);
    for (const rect of missing) {
      if (stored * down < rect.y || stored * down >= rect.y + rect.height) continue;
      mark(out, y, Math.floor(rect.x / across), Math.min(width, Math.ceil((rect.x + rect.width) / across)));
    }
  };
}
