/** Counts what goes wrong in a stream, from each frame's metadata and size. */
import type { JpegDamage } from '../codecs/jpeg/integrity';
import { formatOf } from '../formats/table';
import { isFlagged, type FrameInfo } from '../model/frame';
import { isCutByCapture, type Arrival } from '../model/arrival';
import { sum } from '../common/numbers';
import type { Reading } from '../model/reading';
import { layoutFor } from '../guess/frame-sizes';
import type { Numbering } from './gap-counter';
import { payloadOf, Timing, type Beat, type Pace } from './timing';

/** `flagged` is for a frame that has nothing else wrong. */
export type Damage = 'empty' | 'short' | 'flagged' | JpegDamage;

export interface Tallied {
  readonly frame: FrameInfo;
  readonly claim: Reading;
  readonly arrival?: Arrival;
  /** A recording knows which of its missing frames the driver dropped. */
  readonly gap?: { readonly dropped: number };
}

/** Frames that never came, by whether the driver had a buffer for them. */
export interface Missed {
  late: number;
  /** A board's buffers were all waiting for the network. */
  network: number;
  queued: number;
  unknown: number;
}

export interface StreamFacts {
  readonly frames: number;
  /** Of those, the JPEGs that have not been looked inside yet. */
  readonly unjudged?: number;
  readonly seconds: number;
  readonly pace: Pace;
  readonly missed: Readonly<Missed>;
  readonly numbering: Numbering;
  readonly damage: Readonly<Partial<Record<Damage, number>>>;
  /** Nothing went wrong after the stream's first frame and the gap behind it. */
  readonly isOnlyAtStart: boolean;
  /** The sizes of the latest short frames. */
  readonly shortSizes: readonly number[];
  /** Of a whole uncompressed frame. */
  readonly wholeBytes?: number;
  /** That, or the mean of the recent compressed frames. */
  readonly frameBytes: number;
  /** Milliseconds from each recent frame to the next that the camera sent, by its own clock if it has one. */
  readonly intervals: readonly number[];
  /** The recent frames that the network held up. Their intervals are left out, since they are not the camera's. */
  readonly heldUp: number;
}

export interface FrameFaults {
  readonly damage?: Damage;
  /** Frames just before it that went missing through no fault of the reader's. */
  readonly missed: number;
}

const SHORT_SIZES_KEPT = 16;

/** Undefined for a compressed format. */
export const wholeBytesOf = (claim: Reading): number | undefined =>
  formatOf(claim.format).kind === 'raw' ? layoutFor(claim)?.neededBytes : undefined;

export const damagedCount = ({ damage }: Pick<StreamFacts, 'damage'>): number => sum(Object.values(damage));

export class StreamTally {
  readonly timing = new Timing();
  private missed: Missed = { late: 0, network: 0, queued: 0, unknown: 0 };
  private damage: Partial<Record<Damage, number>> = {};
  private shortSizes: number[] = [];
  private frames = 0;
  private milliseconds = 0;
  private isOnlyAtStart = true;
  private sinceStart = 0;
  /** How many of the latest beats say something of the present rate. */
  private paced = 0;
  private previous?: { readonly sequence: number; readonly claim: Reading; readonly wholeBytes?: number };

  /** Whether the frame added last was the first since the stream started. */
  get isAtStart(): boolean {
    return this.sinceStart <= 1;
  }

  /** Whether it was the second, so that a gap before it is right behind the first. */
  get isJustAfterStart(): boolean {
    return this.sinceStart === 2;
  }

