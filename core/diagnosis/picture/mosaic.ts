/** The marks that a colour filter leaves on a sensor's samples. */
import type { Raster } from '../../decode/raster';
import { meanOver, quickReader } from './quick-samples';

const CELLS = 2000;

interface Diagonal {
  /** From each sample to its neighbours on both slants, so that slanting stripes favour neither diagonal. */
  readonly apart: number;
  /** From each sample to the next of its own colour: what noise and detail alone would make of `apart`. */
  readonly usual: number;
}

/** The mean step from the sample in column `left` of each cell's top row to another. */
function stepFrom(raster: Raster, left: number, across: number, down: number): number {
  const read = quickReader(raster, raster.colors[0]);
  return meanOver(raster, CELLS, 6, (x, y) => {
    const column = (x & ~1) + 2 + left;
    const row = y & ~1;
    return Math.abs(read(column, row) - read(column + across, row + down));
  });
}

/** `left` is the column of the diagonal's sample in a cell's top row. */
export function diagonalAt(raster: Raster, left: number): Diagonal {
  return {
    apart: (stepFrom(raster, left, 1, 1) + stepFrom(raster, left, -1, 1)) / 2,
    usual: (stepFrom(raster, left, 2, 0) + stepFrom(raster, left, 0, 2)) / 2,
  };
}

/** Whether the two diagonals of a cell differ, and alike from cell to cell. Noise and stripes do not make them. */
function hasChequer(raster: Raster): boolean {
  const read = quickReader(raster, raster.colors[0]);
  const chequer = (x: number, y: number): number => read(x, y) - read(x + 1, y) - read(x, y + 1) + read(x + 1, y + 1);
  return meanOver(raster, CELLS, 6, (x, y) => Math.sign(chequer(x, y) * chequer(x + 4, y + 2))) > 0.12;
}

/** Whether one diagonal's samples are as alike as greens would be. */
function hasGreens(raster: Raster): boolean {
  const read = quickReader(raster, raster.colors[0]);
  const across = meanOver(raster, CELLS, 2, (x, y) => Math.abs(read(x, y) - read(x + 1, y)));
  const down = meanOver(raster, CELLS, 2, (x, y) => Math.abs(read(x, y) - read(x, y + 1)));
  return Math.min(diagonalAt(raster, 0).apart, diagonalAt(raster, 1).apart) < 1.2 * Math.min(across, down);
}

/** An uncorrected thermal sensor has a pattern of two rows and two columns too, from its amplifiers, but no greens. */
export const looksFiltered = (raster: Raster): boolean => hasChequer(raster) && hasGreens(raster);
