/** What a frame that is too short lacks. */
import { sum } from '../../common/numbers';
import { lineEnd, type Layout, type PlaneLayout } from '../../formats/layout';

/** How many bytes too soon a plane ends, in a frame of `bytes`. The padding after its last sample does not count. */
const planeShortfall = (where: PlaneLayout, bytes: number): number =>
  Math.max(0, lineEnd(where, where.lines - 1) - Math.min(where.limit, bytes));

/** How many more bytes it would take to hold every sample. */
export function shortfallOf({ planes, neededBytes }: Layout, bytes: number): number {
  const hasOwnBuffers = planes.some(({ limit }) => limit < Infinity);
  if (hasOwnBuffers) return sum(planes.map((where) => planeShortfall(where, bytes)));
  return Math.max(0, neededBytes - bytes);
}

/**
 * Android hands out interleaved chroma as two buffers, one for U and one for V, each ending at its own last sample. So
 * the one that starts first lacks the other's last. This is that sample's size, or 0 for a layout with no such plane.
 */
export function androidShortfall({ planes }: Layout): number {
  const { samples, bytes, arrangement } = planes[planes.length - 1].plane;
  const components = samples.map(({ component }) => component).sort();
  return components.join('') === 'UV' && planes.length === 2 && !arrangement ? bytes / 2 : 0;
}

/** Whether the last chroma sample is all that is missing. */
export function isAndroidShort(layout: Layout, bytes: number): boolean {
  const lacking = shortfallOf(layout, bytes);
  const last = layout.planes[layout.planes.length - 1];
  return lacking > 0 && lacking === androidShortfall(layout) && lacking === planeShortfall(last, bytes);
}

/** A wrong size or format is out by a row or more, and by a good share of a very small frame. */
export function isNearlyWhole(layout: Layout, bytes: number): boolean {
  const row = Math.min(...layout.planes.map(({ rowBytes }) => rowBytes));
  return isAndroidShort(layout, bytes) || shortfallOf(layout, bytes) < Math.min(row, layout.neededBytes / 20);
}