  add({ frame, claim, arrival, gap }: Tallied): FrameFaults {
    const { previous } = this;
    const beat = this.timing.add(frame, arrival);
    const hasRestarted = !previous || ((frame.sequence - previous.sequence) | 0) < 0;
    const wholeBytes = previous?.claim === claim ? previous.wholeBytes : wholeBytesOf(claim);
    this.previous = { sequence: frame.sequence, claim, wholeBytes };
    this.frames++;
    this.sinceStart = hasRestarted ? 1 : this.sinceStart + 1;
    this.paced = hasRestarted ? 0 : this.paced + 1;
    if (!hasRestarted) this.milliseconds += Math.max(0, beat.interval);

    const dropped = Math.min(gap?.dropped ?? Infinity, beat.dropped);
    const missed = this.addGap(hasRestarted ? 0 : dropped, arrival);
    const damage = isCutByCapture(arrival) ? undefined : plainDamage(frame, wholeBytes, arrival);
    if (damage) this.addDamage(damage, this.isAtStart);
    if (damage === 'short' && this.shortSizes.push(filledBytes(frame, arrival)) > SHORT_SIZES_KEPT)
      this.shortSizes.shift();
    return { damage, missed };
  }

  /** For damage that only a look inside the frame shows. */
  addDamage(damage: Damage, isAtStart: boolean): void {
    this.damage[damage] = (this.damage[damage] ?? 0) + 1;
    if (!isAtStart) this.isOnlyAtStart = false;
  }

  /** For when a control has changed, after which the earlier rate says nothing. */
  restartPace(): void {
    this.paced = 0;
  }

  clearFaults(): void {
    this.missed = { late: 0, network: 0, queued: 0, unknown: 0 };
    this.damage = {};
    this.shortSizes = [];
    this.frames = 0;
    this.milliseconds = 0;
    this.isOnlyAtStart = true;
  }

  /** Faults are then a share of only so many frames, as for a recording whose pre-roll let go of the first. */
  keepLast(frames: number, seconds: number): void {
    this.frames = frames;
    this.milliseconds = 1000 * seconds;
  }

  /** `recent` is how many frames the rate is taken over. */
  facts(recent = Infinity): StreamFacts {
    const count = Math.min(recent, this.paced);
    const beats = count > 0 ? this.timing.beats.slice(-count) : [];
    const own = beats.filter(({ wasHeldUp }) => !wasHeldUp);
    const wholeBytes = this.previous?.wholeBytes;
    const meanBytes = beats.length > 0 ? sum(beats.map(({ bytes }) => bytes)) / beats.length : 0;
    return {
      frames: this.frames,
      seconds: this.milliseconds / 1000,
      pace: this.timing.pace(Math.max(1, count)),
      missed: { ...this.missed },
      numbering: this.timing.gaps.numbering,
      damage: { ...this.damage },
      isOnlyAtStart: this.isOnlyAtStart,
      shortSizes: [...this.shortSizes],
      wholeBytes,
      frameBytes: wholeBytes ?? meanBytes,
      intervals: own.map(ownInterval).filter((interval) => interval > 0),
      heldUp: beats.length - own.length,
    };
  }

  private addGap(dropped: number, { wasLate, wasHeldUp }: Arrival = {}): number {
    if (wasLate || wasHeldUp) {
      this.missed[wasHeldUp ? 'network' : 'late'] += dropped;
      return 0;
    }
    this.missed[wasLate === undefined ? 'unknown' : 'queued'] += dropped;
    if (dropped > 0 && this.sinceStart > 2) this.isOnlyAtStart = false;
    return dropped;
  }
}

const ownInterval = (beat: Beat): number => (beat.sensorInterval ?? beat.interval) / (beat.dropped + 1);

const filledBytes = (frame: FrameInfo, arrival?: Arrival): number =>
  arrival?.lacksBytes ? sum(frame.planes.map(({ bytesused, dataOffset }) => bytesused - dataOffset)) : payloadOf(frame);

function plainDamage(frame: FrameInfo, wholeBytes: number | undefined, arrival?: Arrival): Damage | undefined {
  const bytes = filledBytes(frame, arrival);
  if (bytes === 0) return 'empty';
  if (wholeBytes !== undefined && bytes < wholeBytes) return 'short';
  return isFlagged(frame) ? 'flagged' : undefined;
}
