/** The strides that are worth trying. */
import type { NameHints } from '../../files/name-hints';
import { LONGEST_STRIDE } from '../strides';
import type { Echoes } from './echoes';
import { KNOWN_SIZES } from './sizes';

const BYTES_PER_PIXEL = [1, 2, 3, 4, 1.25, 1.5];
const SHORTEST = 16;
const FEWEST_ROWS = 12;

export function divisorsOf(value: number): number[] {
  const divisors: number[] = [];
  for (let divisor = 1; divisor * divisor <= value; divisor++)
    if (value % divisor === 0) divisors.push(divisor, value / divisor);
  return [...new Set(divisors)].sort((a, b) => a - b);
}

/** The strides of familiar sizes of which a few frames fill the file, the likeliest first. */
export function familiarStrides(size: number): number[] {
  const fits = KNOWN_SIZES.flatMap(({ width, height, familiarity }) =>
    BYTES_PER_PIXEL.flatMap((bytes) => {
      const stride = width * bytes;
      const frames = [1, 1.5, 2].map((planes) => size / (stride * height * planes)).filter(Number.isInteger);
      const rarity = Math.log(Math.min(...frames)) - 4 * familiarity + (Number.isInteger(bytes) ? 0 : 1);
      return frames.length > 0 ? { stride, rarity } : [];
    }),
  );
  return [...new Set(fits.sort((a, b) => a.rarity - b.rarity).map(({ stride }) => stride))];
}

export function rowLengths(echoes: Echoes, size: number, hints: NameHints | undefined): number[] {
  // A mosaic's rows are alike only in pairs.
  const strength = (stride: number): number =>
    Math.max(...[stride, 2 * stride].map((lag) => echoes.at(lag) + echoes.broadAt(lag) + echoes.furtherAt(lag)));
  const isUsable = (stride: number): boolean =>
    Number.isInteger(stride) && stride >= SHORTEST && stride <= LONGEST_STRIDE && stride * FEWEST_ROWS <= size;
  const peaks = echoes.peaks();
  // Dither and mosaics echo most at several rows, and a smooth picture's echo is too broad to give the very byte.
  const near = peaks.flatMap((lag) => [
    lag / 2,
    lag / 3,
    lag / 4,
    4 * Math.round(lag / 4),
    16 * Math.round(lag / 16),
    8 * Math.round(lag / 16),
  ]);
  const strongest = (strides: number[], count: number): number[] =>
    [...new Set(strides)]
      .filter(isUsable)
      .sort((a, b) => strength(b) - strength(a))
      .slice(0, count);
  const ofUsualWidths = strongest(
    KNOWN_SIZES.flatMap(({ width }) => BYTES_PER_PIXEL.map((bytes) => width * bytes)),
    3,
  );
  const fitting = strongest(divisorsOf(2 * size), 4);
  const best = Math.max(0, ...[...peaks, ...fitting].map(strength));
  const isPlausible = (stride: number): boolean => echoes.reliability < 1 || strength(stride) > 0.2 * best;
  const familiar = familiarStrides(size);
  const named = (hints?.sizes ?? []).slice(0, 2).flatMap(({ width }) => BYTES_PER_PIXEL.map((bytes) => width * bytes));
  const strides = [
    ...peaks,
    ...near,
    ...ofUsualWidths,
    ...fitting.filter(isPlausible),
    ...familiar.filter(isPlausible).slice(0, echoes.reliability < 1 ? 6 : 2),
    ...familiar.slice(0, 2),
    ...named.filter(isPlausible),
    hints?.stride ?? 0,
  ];
  return [...new Set(strides.filter(isUsable))];
}
