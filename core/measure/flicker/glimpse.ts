/** What is kept of a frame: its brightness in the two grids that the diagnosis of banding goes by. */
import { PROFILE_ROWS, PROFILE_ZONES } from '../../analysis/row-profile';
import { MAP_ZONES, type LightMap } from '../../diagnosis/run/light-map';
import type { TimedProfile } from '../../diagnosis/run/subject';
import type { LightRows } from '../light/rows';
import type { Shot } from '../measurement';

/** A cell that is clipped is NaN. */
export interface Glimpse extends TimedProfile {
  readonly map: LightMap;
  readonly sequence: number;
}

const MOST_ROWS_PER_CELL = 4;
const MOST_CLIPPED = 0.05;
const MOST_COLUMNS = 512;

/** The means of a row's zones. Of a mosaic it takes the greens. */
function zonesOf(light: LightRows, y: number, values: Float32Array, zones: number): Float32Array {
  const { width, greenParity, ceiling } = light;
  const isMosaic = greenParity !== undefined;
  const step = (isMosaic ? 2 : 1) * Math.ceil(width / MOST_COLUMNS / (isMosaic ? 2 : 1));
  return new Float32Array(zones).map((_, zone) => {
    const start = Math.floor((zone * width) / zones);
    const end = Math.floor(((zone + 1) * width) / zones);
    let total = 0;
    let count = 0;
    let clipped = 0;
    for (let x = isMosaic ? start + ((start + y + greenParity) % 2) : start; x < end; x += step) {
      total += values[x];
      if (values[x] >= ceiling) clipped++;
      count++;
    }
    return clipped > MOST_CLIPPED * count ? NaN : total / count;
  });
}

export function glimpseOf(light: LightRows, { sequence, timestamp = 0 }: Shot): Glimpse {
  const perCell = Math.max(1, Math.min(MOST_ROWS_PER_CELL, Math.floor(light.height / PROFILE_ROWS)));
  const rows = perCell * PROFILE_ROWS;
  const cells = new Float32Array(rows * MAP_ZONES);
  const profile = new Float32Array(PROFILE_ROWS * PROFILE_ZONES);
  for (let row = 0; row < rows; row++) {
    const y = Math.floor(((row + 0.5) * light.height) / rows);
    const values = light.row(y);
    cells.set(zonesOf(light, y, values, MAP_ZONES), row * MAP_ZONES);
    const start = Math.floor(row / perCell) * PROFILE_ZONES;
    zonesOf(light, y, values, PROFILE_ZONES).forEach((level, zone) => (profile[start + zone] += level / perCell));
  }
  return { profile, map: { rows, cells }, sequence, timestamp };
}
