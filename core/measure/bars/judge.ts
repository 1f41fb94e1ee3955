/** Ranks the readings of a picture with bars in it. */
import { mean } from '../../analysis/statistics';
import type { Vector } from '../../color/matrix';
import { rgbToYcbcr, ycbcrToRgb } from '../../color/models';
import type { Raster } from '../../decode/raster';
import type { Rect } from '../../formats/byte-map';
import { candidatesOf, storedColors, type Candidate } from './candidates';
import { COARSE, FINE, findBars, type Sighting } from './find';
import { ordersOf, type Order } from './orders';
import { cscPattern, everyCscPattern, USUAL_PATTERNS, type Pattern } from './patterns';
import { hasColor, levelsIn, readsQuickly } from './pixels';

export type Ranked = Candidate & { readonly error: number };

/** A swap from before the frames were encoded, which no reading undoes. */
export type Swap = 'red and blue' | 'U and V';

interface Fit {
  readonly pattern: Pattern;
  readonly swap?: Swap;
  /** In the candidates' order. */
  readonly ranked: readonly Ranked[];
  readonly error: number;
}

export interface Verdict {
  readonly sighting: Sighting;
  readonly pattern: Pattern;
  readonly swap?: Swap;
  /** Best first. */
  readonly ranked: readonly Ranked[];
  /** Those that the bars cannot tell from the best, with the one that changes least of the reading first. */
  readonly tied: readonly Ranked[];
  /** The reading that the picture came with. */
  readonly own: Ranked;
  /** The bars are a generator's own, and not a likeness or a film of them. */
  readonly isExact: boolean;
}

/** Errors in 8-bit steps: what rounding leaves, and what scaling, JPEG and conversions add to it. */
const ROUNDING = 0.3;
const EXACT = 2;
/** There are so many CSC patterns that one might come near by chance. */
const EXACT_CSC = 1;
/** Beyond this, only the hues are those of bars. */
export const UNLIKE = 12;

const TIE_RATIO = 1.5;

/** A stored step in 8-bit steps, or 1 if it is less. One step of hue moves red, green or blue by up to 8. */
function coarseness({ colors, format }: Raster): number {
  if (format.model === 'hsv') return 8;
  return 2 ** Math.max(0, 8 - Math.min(...colors.map(({ bits }) => bits)));
}

function fitOf(candidates: readonly Candidate[], pattern: Pattern, swap?: Swap): Fit {
  const ranked = candidates.map((candidate) => {
    const colors = swap ? pattern.colors.map(swapper(swap, candidate.raster)) : pattern.colors;
    return { ...candidate, error: candidate.errorFrom(colors) };
  });
  return { pattern, swap, ranked, error: Math.min(...ranked.map(({ error }) => error)) };
}

function swapper(swap: Swap, { color }: Raster): (rgb: Vector) => Vector {
  if (swap === 'red and blue') return ([red, green, blue]) => [blue, green, red];
  const encode = rgbToYcbcr(color.ycbcrEnc);
  const decode = ycbcrToRgb(color.ycbcrEnc);
  return (rgb) => {
    const [luma, cb, cr] = encode(rgb);
    return decode([luma, cr, cb]);
  };
}

function swapsBeyond(orders: readonly Order[]): Swap[] {
  const { model } = orders[0].raster.format;
  if (orders.length > 1) return model === 'ycbcr' ? ['red and blue'] : [];
  return model === 'ycbcr' ? ['red and blue', 'U and V'] : ['red and blue'];
}

const bestFirst = <T extends { error: number }>(all: readonly T[]): T[] => [...all].sort((a, b) => a.error - b.error);

/** The patterns that may be in view, best first. The rarer ones are tried only if the usual ones do not fit. */
function fitsOf(candidates: readonly Candidate[], swaps: readonly Swap[]): Fit[] {
  const usual = bestFirst(
    [undefined, ...swaps].flatMap((swap) => USUAL_PATTERNS.map((pattern) => fitOf(candidates, pattern, swap))),
  );
  const { color, bayerOrder } = candidates[0].raster;
  if (usual[0].error <= EXACT || bayerOrder) return usual;
  const claimed = fitOf(candidates, cscPattern(color.colorspace, color.xferFunc));
  const csc = bestFirst(everyCscPattern().map((pattern) => fitOf(candidates, pattern)));
  if (claimed.error <= Math.min(EXACT_CSC, TIE_RATIO * Math.max(csc[0].error, ROUNDING))) return [claimed];
  return csc[0].error <= EXACT_CSC ? csc : usual;
}

