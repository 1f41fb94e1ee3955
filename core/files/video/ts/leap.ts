/**
 * A transport stream has no index and no lengths, so only reading all of it counts its frames. Far into a long one, a
 * frame is found from its time instead, if the frames keep a steady rate.
 */
import type { Cursor, Leap } from '../track';

export interface TsCursor extends Cursor {
  /** A recent time, which tells how often the 33-bit clock has wrapped. */
  readonly ticks?: number;
}

export type Landmark = Required<TsCursor>;
type Finder = (from: number, near?: number) => Landmark | undefined;

/** Frames within this many bytes of a known one are counted. */
const MOST_COUNTED = 2 ** 29;
/** A leap lands about this far before its frame. */
const RUN_UP = 2 ** 23;
const PROBES = 32;
const FRAMES_TIMED = 24;

interface Survey {
  readonly period: number;
  readonly probes: readonly Landmark[];
}

/** Undefined unless the first frames are evenly spaced, and frames all through the file keep to their beat. */
function surveyOf(size: number, find: Finder): Survey | undefined {
  const first = find(0);
  if (!first) return undefined;
  const steps = [];
  for (let last: Landmark | undefined = first; last && steps.length < FRAMES_TIMED;) {
    const next = find(last.at + 1, last.ticks);
    if (next) steps.push(next.ticks - last.ticks);
    last = next;
  }
  const period = steps.reduce((total, step) => total + step, 0) / steps.length;
  if (!(period > 0) || steps.some((step) => Math.abs(step - period) > 1)) return undefined;
  const probes = [first];
  for (let probe = 1; probe < PROBES; probe++) {
    const before = probes[probes.length - 1];
    const found = find(Math.floor((probe * size) / PROBES), before.ticks);
    if (!found || found.ticks < before.ticks) return undefined;
    const beats = (found.ticks - first.ticks) / period;
    if (Math.abs(beats - Math.round(beats)) > 0.01) return undefined;
    probes.push(found);
  }
  return { period, probes };
}

export function leaperFor(size: number, find: Finder): (from: TsCursor, number: number) => Leap<TsCursor> | undefined {
  let surveyed: { survey?: Survey } | undefined;
  return (from, number) => {
    if (size - from.at <= MOST_COUNTED) return undefined;
    surveyed ??= { survey: surveyOf(size, find) };
    if (!surveyed.survey) return undefined;
    const { period, probes } = surveyed.survey;
    const numberOf = ({ ticks }: Landmark): number => Math.round((ticks - probes[0].ticks) / period);
    let low = probes.findLast((probe) => numberOf(probe) <= number) ?? probes[0];
    let high = probes.find((probe) => numberOf(probe) > number)?.at ?? size;
    while (high - low.at > RUN_UP) {
      const middle = Math.floor((low.at + high) / 2);
      const found = find(middle, low.ticks);
      if (found && numberOf(found) <= number) low = found;
      else high = middle;
    }
    return low.at - from.at > MOST_COUNTED ? { cursor: low, number: numberOf(low) } : undefined;
  };
}
