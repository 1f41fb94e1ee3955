import type { Raster } from '../decode/raster';
import { sampleReader } from '../decode/samples';
import type { BayerOrder } from '../formats/format';
import { formatOf, FORMATS } from '../formats/table';
import type { ReadingChanges } from '../model/reading';
import { scatter } from './strides';

const CELLS = 3000;

/** How unlike the two samples are on each diagonal of a cell: that from the top left, and the other. Greens are the closer pair. */
export function diagonalDifferences(raster: Raster): [number, number] {
  const read = sampleReader(raster);
  const { width, height } = raster.reading;
  const [mosaic] = raster.colors;
  const totals: [number, number] = [0, 0];
  for (let cell = 0; cell < CELLS && width > 1 && height > 1; cell++) {
    const x = 2 * Math.floor(scatter(cell) * (width >> 1));
    const y = 2 * Math.floor((cell / CELLS) * (height >> 1));
    const at = (dx: number, dy: number): number => read(mosaic, x + dx, y + dy) ?? 0;
    if (read(mosaic, x, y + 1) === undefined) break;
    totals[0] += Math.abs(at(0, 0) - at(1, 1)) / CELLS;
    totals[1] += Math.abs(at(1, 0) - at(0, 1)) / CELLS;
  }
  return totals;
}

/** The two orders that have green where it seems to be. The bytes cannot tell red from blue. */
export function likelyOrders(raster: Raster): [BayerOrder, BayerOrder] {
  const [falling, rising] = diagonalDifferences(raster);
  return falling < rising ? ['GRBG', 'GBRG'] : ['RGGB', 'BGGR'];
}

/** The change that gives a format another Bayer order: its sibling fourcc where there is one. */
export function withOrder(id: string, order: BayerOrder): ReadingChanges {
  const { name, bayerOrder = order } = formatOf(id);
  const sibling = name.includes(bayerOrder)
    ? FORMATS.find((format) => format.name === name.replace(bayerOrder, order))
    : undefined;
  return sibling ? { format: sibling.id } : { bayerOrder: order };
}
