/**
 * Matroska, NUT and transport streams do not number their frames, so only a walk through the file counts them. Far into
 * a long one, a frame is found from its time instead, if the frames keep a steady rate.
 */
import { sum } from '../../common/numbers';
import { REORDER_REACH, tidyRate } from './rate';
import { isDamage, type Cursor, type Leap, type Track } from './track';

/** A leap lands about this many bytes before its frame. */
const RUN_UP = 2 ** 24;
const PROBES = 16;
const FRAMES_TIMED = 8;

interface Landmark {
  readonly cursor: Cursor;
  /** A little further on, where the track's clock is known. */
  readonly after: Cursor;
  /** Of frames in a row, from a fixed number of frames after the cursor. */
  readonly times: readonly number[];
}

/** B-frames blur which times come first after a place, and last before one. Those between them are certain. */
function landmarkAt(track: Track, cursor: Cursor): Landmark | undefined {
  const times = [];
  let after = cursor;
  try {
    while (times.length < FRAMES_TIMED + 2 * REORDER_REACH) {
      const step = after.at - cursor.at < 8 * RUN_UP ? track.step(after) : undefined;
      if (!step) return undefined;
      if (step.packet) times.push(step.packet.time);
      after = step.next;
    }
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
  times.sort((a, b) => a - b);
  return { cursor, after, times: times.slice(REORDER_REACH, -REORDER_REACH) };
}

function landmarkFrom(track: Track, at: number, before: Landmark): Landmark | undefined {
  const cursor = track.resume?.({ ...before.after, at: Math.floor(at) });
  return cursor && landmarkAt(track, cursor);
}

export class Leaper {
  /** Undefined unless frames all through the file keep to the beat of the first. */
  static survey(track: Track, size: number): Leaper | undefined {
    const { tickSeconds } = track;
    const first = tickSeconds ? landmarkAt(track, track.start) : undefined;
    if (!tickSeconds || !first) return undefined;
    const steps = first.times.slice(1).map((time, index) => time - first.times[index]);
    const period = 1 / (tidyRate(track.fps ?? steps.length / sum(steps)) ?? NaN);
    const slack = Math.min(period / 4, Math.max(period / 100, 1.01 * tickSeconds));
    const leaper = new Leaper(track, size, period, [first]);
    const keepsBeat = (landmark: Landmark): boolean => {
      const start = first.times[0] + period * leaper.numberOf(landmark);
      return landmark.times.every((time, index) => Math.abs(time - start - period * index) <= slack);
    };
    if (!keepsBeat(first)) return undefined;
    for (let probe = 1; probe < PROBES; probe++) {
      const before = leaper.probes[probe - 1];
      const found = landmarkFrom(track, (probe * size) / PROBES, before);
      if (!found || found.times[0] < before.times[0] || !keepsBeat(found)) return undefined;
      leaper.probes.push(found);
    }
    return leaper;
  }

  private constructor(
    private readonly track: Track,
    private readonly size: number,
    private readonly period: number,
    private readonly probes: Landmark[],
  ) {}

  /** A place shortly before a packet. */
  before(number: number): Leap {
    const { probes } = this;
    let low = probes.findLast((probe) => this.numberOf(probe) <= number) ?? probes[0];
    let high = probes.find((probe) => this.numberOf(probe) > number)?.cursor.at ?? this.size;
    while (high - low.cursor.at > RUN_UP) {
      const middle = (low.cursor.at + high) / 2;
      const found = landmarkFrom(this.track, middle, low);
      if (found && this.numberOf(found) <= number) low = found;
      else high = middle;
    }
    return { cursor: low.cursor, number: this.numberOf(low) };
  }

  private numberOf({ times }: Landmark): number {
    return Math.round((times[0] - this.probes[0].times[0]) / this.period);
  }
}
