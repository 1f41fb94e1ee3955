/** A picture's brightness in fine rows and coarse columns: enough to show bands of light, and small enough to keep. */
import { levelsFor } from '../../decode/plain';
import type { Raster } from '../../decode/raster';
import { brightnessChannel, hasAllRows, hasSmallIntegers, quickReader } from '../picture/quick-samples';

export const MAP_ZONES = 12;
const FEWEST_ROWS = 48;
const MOST_ROWS = 192;
const SAMPLES_PER_CELL = 8;

export interface LightMap {
  readonly rows: number;
  /** Cell `row * MAP_ZONES + zone` runs from 0 for black to 1 for white. */
  readonly cells: Float32Array;
}

/** Undefined for a picture that is too small, has parts missing, or has no channel for brightness. */
export function lightMap(raster: Raster): LightMap | undefined {
  const channel = brightnessChannel(raster);
  if (!channel || channel.component.name === 'Z' || !hasSmallIntegers(raster)) return undefined;
  if (channel.height < FEWEST_ROWS || raster.picture.missing?.length || !hasAllRows(raster)) return undefined;
  const { component, left, top, across, down, width, height } = channel;
  const { zero, span } = levelsFor(raster, component);
  const read = quickReader(raster, component);
  const rows = Math.min(MOST_ROWS, height);
  const cells = new Float32Array(rows * MAP_ZONES);
  for (let cell = 0; cell < cells.length; cell++) {
    const row = Math.floor(cell / MAP_ZONES);
    const y = top + down * Math.floor(((row + 0.5) * height) / rows);
    let total = 0;
    for (let index = 0; index < SAMPLES_PER_CELL; index++) {
      const along = (cell % MAP_ZONES) + (index + 0.5) / SAMPLES_PER_CELL;
      total += read(left + across * Math.floor((along * width) / MAP_ZONES), y);
    }
    cells[cell] = (total / SAMPLES_PER_CELL - zero) / span;
  }
  return { rows, cells };
}
