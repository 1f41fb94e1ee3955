/**
 * The rate of a camera's 32-bit counter, measured against the host's clock.
 *
 * The host sees each count late, by a wait that USB's batches and its own load decide, but never early. So only the
 * promptest sample of each stretch of time is kept, and the rate is the median of the slopes between those. Stretches
 * are joined in pairs as they add up, so that hours take no more memory than seconds.
 */
import { median } from './statistics';

const WRAP = 2 ** 32;
const FIRST_STRETCH_SECONDS = 0.1;
const MOST_STRETCHES = 32;
const FEWEST_STRETCHES = 5;
/** Samples that scatter more than this around their line are not those of a clock. */
const WIDEST_SCATTER_SECONDS = 0.02;
/** A sample this much earlier or later than the line allows is a stray value. */
const STRAY_EARLY_SECONDS = 0.1;
const STRAY_LATE_SECONDS = 2;
/** So many strays in a row mean that the counter was set anew. */
const STRAYS_OF_A_RESTART = 8;

/** Ticks are unwrapped, and seconds are the host's. */
interface Point {
  readonly ticks: number;
  readonly seconds: number;
}

export interface MeasuredRate {
  readonly hertz: number;
  /** How long it was measured for. */
  readonly seconds: number;
  /** How far off it may be, as a share: about two standard errors. */
  readonly error: number;
}

/** From one count to another, by the way round that comes nearest to `expected` ticks. */
export function ticksBetween(from: number, to: number, expected = 0): number {
  const step = (to - from) | 0;
  return step + WRAP * Math.round((expected - step) / WRAP);
}

function rateOf(points: readonly Point[]): MeasuredRate | undefined {
  if (points.length < FEWEST_STRETCHES) return undefined;
  const slopes = points.flatMap((later, index) =>
    points.slice(0, index).map((earlier) => (later.ticks - earlier.ticks) / (later.seconds - earlier.seconds)),
  );
  const hertz = median(slopes) ?? 0;
  if (!(hertz > 0)) return undefined;
  const waits = points.map((point) => point.seconds - point.ticks / hertz);
  const usualWait = median(waits) ?? 0;
  const scatter = median(waits.map((wait) => Math.abs(wait - usualWait))) ?? 0;
  if (scatter > WIDEST_SCATTER_SECONDS) return undefined;
  const seconds = points[points.length - 1].seconds - points[0].seconds;
  // A slope's standard error is σ √(12 / n) over the span, and σ is about 1.5 times the median deviation.
  const standardError = (1.5 * scatter * Math.sqrt(12 / points.length)) / seconds;
  return { hertz, seconds, error: 2 * standardError };
}

export class ClockFit {
  /** Undefined until there are enough samples, and for a counter that is stuck or wild. */
  rate?: MeasuredRate;
  private points: Point[] = [];
  private stretchSeconds = FIRST_STRETCH_SECONDS;
  private stretchEnd = 0;
  private last?: Point & { readonly count: number };
  private strays = 0;

  constructor(private readonly declaredHz = 0) {}

  /** `hostTime` is in microseconds. */
  add(count: number, hostTime: number): void {
    const seconds = hostTime / 1e6;
    if (this.strays >= STRAYS_OF_A_RESTART) this.restart();
    const last = this.last ?? { count, seconds, ticks: 0 };
    const elapsed = seconds - last.seconds;
    const step = ticksBetween(last.count, count, elapsed * this.hertz());
    if (this.isStray(step, elapsed)) {
      this.strays++;
      return;
    }
    this.strays = 0;
    this.last = { count, seconds, ticks: last.ticks + step };
    this.keep(this.last);
  }

  private hertz(): number {
    return this.rate?.hertz ?? this.declaredHz;
  }

  private isStray(step: number, elapsed: number): boolean {
    if (elapsed < 0 || step < 0) return true;
    if (!this.rate) return false;
    const wait = elapsed - step / this.rate.hertz;
    const doubt = elapsed * this.rate.error;
    // The sample before may itself have been late, and this one is then early only by comparison.
    const lastWait = this.last ? Math.max(0, this.waitAfter(this.points[this.points.length - 1], this.last)) : 0;
    return wait + lastWait < -STRAY_EARLY_SECONDS - doubt || wait > STRAY_LATE_SECONDS + doubt;
  }

  /** How much longer `later` waited for the host than `earlier` did. */
  private waitAfter(earlier: Point, later: Point): number {
    const hertz = this.hertz();
    return hertz ? later.seconds - earlier.seconds - (later.ticks - earlier.ticks) / hertz : 0;
  }

  private prompter(earlier: Point, later: Point): Point {
    return this.waitAfter(earlier, later) < 0 ? later : earlier;
  }

  private keep(point: Point): void {
    const newest = this.points.length - 1;
    if (newest >= 0 && point.seconds < this.stretchEnd) {
      this.points[newest] = this.prompter(this.points[newest], point);
      return;
    }
    this.rate = rateOf(this.points);
    if (this.points.length === MOST_STRETCHES) this.joinStretches();
    this.points.push(point);
    this.stretchEnd = point.seconds + this.stretchSeconds;
  }

  private joinStretches(): void {
    const { points } = this;
    this.points = [];
    for (let index = 0; index < points.length; index += 2) {
      this.points.push(this.prompter(points[index], points[index + 1]));
    }
    this.stretchSeconds *= 2;
  }

  private restart(): void {
    this.rate = undefined;
    this.points = [];
    this.stretchSeconds = FIRST_STRETCH_SECONDS;
    this.last = undefined;
  }
}
