/** Finds the six coloured bars along one line, by their hues alone. No matrix or range changes a hue enough to hide it. */
import type { Vector } from '../../color/matrix';
import { BAR_HUES } from './patterns';

/** In samples of the line. */
export interface Crossing {
  /** The middle of the six, where green meets magenta. */
  readonly middle: number;
  /** From one bar to the next. It is negative where white comes last. */
  readonly pitch: number;
  /** Cyan is where yellow should be. */
  readonly isSwapped: boolean;
}

const NEUTRAL = 0;
const LEAST_CHROMA = 0.03;
/** More than half, since blue has much red in it under PQ with some primaries. */
const LEAST_ON = 0.62;

export function hueOf(rgb: Vector): number {
  const high = Math.max(rgb[0], rgb[1], rgb[2]);
  const low = Math.min(rgb[0], rgb[1], rgb[2]);
  if (high - low < LEAST_CHROMA) return NEUTRAL;
  const on = low + LEAST_ON * (high - low);
  return (rgb[0] > on ? 4 : 0) | (rgb[1] > on ? 2 : 0) | (rgb[2] > on ? 1 : 0);
}

interface Run {
  readonly hue: number;
  readonly start: number;
  end: number;
}

const SHORTEST_RUN = 2;
/** Bars that scroll leave at one edge and come back at the other, so the line is taken for a ring. */
const LAPS = 2;

/** Lettering, noise and the blend at an edge are stepped over. */
function runsOf(hues: Uint8Array): Run[] {
  const runs: Run[] = [];
  let start = 0;
  for (let at = 1; at <= LAPS * hues.length; at++) {
    const hue = hues[start % hues.length];
    if (at < LAPS * hues.length && hues[at % hues.length] === hue) continue;
    if (hue !== NEUTRAL && at - start >= SHORTEST_RUN) runs.push({ hue, start, end: at });
    start = at;
  }
  return runs;
}

function joined(runs: readonly Run[], shortest: number): Run[] {
  const kept: Run[] = [];
  for (const run of runs) {
    if (run.end - run.start < shortest) continue;
    const last = kept.at(-1);
    if (last?.hue === run.hue) last.end = run.end;
    else kept.push({ ...run });
  }
  return kept;
}

const TRUE_ORDER = BAR_HUES.slice(1);
/** Swapping U and V gives the same hues as swapping red and blue. */
const SWAPPED_ORDER = TRUE_ORDER.map((hue) => (hue & 2) | (hue >> 2) | ((hue & 1) << 2));
const SEQUENCES = [TRUE_ORDER, SWAPPED_ORDER].flatMap((hues) => [
  { hues, direction: 1, isSwapped: hues === SWAPPED_ORDER },
  { hues: [...hues].reverse(), direction: -1, isSwapped: hues === SWAPPED_ORDER },
]);

/** Only the five inner edges count, since a tinted white or black may lengthen the outer bars. */
function evenCrossing(six: readonly Run[], { direction, isSwapped }: (typeof SEQUENCES)[number]): Crossing | undefined {
  const edges = six.slice(1).map((run, index) => (six[index].end + run.start) / 2);
  const pitch = (edges[4] - edges[0]) / 4;
  const middle = edges.reduce((total, edge) => total + edge) / edges.length;
  const isEven = edges.every((edge, index) => Math.abs(edge - middle - (index - 2) * pitch) <= 0.5 + pitch / 8);
  const isSolid = six.every(({ start, end }) => end - start >= pitch / 2);
  return isEven && isSolid ? { middle, pitch: direction * pitch, isSwapped } : undefined;
}

function crossingsAmong(runs: readonly Run[]): Crossing[] {
  const crossings: Crossing[] = [];
  for (let first = 0; first + 6 <= runs.length; first++) {
    const sequence = SEQUENCES.find(({ hues }) => hues.every((hue, index) => runs[first + index].hue === hue));
    const crossing = sequence && evenCrossing(runs.slice(first, first + 6), sequence);
    if (crossing) crossings.push(crossing);
  }
  return crossings;
}

export function crossingsOf(hues: Uint8Array): Crossing[] {
  const runs = runsOf(hues);
  // Coloured lettering takes a coarser sieve.
  for (const shortest of [SHORTEST_RUN, hues.length / 40]) {
    const crossings = crossingsAmong(joined(runs, shortest));
    if (crossings.length === 0) continue;
    const inFirstLap = crossings.filter(({ middle }) => middle < crossings[0].middle + hues.length - 1);
    return inFirstLap.map((crossing) => ({ ...crossing, middle: crossing.middle % hues.length }));
  }
  return [];
}
