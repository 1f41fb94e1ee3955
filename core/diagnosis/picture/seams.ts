/**
 * Where a picture's edges really are, along one direction of a buffer that is taken as a ring.
 *
 * A door frame is as sharp as a seam. What tells a wrapped picture is the other sign: the scene runs on, detail for
 * detail, across the place where the picture is said to end.
 */
import { sum, times } from '../../common/numbers';

export interface Ring {
  /** Bytes in a stride, or rows in a frame. */
  readonly length: number;
  /** How many of them hold picture. Padding, or the chroma, takes the rest. */
  readonly used: number;
  /** From one sample to the next of its kind. */
  readonly lag: number;
  /** How much the bytes at a place differ from those `lag` before, all along the cut. */
  gap(place: number): number;
  /** The same, with one side of the cut slid along it: the gap between parts that have nothing in common. */
  slidGap(place: number): number;
}

export interface Seam {
  /** Where the picture may start, the likeliest first. Bytes that hardly vary leave more than one. */
  readonly places: readonly number[];
  /** No other edge in the picture comes near it. */
  readonly isAlone: boolean;
}

/** The least that bytes are taken to differ, so that flat ones compare as equal. */
const LEAST_GAP = 0.25;
const SHARP = Math.log(2.2);
const TIE = 0.4;
const RIVAL_SHARE = 0.6;

const around = ({ length }: Ring, place: number): number => ((place % length) + length) % length;

type Join = 'runs on' | 'breaks' | 'blank';

function joinAt(ring: Ring, place: number): Join {
  const beside = [-2, -1, 1, 2].map((lags) => ring.gap(around(ring, place + lags * ring.lag)));
  // The largest may be the seam itself.
  const usual = LEAST_GAP + beside.sort((a, b) => a - b)[2];
  const gap = ring.gap(place);
  if (gap > 1.6 * usual) return 'breaks';
  return ring.slidGap(place) > 2 * Math.max(usual, gap) ? 'runs on' : 'blank';
}

/** For each place where the picture is said to start or end, how each byte of a sample crosses it. */
export function joinsOf(ring: Ring): { place: number; join: Join }[][] {
  const edges = ring.used < ring.length ? [0, ring.used] : [0];
  return edges.map((edge) =>
    times(ring.lag, (lane) => {
      const place = around(ring, edge + lane);
      return { place, join: joinAt(ring, place) };
    }),
  );
}

/** Whether the scene runs on across a stated edge. A seam at `start` may be so near that it cuts some of its bytes. */
export function runsOn(ring: Ring, joins: ReturnType<typeof joinsOf>, start: number): boolean {
  const isCut = (place: number): boolean =>
    [start, start + ring.used].some((edge) => around(ring, place - edge) < ring.lag);
  return joins.some((lanes) => {
    const whole = lanes.filter(({ place }) => !isCut(place)).map(({ join }) => join);
    return whole.includes('runs on') && !whole.includes('breaks');
  });
}

/** The sharpest cut that the picture could start at. Undefined if none is sharp. */
export function sharpestSeam(ring: Ring): Seam | undefined {
  const { length, used, lag } = ring;
  const gaps = times(length, (place) => LEAST_GAP + ring.gap(place));
  const gapAt = (place: number): number => gaps[around(ring, place)];
  const standingOut = (side: number): number[] =>
    gaps.map((gap, place) => {
      const inside = Math.max(gapAt(place + side * lag), gapAt(place + 2 * side * lag));
      return Math.max(0, Math.log(gap / inside));
    });
  const asStart = standingOut(1);
  const asEnd = standingOut(-1);
  const lanesOf = (values: number[], place: number): number[] => times(lag, (lane) => values[(place + lane) % length]);
  const scores = times(length, (place) => {
    const atStart = sum(lanesOf(asStart, place));
    const atEnd = sum(lanesOf(asEnd, place + used));
    return Math.min(atStart, atEnd);
  });
  const best = scores.reduce((found, score, place) => (score > scores[found] ? place : found), 0);
  const sharpness = Math.min(Math.max(...lanesOf(asStart, best)), Math.max(...lanesOf(asEnd, best + used)));
  if (sharpness < SHARP) return undefined;

  const isNear = (place: number): boolean => around(ring, place - best + lag) <= 2 * lag;
  const places = [...scores.keys()].filter((place) => isNear(place) && scores[place] > scores[best] - TIE);
  return {
    places: places.sort((a, b) => scores[b] - scores[a]),
    isAlone: scores.every((score, place) => isNear(place) || score < RIVAL_SHARE * scores[best]),
  };
}
