/** Which way round red and blue are. The bytes cannot say, but scenes lean one way: they are warm, under a blue sky. */
import { clamp, sum, times } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { sampleReader } from '../../decode/samples';
import type { BayerOrder } from '../../formats/format';
import { scatter } from '../strides';

const PLACES = 900;

/** A place's colour, each from -1 to 1. Swapping red and blue changes the sign of `warmth` only. */
interface Tint {
  readonly warmth: number;
  readonly green: number;
  /** 1 at the top of the picture and -1 at the bottom. */
  readonly height: number;
}

type Triple = readonly number[];

function sampled<T>({ reading }: Raster, read: (x: number, y: number) => T): T[] {
  return times(PLACES, (place) =>
    read(
      2 * Math.floor(scatter(place) * (reading.width >> 1)),
      2 * Math.floor((place / PLACES) * (reading.height >> 1)),
    ),
  );
}

const heightOf = (place: number): number => 1 - (2 * place) / PLACES;

const tintsOfRgb = (colors: readonly Triple[]): Tint[] =>
  colors.map(([r, g, b], place) => ({ warmth: 0.7 * (r - b), green: 0.4 * (2 * g - r - b), height: heightOf(place) }));

/** The log of the odds that the colours are the right way round. */
function oddsOf(tints: readonly Tint[]): number {
  const mean = (measure: (tint: Tint) => number): number => sum(tints.map(measure)) / tints.length;
  const overall = mean(({ warmth }) => Math.tanh(warmth / 0.06));
  const vivid = mean(({ warmth }) => Math.sign(warmth) * clamp(Math.abs(warmth) / 0.1 - 1, 0, 1));
  const sky = mean(({ warmth, height }) => -height * Math.tanh(warmth / 0.06));
  // Leaves are yellowish green far more often than bluish.
  const leaves = mean(({ warmth, green }) => Math.tanh(warmth / 0.06) * clamp(green / 0.04, 0, 1));
  return 1.2 * overall + 0.9 * Math.tanh(12 * vivid) + 3 * sky + 1.5 * leaves;
}

/** For RGB and Y'CbCr. */
export function colourOdds(raster: Raster): number {
  const read = sampleReader(raster);
  const colors = sampled(raster, (x, y) => raster.colors.map((color) => (read(color, x, y) ?? NaN) / 2 ** color.bits));
  const whole = colors.filter((color) => !color.some(Number.isNaN));
  if (raster.format.model === 'rgb') return oddsOf(tintsOfRgb(whole)) || 0;
  return (
    oddsOf(whole.map(([, cb, cr], place) => ({ warmth: cr - cb, green: 1 - cb - cr, height: heightOf(place) }))) || 0
  );
}

/** How common each order is. */
const USUAL_ORDERS: Readonly<Record<BayerOrder, number>> = { RGGB: 0.42, BGGR: 0.3, GRBG: 0.18, GBRG: 0.1 };

function redFirstOdds(cells: readonly Triple[]): number {
  const darkest = Math.min(...cells.map((cell) => Math.min(...cell)));
  const means = times(3, (channel) => sum(cells.map((cell) => cell[channel] - darkest)) / cells.length + 1e-9);
  const balanced = cells.map((cell) =>
    cell.map((level, channel) => Math.min(1, 0.45 * Math.sqrt((level - darkest) / means[channel]))),
  );
  // Lamps are redder than daylight is blue.
  return 0.36 * oddsOf(tintsOfRgb(balanced)) + 0.72 * clamp(Math.log2(means[0] / means[2]), -1, 1);
}

/** How likely each order is, in proportion. The greens are on the diagonal whose two samples are the more alike. */
export function bayerChances(raster: Raster): [BayerOrder, number][] {
  const read = sampleReader(raster);
  const [mosaic] = raster.colors;
  const all = sampled(raster, (x, y) => times(4, (place) => read(mosaic, x + (place & 1), y + (place >> 1)) ?? NaN));
  const cells = all.filter((cell) => !cell.some(Number.isNaN));
  const share = (holds: (cell: Triple) => number): number => sum(cells.map(holds)) / cells.length;
  const risingIsCloser = share(([a, b, c, d]) => Math.sign(Math.abs(a - d) - Math.abs(b - c)));
  // Sensors are most sensitive to green.
  const risingIsBrighter = share(([a, b, c, d]) => Math.sign(b + c - a - d));
  const rising = clamp(9 * risingIsCloser + 3 * risingIsBrighter, -9, 9) || 0;
  const rggb = redFirstOdds(cells.map(([a, b, c, d]) => [a, (b + c) / 2, d])) || 0;
  const grbg = redFirstOdds(cells.map(([a, b, c, d]) => [b, (a + d) / 2, c])) || 0;
  const odds: [BayerOrder, number, number][] = [
    ['RGGB', rising, rggb],
    ['BGGR', rising, -rggb],
    ['GRBG', -rising, grbg],
    ['GBRG', -rising, -grbg],
  ];
  return odds.map(([order, diagonal, red]) => [order, USUAL_ORDERS[order] * chanceOf(diagonal) * chanceOf(red)]);
}

export const chanceOf = (logOdds: number): number => 1 / (1 + Math.exp(-logOdds));

/** For three planes of colour: how unlike the other two are, which is most when this one is green. */
export function greenChances(raster: Raster): number[] {
  const read = sampleReader(raster);
  const inOrder = raster.colors.toSorted((a, b) => a.plane - b.plane);
  const colors = sampled(raster, (x, y) => inOrder.map((color) => read(color, x, y) ?? 0));
  const gaps = times(
    3,
    (green) => 1 + sum(colors.map((color) => Math.abs(color[(green + 1) % 3] - color[(green + 2) % 3]))),
  );
  return gaps.map((gap) => (gap / Math.max(...gaps)) ** 8);
}
