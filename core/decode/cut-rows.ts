/** The rows that a short buffer ends inside. The kernels take only whole rows, so these are read sample by sample. */
import { times } from '../common/numbers';
import { offsetIn } from '../formats/layout';
import { hasRow, heldEnd, isPlaneWhole, type Channel, type Raster } from './raster';
import { sampleReader } from './samples';

/** Whether the frame has some of the bytes that a plane keeps for a stored row, but not all. */
function isCut(raster: Raster, plane: number, y: number): boolean {
  const where = raster.layout.planes[plane];
  const { down, lines } = where.plane;
  return offsetIn(where, 0, Math.floor(y / down) * lines) < heldEnd(raster, plane) && !hasRow(raster, plane, y);
}

/** The stored rows that are cut in any plane: one row of samples for each, or one of tiles. */
export function cutRows(raster: Raster): number[] {
  return raster.layout.planes.flatMap((_, plane) => {
    if (isPlaneWhole(raster, plane)) return [];
    return times(raster.reading.height, (y) => y).filter((y) => isCut(raster, plane, y));
  });
}

/** A channel's row, with undefined for each sample that is lost. Empty unless the row is cut. */
export function cutRow(raster: Raster, channel: Channel, row: number): (number | undefined)[] {
  const { component, left, top, across, down, width } = channel;
  const y = top + row * down;
  if (!isCut(raster, component.plane, y)) return [];
  const read = sampleReader(raster);
  return times(width, (column) => read(component, left + column * across, y));
}