/** How far the bars' ends are from their middles, in 8-bit steps. A lens or a lamp shades them. */
function unevenness({ raster }: Candidate, { places }: Sighting): number {
  const third = places[0].length / 3;
  const [first, middle, last] = [0, 1, 2].map((part) =>
    storedColors(
      raster,
      places.map((points) => points.slice(part * third, (part + 1) * third)),
    ),
  );
  // Luma or green, in the four bars that have much of it.
  const at = raster.format.model === 'ycbcr' ? 0 : 1;
  const scale = 255 / levelsIn(raster)[at].span;
  const shifts = [first, last].map((end) => mean([0, 1, 2, 3].map((bar) => end[bar][at] - middle[bar][at])));
  return scale * Math.max(...shifts.map(Math.abs));
}

const MOST_UNEVENNESS = 3;

function verdictOn(orders: readonly Order[], sighting: Sighting): Verdict {
  const fits = fitsOf(candidatesOf(orders, sighting), swapsBeyond(orders));
  const [{ pattern, swap, error }] = fits;
  const rounding = ROUNDING * coarseness(orders[0].raster);
  const tie = TIE_RATIO * Math.max(error, rounding);
  // Where several patterns fit, each reading is given the one that suits it.
  const open = fits.filter((fit) => fit.error <= tie && fit.swap === swap);
  const all = fits[0].ranked.map((_, index) => bestFirst(open.map((fit) => fit.ranked[index]))[0]);
  const ranked = bestFirst(all);
  const isClose = error <= Math.max(EXACT, TIE_RATIO * rounding);
  const isWhole = sighting.isSquare && !sighting.isMixed;
  const isExact = isClose && isWhole && unevenness(ranked[0], sighting) <= MOST_UNEVENNESS;
  return { sighting, pattern, swap, ranked, tied: all.filter((each) => each.error <= tie), own: all[0], isExact };
}

/** A glance, which costs next to nothing where there are no bars. Luma taken for chroma hides them from it. */
export function glanceAtBars(raster: Raster, isDecoded: boolean): Verdict | undefined {
  const sighting = hasColor(raster) ? findBars(raster, COARSE) : undefined;
  return sighting && verdictOn(ordersOf(raster, isDecoded), sighting);
}

/** Looks under every order of components, and then more closely. */
export function searchForBars(raster: Raster, isDecoded: boolean, region?: Rect, isBrief = false): Verdict | undefined {
  if (!hasColor(raster)) return undefined;
  const orders = ordersOf(raster, isDecoded);
  const looks = orders.map((order) => ({ order, mesh: COARSE }));
  if (!isBrief && readsQuickly(raster)) looks.push({ order: orders[0], mesh: FINE });
  const verdicts: Verdict[] = [];
  for (const { order, mesh } of looks) {
    const sighting = findBars(order.raster, mesh, region);
    if (!sighting) continue;
    const verdict = verdictOn(orders, sighting);
    if (verdict.isExact) return verdict;
    verdicts.push(verdict);
  }
  return verdicts.sort((a, b) => a.ranked[0].error - b.ranked[0].error).at(0);
}

/** For a comparison: each picture's error under its own reading. The others are passed over if the first has no bars. */
export function barErrors(rasters: readonly (Raster | undefined)[]): (number | undefined)[] {
  const errorOf = (raster: Raster | undefined): number | undefined => {
    const verdict = raster && searchForBars(raster, false, undefined, true);
    return verdict?.isExact && !verdict.swap ? verdict.own.error : undefined;
  };
  const first = errorOf(rasters[0]);
  return first === undefined ? [] : [first, ...rasters.slice(1).map(errorOf)];
}
