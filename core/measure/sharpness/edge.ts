/** One edge: takes its spread, and judges whether it is fit to be measured. */
import type { Flaw, FlawKind } from '../../diagnosis/measuring/sharpness';
import { bandAlong, locate, type Band, type Light } from './band';
import { responseOf } from './mtf';
import { excessesOf, pointsOf, riseOf, spreadOf, type Spread, type SpreadPoint } from './spread';
import { lengthOf, sagOf, slantOf, slopeOf, type Course } from './view';

export interface Edge {
  readonly band: Band;
  readonly spread: Spread;
  readonly rise: number;
  /** Those that it can be measured in spite of. */
  readonly flaws: readonly Flaw[];
}

/** In pixels. */
const USUAL_REACH = 16;
const NARROW_REACH = 9;
const FARTHEST_REACH = 160;
const HALO = 6;
export const SOFT_RISE = 8;
const WIDEST_GAP = 0.45;
/** A band should reach so many times the rise, and must reach the second. */
const AMPLE_RISES = 3;
const FEWEST_RISES = 1.4;
const FEWEST_STEPS = 8;
/** An edge must cross a whole pixel, or its samples are not at every distance from it. */
const LEAST_TRAVEL = 1;
const LEAST_SLANT = 0.5;
/** A Gaussian's rise, in deviations. */
const RISE_DEVIATIONS = 2.56;

/** Where a flaw is worth a warning, and where it rules the edge out. */
const LIMITS = {
  faint: [1 / 0.2, 1 / 0.05],
  clipped: [0.1, Infinity],
  curved: [0.015, 0.05],
  ragged: [0.3, 0.8],
  textured: [0.04, 0.12],
  crowded: [0.08, 0.16],
} as const satisfies Partial<Record<FlawKind, readonly [number, number]>>;

export const isFlaw = (outcome: Edge | Flaw): outcome is Flaw => 'kind' in outcome;

export const isUpright = (course: Course): boolean =>
  slantOf(course) < LEAST_SLANT || Math.abs(slopeOf(course)) * lengthOf(course) < LEAST_TRAVEL;

export const halfWindowFor = (rise: number, reach: number): number => Math.min(reach, Math.max(5, 1.8 * rise));

/** Slants like 1 in 1 or 1 in 2 put all samples at a few distances. */
function hasGaps(points: readonly SpreadPoint[]): boolean {
  const near = points.filter(({ distance }) => Math.abs(distance) < 3);
  return near.slice(1).some(({ distance }, index) => distance - near[index].distance > WIDEST_GAP);
}

/** How far the spread is from a lone edge's. Sharpening makes a halo on both sides, but none in a mosaic or on a soft edge. */
function crowdingOf(points: readonly SpreadPoint[], rise: number, isMosaic: boolean): number {
  const excesses = excessesOf(points);
  const far = excesses.filter(({ distance }) => Math.abs(distance) > Math.max(HALO, 1.5 * rise));
  const [under, over] = [-1, 1].map((side) =>
    Math.max(0, ...excesses.filter(({ distance }) => distance * side > 0).map(({ excess }) => excess)),
  );
  const lopsided = Math.max(over - 12 * under, under - 4 * over, Math.max(over, under) - 0.6);
  return Math.max(
    isMosaic || rise > SOFT_RISE ? Math.max(over, under) : lopsided,
    ...far.map(({ excess }) => Math.abs(excess)),
  );
}

function judged(light: Light, band: Band, spread: Spread, raggedness: number): Edge | Flaw {
  const { course, reach } = band;
  const { dark, bright, noise, texture, clipped } = spread;
  const points = pointsOf(spread.bins);
  const rise = riseOf(points);
  const modulation = (bright - dark) / (Math.abs(bright) + Math.abs(dark));
  if (!(light.stepsBetween(dark, bright) >= FEWEST_STEPS)) return { kind: 'faint', size: modulation };
  const chance = (3 * noise) / Math.sqrt(lengthOf(course) / 2);
  const sizes = {
    faint: 1 / modulation,
    textured: texture,
    curved: sagOf(course) > 1 ? sagOf(course) / lengthOf(course) : 0,
    ragged: raggedness / Math.max(0.5, rise / RISE_DEVIATIONS),
    crowded: crowdingOf(points, rise, light.greenParity !== undefined) - chance,
    clipped,
  };
  const beyond = (limit: number): Flaw[] =>
    (Object.keys(sizes) as (keyof typeof sizes)[])
      .filter((kind) => !(sizes[kind] <= LIMITS[kind][limit]))
      .map((kind) => ({ kind, size: kind === 'faint' ? modulation : sizes[kind] }));
  const fatal = beyond(1).at(0);
  if (fatal) return fatal;
  if (isUpright(course) || hasGaps(points)) return { kind: 'slant', size: slantOf(course) };
  if (!(reach >= FEWEST_RISES * rise)) return { kind: 'cramped', size: rise };
  if (rise < 1 && responseOf(points).fallsTo(0.5) === undefined) return { kind: 'drawn', size: rise };
  return { band, spread, rise, flaws: beyond(0) };
}

/** It widens the band until the blur fits, if it `mayWiden`. */
function edgeWithin(light: Light, rough: Course, wanted: number, mayWiden: boolean): Edge | Flaw {
  const roughBand = bandAlong(light, rough, wanted);
  const found = roughBand && locate(light, roughBand.course, Math.min(roughBand.reach, wanted / 2));
  const band = found && bandAlong(light, found.course, wanted);
  if (!band) return { kind: 'cramped', size: 0 };
  const rise = riseOf(pointsOf(spreadOf(light, band).bins));
  if (mayWiden && AMPLE_RISES * rise > wanted && band.reach === wanted && wanted < FARTHEST_REACH)
    return edgeWithin(light, rough, Math.ceil(1.6 * wanted), true);
  const exact = locate(light, band.course, halfWindowFor(rise, band.reach));
  if (!exact) return { kind: 'textured', size: 1 };
  const exactBand = { course: exact.course, reach: band.reach };
  return judged(light, exactBand, spreadOf(light, exactBand), exact.raggedness);
}

export const flawsOf = (outcome: Edge | Flaw): readonly Flaw[] => (isFlaw(outcome) ? [outcome] : outcome.flaws);

const isHemmedIn = (outcome: Edge | Flaw): boolean =>
  flawsOf(outcome).some(({ kind }) => kind === 'textured' || kind === 'crowded');

/** The edge near a rough course, or the flaw that rules it out. */
export function edgeAlong(light: Light, rough: Course): Edge | Flaw {
  const wide = edgeWithin(light, rough, USUAL_REACH, true);
  if (!isHemmedIn(wide) || (!isFlaw(wide) && wide.rise > SOFT_RISE)) return wide;
  const narrow = edgeWithin(light, rough, NARROW_REACH, false);
  return isFlaw(narrow) || isHemmedIn(narrow) || AMPLE_RISES * narrow.rise > NARROW_REACH ? wide : narrow;
}
