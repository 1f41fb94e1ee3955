/** The pace of a stream, from its frames' metadata. */
import { isFlagged, type FrameInfo } from '../model/frame';
import type { Arrival } from '../model/arrival';
import type { SourceInfo } from '../model/source';
import { sum } from '../common/numbers';
import { CameraClock, type ClockFacts } from './clocks';
import { GapCounter } from './gap-counter';
import { deviation } from './statistics';

export const payloadOf = (frame: FrameInfo): number => sum(frame.planes.map((plane) => plane.payload));

export interface Beat {
  readonly sequence: number;
  /** Milliseconds since the frame before; 0 for the first. */
  readonly interval: number;
  readonly dropped: number;
  readonly bytes: number;
  readonly flagged: boolean;
  /** Milliseconds between its PTS and that of the frame before. Absent where PTS is missing, stuck or absurd. */
  readonly sensorInterval?: number;
  /** The driver had run out of buffers, so a gap before this frame is the reader's doing. */
  readonly wasLate?: boolean;
  /** The same, but the network's doing. */
  readonly wasHeldUp?: boolean;
}

/** The pace by the camera's own clock. */
export interface SensorPace extends ClockFacts {
  /** Frames that were dropped on the way count too. */
  readonly sensorFps: number;
  /** As `Pace.jitter`, of the sensor's intervals. */
  readonly sensorJitter: number;
}

export interface Pace {
  readonly frames: number;
  readonly dropped: number;
  readonly flagged: number;
  readonly empty: number;
  readonly backwards: number;
  /** Over the recent frames. 0 until there are two with timestamps. */
  readonly fps: number;
  /** The standard deviation of the intervals between frames with none dropped between, in milliseconds. */
  readonly jitter: number;
  /** Where recent frames have a PTS that can be trusted. */
  readonly clock?: SensorPace;
  /** Whether any frame has had a PTS. Absent while the payload headers have not been seen. */
  readonly sendsPts?: boolean;
}

/** A change in the clock's rate of more than this share is worth working the remembered intervals out again. */
const NOTABLE_CHANGE = 0.002;

/** In microseconds. A driver's clock has run for longer by the time that it streams. */
const LONGEST_FIRST_INTERVAL = 2e6;

export class Timing {
  readonly beats: Beat[] = [];
  readonly gaps = new GapCounter();
  /** The step of PTS that goes with each beat. */
  private readonly steps: (number | undefined)[] = [];
  private readonly counts = { frames: 0, dropped: 0, flagged: 0, empty: 0, backwards: 0 };
  private previous?: Pick<FrameInfo, 'timestamp'>;
  private clock = new CameraClock();
  private timedAtHz = 0;
  private sendsPts?: boolean;

  constructor(private readonly remembered = 300) {}

  /** The rate that the camera declares for its clock. Without one, the rate is measured. */
  get clockHz(): number | undefined {
    return this.clock.declaredHz;
  }

  set clockHz(hertz: number | undefined) {
    if (hertz !== this.clock.declaredHz) this.clock = new CameraClock(hertz);
  }

  follow(info: SourceInfo): void {
    this.clockHz = info.clockHz;
    this.gaps.follow(info);
  }

  add(frame: FrameInfo, arrival?: Arrival): Beat {
    const { previous, counts } = this;
    const { sequence, timestamp } = frame;
    // A stamp of 0 is none, except where a video's clock starts there.
    const startsClock = counts.frames === 1 && timestamp < LONGEST_FIRST_INTERVAL;
    const isTimed = previous && timestamp !== 0 && (previous.timestamp !== 0 || startsClock);
    const interval = isTimed ? (timestamp - previous.timestamp) / 1000 : 0;
    const step = this.clock.add(timestamp, arrival);
    this.retime();
    if (arrival?.clock ?? arrival?.metadata) this.sendsPts ||= arrival.clock?.pts !== undefined;
    const arrived: Beat = {
      sequence,
      interval,
      dropped: this.gaps.add(frame),
      bytes: payloadOf(frame),
      flagged: isFlagged(frame),
      ...(arrival?.wasLate !== undefined && { wasLate: arrival.wasLate }),
      ...(arrival?.wasHeldUp && { wasHeldUp: true }),
    };
    const beat = this.withSensorInterval(arrived, step);
    counts.frames++;
    counts.dropped += beat.dropped;
    counts.flagged += Number(beat.flagged);
    counts.empty += Number(beat.bytes === 0);
    counts.backwards += Number(interval < 0);
    if (this.beats.push(beat) > this.remembered) this.beats.shift();
    if (this.steps.push(step) > this.remembered) this.steps.shift();
    this.previous = { timestamp };
    return beat;
  }

  /** `recent` is how many frames the rate and jitter are taken over. */
  pace(recent = this.remembered): Pace {
    const beats = this.beats.slice(-recent);
    const timed = beats.filter((beat) => beat.interval > 0);
    const steady = timed.filter((beat) => beat.dropped === 0).map((beat) => beat.interval);
    const fps = timed.length ? (1000 * timed.length) / sum(timed.map((beat) => beat.interval)) : 0;
    const clock = this.sensorPace(beats);
    const { counts, sendsPts } = this;
    return {
      ...counts,
      fps,
      jitter: deviation(steady),
      ...(clock && { clock }),
      ...(sendsPts !== undefined && { sendsPts }),
    };
  }

  private sensorPace(beats: readonly Beat[]): SensorPace | undefined {
    const timed = beats.filter((beat) => beat.sensorInterval !== undefined);
    // The first beat has no interval. Of the others, a few that look right among many that do not are chance.
    if (timed.length === 0 || timed.length < (beats.length - 1) / 4) return undefined;
    const intervalOf = (beat: Beat): number => beat.sensorInterval ?? 0;
    const frames = sum(timed.map((beat) => beat.dropped + 1));
    return {
      sensorFps: (1000 * frames) / sum(timed.map(intervalOf)),
      sensorJitter: deviation(timed.filter((beat) => beat.dropped === 0).map(intervalOf)),
      ...this.clock.facts(),
    };
  }

  private withSensorInterval(beat: Beat, step: number | undefined): Beat {
    const sensorInterval = step === undefined ? undefined : this.clock.sensorInterval(step, beat.interval);
    return sensorInterval === undefined && beat.sensorInterval === undefined ? beat : { ...beat, sensorInterval };
  }

  /** It takes some frames to learn that the declared rate is wrong, and their intervals are then put right. */
  private retime(): void {
    const hertz = this.clock.ptsHz();
    if (hertz === undefined || Math.abs(hertz - this.timedAtHz) <= NOTABLE_CHANGE * hertz) return;
    this.timedAtHz = hertz;
    for (const [index, step] of this.steps.entries()) {
      if (step !== undefined) this.beats[index] = this.withSensorInterval(this.beats[index], step);
    }
  }
}
