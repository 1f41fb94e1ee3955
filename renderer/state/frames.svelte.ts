import type { FrameNotice } from '../../core/bridge/bridge';
import { codecNameOf, needsEveryFrame } from '../../core/codecs/registry';
import type { Decoded } from '../../core/decode/picture';
import { problemOf, type Problem } from '../../core/model/failure';
import { frameIn, type Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { hold, Pool, release, type Backed, type Lease } from './buffers';
import { decode, decodingKey } from './decoding';
import { readings } from './readings.svelte';
import { source } from './source.svelte';

/** A frame on the screen. */
export interface Shown extends Backed {
  readonly frame: Frame;
  readonly claim: Reading;
  readonly index: number;
  readonly takenAt: number;
  readonly arrival?: FrameNotice['arrival'];
  readonly decodedFor?: string;
  readonly decoded?: Decoded;
  /** Why a compressed frame has no picture. */
  readonly problem?: Problem;
}

const PANEL_MILLISECONDS = 160;
const MOST_QUEUED = 60;

/** Brings frames from the ring to the screen. The newest is shown; only a decoder that needs them all sees the rest. */
class Frames {
  shown = $state.raw<Shown>();
  /** For panels, which nobody can read at the full rate: it follows `shown` a few times a second. */
  steady = $state.raw<Shown>();
  /** The frames shown just before `steady`, newest first. */
  earlier = $state.raw<readonly Shown[]>([]);
  private trail: Shown[] = [];
  private queue: FrameNotice[] = [];
  private turn: Promise<unknown> = Promise.resolve();
  private isDraining = false;
  private run = { count: 0, next: 0 };
  private timer?: ReturnType<typeof setTimeout>;
  private readonly pools = { frames: new Pool(), pictures: new Pool() };

  clear(): void {
    this.queue = this.queue.filter(({ epoch }) => epoch >= (source.opened?.epoch ?? Infinity));
    for (const each of this.trail.splice(0)) release(each);
    this.shown = undefined;
    this.settle();
    void this.drain();
  }

  /** A live frame. The first may come before the answer that its source is open. */
  offer(notice: FrameNotice): void {
    const keepsAll = needsEveryFrame(readings.of(notice.claim)) && this.queue.length < MOST_QUEUED;
    this.queue = [...(keepsAll ? this.queue : []), notice];
    void this.drain();
  }

  dropWaiting(): void {
    this.queue = [];
  }

  /** Gives the frame ready to `show`, and held until then. */
  load(notice: FrameNotice): Promise<Shown | undefined> {
    return this.inTurn(async () => {
      const lease = this.pools.frames.take();
      const bytes = await lease.read(notice.ticket);
      const loaded = bytes && (await this.decoded({ ...notice, frame: frameIn(bytes, notice.info), leases: [lease] }));
      if (!loaded) lease.holds--;
      if (!loaded || notice.epoch === source.opened?.epoch) return loaded;
      return void release(loaded);
    });
  }

  show(next: Shown, replaces = false): void {
    for (const old of this.trail.splice(replaces ? 0 : 2, replaces ? 1 : Infinity)) release(old);
    this.trail.unshift((this.shown = next));
    if (this.timer !== undefined) return;
    this.settle();
    this.timer = setTimeout(() => ((this.timer = undefined), this.settle()), PANEL_MILLISECONDS);
  }

  /** Decodes the frame on the screen again, if the reading now needs that. */
  redecode(): Promise<void> {
    return this.inTurn(async () => {
      const { shown } = this;
      const reading = shown && readings.of(shown.claim);
      if (!shown || !reading || !codecNameOf(reading) || shown.decodedFor === decodingKey(reading)) return;
      const again = hold({ ...shown, decoded: undefined, problem: undefined, leases: shown.leases.slice(0, 1) });
      const decoded = await this.decoded(again);
      if (decoded && shown === this.shown) this.show(decoded, true);
      else release(decoded ?? again);
    });
  }

  private settle(): void {
    if (this.steady === this.shown) return;
    for (const each of [this.steady, ...this.earlier]) release(each);
    [this.steady, this.earlier] = [hold(this.shown), this.trail.slice(1).map(hold)];
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async drain(): Promise<void> {
    if (this.isDraining) return;
    this.isDraining = true;
    try {
      for (let notice; source.opened && (notice = this.queue.shift());) {
        const loaded = notice.epoch === source.opened.epoch ? await this.load(notice) : undefined;
        if (loaded) this.show(loaded);
      }
    } finally {
      this.isDraining = false;
    }
  }

  /** Undefined when a video decoder has nothing new to show yet. */
  private async decoded(bare: Shown): Promise<Shown | undefined> {
    const reading = readings.of(bare.claim);
    if (!codecNameOf(reading)) return bare;
    // After a gap, the decoder's memory of earlier frames is no good.
    if (source.isLive && bare.index !== this.run.next && needsEveryFrame(reading)) this.run.count++;
    this.run.next = bare.index + 1;
    const into: Lease = this.pools.pictures.take();
    const shown = { ...bare, decodedFor: decodingKey(reading), leases: [...bare.leases, into] };
    try {
      const decoded = await decode(
        `${source.opened?.epoch} ${this.run.count}`,
        source.isLive ? undefined : bare.index,
        bare.frame,
        reading,
        into,
      );
      if (!decoded) into.holds--;
      return decoded && { ...shown, decoded };
    } catch (error) {
      return { ...shown, problem: problemOf(error) };
    }
  }
}

export const frames = new Frames();
