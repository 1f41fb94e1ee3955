/** What a USB camera's own clock tells: the sensor's intervals, the clock's drift, and how old a frame is on arrival. */
import type { Arrival, ClockSample } from '../model/arrival';
import { ClockFit, ticksBetween, type MeasuredRate } from './clock-fit';
import { median } from './statistics';

export interface ClockFacts {
  /** Milliseconds from the start of capture to the first payload: the median of the recent frames. */
  readonly cameraDelay?: number;
  /** Milliseconds from the start of capture until the frame was dequeued, likewise. */
  readonly latency?: number;
  /** How much faster than declared the camera's clock runs, by the host's. Only after 10 seconds. */
  readonly driftPpm?: number;
  /** How far off `driftPpm` may be. */
  readonly driftErrorPpm?: number;
  /** Only where the declared rate is missing, or off by whole percents. All times then rest on this one. */
  readonly measuredHz?: number;
}

const DRIFT_SECONDS = 10;
/** No crystal is off by this share: the declared rate is wrong. */
const MISDECLARED = 0.01;
/** How much the host's delays may have changed during a measurement, without showing as scatter. */
const UNSEEN_DELAY_SECONDS = 0.03;
/** PTS that runs at a rate this far from SCR's is on another clock. Less can come from a change of exposure. */
const ANOTHER_CLOCK = 0.25;
/** A sensor's interval that is further than this from the arrivals' is absurd. */
const WIDEST_DISAGREEMENT_MS = 500;
const LONGEST_DELAY_MS = 5000;
/** A slow reader with many buffers can be far behind. */
const LONGEST_LATENCY_MS = 60_000;
const RECENT_FRAMES = 32;

interface Stamps extends ClockSample {
  readonly pts: number;
  readonly promptest: ClockSample;
  readonly dequeuedAt?: number;
}

const differs = (rate: MeasuredRate, hertz: number, share: number): boolean =>
  Math.abs(rate.hertz / hertz - 1) > share + 2 * rate.error + UNSEEN_DELAY_SECONDS / rate.seconds;

/** The median, unless most of the delays are impossible, as they are when the two ends count from different zeros. */
function usualDelay(delays: readonly number[], longest = LONGEST_DELAY_MS): number | undefined {
  const possible = delays.filter((delay) => delay >= 0 && delay < longest);
  return 2 * possible.length > delays.length ? median(possible) : undefined;
}

export class CameraClock {
  private readonly scrFit: ClockFit;
  private readonly ptsFit: ClockFit;
  private readonly recent: Stamps[] = [];
  private previous?: { readonly pts: number; readonly timestamp: number };

  constructor(readonly declaredHz?: number) {
    this.scrFit = new ClockFit(declaredHz);
    this.ptsFit = new ClockFit(declaredHz);
  }

  /** Gives the ticks since the PTS of the frame before, if both have one. */
  add(timestamp: number, arrival?: Arrival): number | undefined {
    const { pts, scr, hostTime, promptest } = arrival?.clock ?? {};
    if (scr !== undefined && hostTime !== undefined) {
      const sample = promptest ?? { scr, hostTime };
      this.scrFit.add(sample.scr, sample.hostTime);
      if (pts !== undefined)
        this.recent.push({ pts, scr, hostTime, promptest: sample, dequeuedAt: arrival?.dequeuedAt });
      if (this.recent.length > RECENT_FRAMES) this.recent.shift();
    }
    const { previous } = this;
    this.previous = pts === undefined ? undefined : { pts, timestamp };
    if (pts === undefined) return undefined;
    this.ptsFit.add(pts, timestamp);
    if (!previous) return undefined;
    const expected = ((timestamp - previous.timestamp) / 1e6) * (this.ptsHz() ?? 0);
    return ticksBetween(previous.pts, pts, expected);
  }

  /** The rate to read PTS by. */
  ptsHz(): number | undefined {
    const hertz = this.scrHz();
    const { rate } = this.ptsFit;
    if (!rate) return hertz;
    const share = this.scrFit.rate ? ANOTHER_CLOCK : MISDECLARED;
    return !hertz || differs(rate, hertz, share) ? rate.hertz : hertz;
  }

  /** A step of PTS in milliseconds, if it can be true of frames that arrived `interval` apart. */
  sensorInterval(step: number, interval: number): number | undefined {
    const hertz = this.ptsHz();
    if (!hertz || step <= 0) return undefined;
    const milliseconds = (1000 * step) / hertz;
    return Math.abs(milliseconds - interval) < WIDEST_DISAGREEMENT_MS + MISDECLARED * interval
      ? milliseconds
      : undefined;
  }

  facts(): ClockFacts {
    const hertz = this.ptsHz();
    const isOneClock = hertz !== undefined && hertz === this.scrHz();
    return {
      ...(isOneClock && this.delays(hertz)),
      ...this.drift(),
      ...(hertz !== undefined && hertz !== this.declaredHz && { measuredHz: hertz }),
    };
  }

  private scrHz(): number | undefined {
    const { declaredHz } = this;
    const { rate } = this.scrFit;
    if (!declaredHz) return rate?.hertz;
    return rate && differs(rate, declaredHz, MISDECLARED) ? rate.hertz : declaredHz;
  }

  private drift(): ClockFacts {
    const { declaredHz } = this;
    const { rate } = this.scrFit;
    if (!declaredHz || !rate || rate.seconds < DRIFT_SECONDS || this.scrHz() !== declaredHz) return {};
    return { driftPpm: (rate.hertz / declaredHz - 1) * 1e6, driftErrorPpm: rate.error * 1e6 };
  }

  private delays(hertz: number): ClockFacts {
    const cameraDelay = usualDelay(this.recent.map(({ pts, scr }) => (1000 * ticksBetween(pts, scr)) / hertz));
    if (cameraDelay === undefined) return {};
    const latencies = this.recent.flatMap((stamps, index) => {
      if (stamps.dequeuedAt === undefined) return [];
      return (stamps.dequeuedAt - this.hostTimeOf(index, hertz)) / 1000;
    });
    const latency = usualDelay(latencies, LONGEST_LATENCY_MS);
    return { cameraDelay, ...(latency !== undefined && { latency }) };
  }

  /** When a recent frame's capture began, on the host's clock. Each nearby sample gives a time that is late, if anything. */
  private hostTimeOf(index: number, hertz: number): number {
    const { pts, hostTime } = this.recent[index];
    const estimates = this.recent.map(({ promptest }) => {
      const expected = ((promptest.hostTime - hostTime) / 1e6) * hertz;
      return promptest.hostTime - (1e6 * ticksBetween(pts, promptest.scr, expected)) / hertz;
    });
    // The earliest of all could be a stray value.
    return estimates.sort((a, b) => a - b)[estimates.length >> 3];
  }
}
