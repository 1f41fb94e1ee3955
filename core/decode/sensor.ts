/** Sensor data: black level, the demosaic filters, and the white balance of a developed preview. */
import { mapVector, type Matrix, type Vector } from '../color/matrix';
import { A_LAW, powerLaw, SRGB, type Transfer } from '../color/transfer';
import { bayerColorAt, type BayerOrder } from '../formats/format';
import { clamp } from '../common/numbers';
import { channelsOf, isSensorData, whiteLevel, type Channel, type Raster } from './raster';
import { sampleReader } from './samples';

/** A stored sample as a share of the way from black to white. */
export function linearLevel(raster: Raster): (stored: number) => number {
  const black = raster.reading.blackLevel ?? 0;
  const white = whiteLevel(raster);
  const expand = raster.format.curve ? (stored: number) => A_LAW.toLinear(stored / 255) * 1023 : Number;
  return (stored) => clamp((expand(stored) - black) / (white - black), 0, 1);
}

/** Reflects about the first and last samples, which keeps a mosaic's phase. */
export function mirror(index: number, count: number): number {
  if (index >= 0 && index < count) return index;
  if (count === 1) return 0;
  const folded = Math.abs(index) % (2 * count - 2);
  return folded < count ? folded : 2 * count - 2 - folded;
}

export const isDemosaiced = ({ bayerOrder, reading }: Raster): boolean =>
  bayerOrder !== undefined && ['bilinear', 'malvar'].includes(reading.bayerView ?? 'bilinear');

/** The one channel that fills each 2 × 2 cell, when the reading asks for that. */
export const soleChannel = (raster: Raster): Channel | undefined =>
  raster.bayerOrder && channelsOf(raster).find((channel) => channel.name.toLowerCase() === raster.reading.bayerView);

/** `at` gives the level at a distance from (x, y). */
export function demosaic(
  order: BayerOrder,
  sharp: boolean,
  x: number,
  y: number,
  at: (dx: number, dy: number) => number,
): Vector {
  const centre = at(0, 0);
  const across = at(-1, 0) + at(1, 0);
  const down = at(0, -1) + at(0, 1);
  const corners = at(-1, -1) + at(1, -1) + at(-1, 1) + at(1, 1);
  const [farAcross, farDown] = sharp ? [at(-2, 0) + at(2, 0), at(0, -2) + at(0, 2)] : [0, 0];
  const color = bayerColorAt(order, x, y);
  let own = centre;
  let green = centre;
  let other: number;
  if (color === 'G') {
    own = sharp ? (5 * centre + 4 * across - farAcross - corners + farDown / 2) / 8 : across / 2;
    other = sharp ? (5 * centre + 4 * down - farDown - corners + farAcross / 2) / 8 : down / 2;
  } else {
    green = sharp ? (4 * centre + 2 * (across + down) - farAcross - farDown) / 8 : (across + down) / 4;
    other = sharp ? (6 * centre + 2 * corners - 1.5 * (farAcross + farDown)) / 8 : corners / 4;
  }
  const isRedRow = color === 'R' || bayerColorAt(order, x + 1, y) === 'R';
  return mapVector(isRedRow ? [own, green, other] : [other, green, own], (level) => clamp(level, 0, 1));
}

const GRID = 32;
const CLIPPED = 0.97;

/** Grey-world gains from a grid of cells, leaving out clipped ones. */
export function measureGains(raster: Raster): readonly [number, number] {
  const read = sampleReader(raster);
  const level = linearLevel(raster);
  const channels = channelsOf(raster);
  const columns = raster.reading.width >> 1;
  const rows = raster.reading.height >> 1;
  const totals = [0, 0, 0, 0];
  for (let cell = 0; cell < GRID * GRID && columns * rows > 0; cell++) {
    const x = 2 * Math.floor((((cell % GRID) + 0.5) * columns) / GRID);
    const y = 2 * Math.floor(((Math.floor(cell / GRID) + 0.5) * rows) / GRID);
    const levels = channels.map(({ component, left, top }) => level(read(component, x + left, y + top) ?? Infinity));
    if (Math.max(...levels) < CLIPPED) for (const [index, value] of levels.entries()) totals[index] += value;
  }
  const green = (totals[1] + totals[2]) / 2;
  const gain = (total: number): number => (total > 0 && green > 0 ? clamp(green / total, 1 / 4, 8) : 1);
  return [gain(totals[0]), gain(totals[3])];
}

export interface Development {
  readonly gains: Vector;
  /** The balanced colour is clipped before it, so that a highlight stays white. */
  readonly matrix?: Matrix;
  readonly transfer: Transfer;
}

export function developmentOf(raster: Raster): Development | undefined {
  const { reading, format } = raster;
  if (!reading.develop || !isSensorData(format)) return undefined;
  const [red, blue] = isDemosaiced(raster) ? (reading.whiteBalance ?? measureGains(raster)) : [1, 1];
  const matrix = isDemosaiced(raster) ? reading.colorMatrix : undefined;
  return { gains: [red, 1, blue], matrix, transfer: reading.gamma ? powerLaw(reading.gamma) : SRGB };
}
