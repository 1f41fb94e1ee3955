/** The pace of a stream, from its frames' metadata. */
import { finding, type Finding } from '../finding';
import { framesLost, isFlagged, type FrameInfo } from '../frame';
import { counted, sum } from '../numbers';
import { rateText } from '../source';

export const payloadOf = (frame: FrameInfo): number => sum(frame.planes.map((plane) => plane.payload));

export interface Beat {
  readonly sequence: number;
  /** Milliseconds since the frame before; 0 for the first. */
  readonly interval: number;
  readonly dropped: number;
  readonly bytes: number;
  readonly flagged: boolean;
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
}

export class Timing {
  readonly beats: Beat[] = [];
  private readonly counts = { frames: 0, dropped: 0, flagged: 0, empty: 0, backwards: 0 };
  private previous?: Pick<FrameInfo, 'sequence' | 'timestamp'>;

  constructor(private readonly remembered = 300) {}

  add(frame: FrameInfo): Beat {
    const { previous, counts } = this;
    const { sequence, timestamp } = frame;
    const interval = previous && previous.timestamp && timestamp ? (timestamp - previous.timestamp) / 1000 : 0;
    const beat = {
      sequence,
      interval,
      dropped: previous ? framesLost(previous.sequence, sequence) : 0,
      bytes: payloadOf(frame),
      flagged: isFlagged(frame),
    };
    counts.frames++;
    counts.dropped += beat.dropped;
    counts.flagged += Number(beat.flagged);
    counts.empty += Number(beat.bytes === 0);
    counts.backwards += Number(interval < 0);
    if (this.beats.push(beat) > this.remembered) this.beats.shift();
    this.previous = { sequence, timestamp };
    return beat;
  }

  /** `recent` is how many frames the rate and jitter are taken over. */
  pace(recent = this.remembered): Pace {
    const timed = this.beats.slice(-recent).filter((beat) => beat.interval > 0);
    const steady = timed.filter((beat) => beat.dropped === 0).map((beat) => beat.interval);
    const mean = sum(steady) / steady.length;
    const fps = timed.length ? (1000 * timed.length) / sum(timed.map((beat) => beat.interval)) : 0;
    return {
      ...this.counts,
      fps,
      jitter: steady.length ? Math.sqrt(sum(steady.map((value) => (value - mean) ** 2)) / steady.length) : 0,
    };
  }
}

export function paceFindings({ frames, dropped, backwards, fps }: Pace, nominal?: number): Finding[] {
  const findings: Finding[] = [];
  if (dropped)
    findings.push(
      finding(
        'warning',
        'dropped-frames',
        `The sequence numbers skip ${counted(dropped, 'frame')} among ${frames} delivered.`,
      ),
    );
  if (backwards)
    findings.push(finding('error', 'timestamp-backwards', `The timestamp goes back ${counted(backwards, 'time')}.`));
  if (nominal && fps && frames >= 10 && !dropped && fps < 0.85 * nominal) {
    const message = `Frames come at ${rateText(fps)} fps, not the nominal ${rateText(nominal)}. A long automatic exposure is the usual cause.`;
    findings.push(finding('warning', 'slow-rate', message));
  }
  return findings;
}
