import type { FrameNotice } from '../../core/bridge/bridge';
import { codecNameOf, needsEveryFrame } from '../../core/codecs/registry';
import type { Decoded } from '../../core/decode/picture';
import { problemOf, type Problem } from '../../core/model/failure';
import { frameIn, type Frame } from '../../core/model/frame';
import { Turns } from '../../core/common/turns';
import type { Reading } from '../../core/model/reading';
import { Hold, Pool, whileHeld, type Backed } from './buffers';
import { decodingKey, type Decoding } from './decoding';
import { pause } from './job.svelte';
import type { Readings } from './readings.svelte';
import type { RingAccess } from './ring-access';
import type { Source } from './source.svelte';

/** A frame on the screen. Its first lease has the frame, and its second any decoded picture. */
export interface Shown extends Backed {
  readonly frame: Frame;
  readonly claim: Reading;
  readonly index: number;
  readonly place?: number;
  readonly takenAt: number;
  readonly arrival?: FrameNotice['arrival'];
  readonly decodedFor?: string;
  readonly decoded?: Decoded;
  /** Why a compressed frame has no picture. */
  readonly problem?: Problem;
}

const PANEL_MILLISECONDS = 160;
const LONGEST_REST = 5000;
const MOST_QUEUED = 60;
/** The frame on the screen, and the two before it. */
const TRAIL_LENGTH = 3;

function releaseAll(holds: readonly Hold<Shown>[]): void {
  for (const hold of holds) hold.release();
}

/** Brings frames from the ring to the screen. The newest is shown; only a decoder that needs them all sees the rest. */
export class Frames {
  shown = $state.raw<Shown>();
  /** For panels, which nobody can read at the full rate: it follows `shown` a few times a second. */
  steady = $state.raw<Shown>();
  /** The frames shown just before `steady`, newest first. */
  earlier = $state.raw<readonly Shown[]>([]);
  /** These own `shown` and the frames before it, and `steady` and `earlier`. Newest first. */
  private trail: Hold<Shown>[] = [];
  private steadyTrail: Hold<Shown>[] = [];
  private queue: FrameNotice[] = [];
  private isDraining = false;
  private arePanelsResting = false;
  /** Counts the unbroken runs of live frames. */
  private runs = 0;
  private nextIndex = 0;
  private readonly turns = new Turns();
  private readonly framePool = new Pool();
  private readonly picturePool = new Pool();

  constructor(
    private readonly rings: RingAccess,
    private readonly source: Source,
    private readonly readings: Readings,
    private readonly decoding: Decoding,
  ) {}

  clear(): void {
    const current = this.source.opened?.epoch ?? Infinity;
    this.queue = this.queue.filter(({ epoch }) => epoch >= current);
    releaseAll(this.trail.splice(0));
    this.shown = undefined;
    this.settle();
    void this.drain();
  }

  /** The browser may hold on to an element of a closed workspace, and through that to this. */
  dispose(): void {
    this.framePool.empty();
    this.picturePool.empty();
  }

  /** A live frame. The first may come before the answer that its source is open. */
  offer(notice: FrameNotice): void {
    const keepsAll = needsEveryFrame(this.readings.of(notice.claim)) && this.queue.length < MOST_QUEUED;
    this.queue = keepsAll ? [...this.queue, notice] : [notice];
    void this.drain();
  }

  dropWaiting(): void {
    this.queue = [];
  }

  /** The caller owns what it gets, until it hands that to `show`. */
  load(notice: FrameNotice): Promise<Hold<Shown> | undefined> {
    return this.turns.take(async () => {
      const loaded = await this.read(notice);
      if (notice.epoch === this.source.opened?.epoch) return loaded;
      loaded?.release();
      return undefined;
    });
  }

  /** `replaces` says that it is the frame on the screen again, and not the next. */
  show(next: Hold<Shown>, replaces = false): void {
    if (replaces) this.trail.shift()?.release();
    this.trail.unshift(next);
    releaseAll(this.trail.splice(TRAIL_LENGTH));
    this.shown = next.value;
    if (!this.arePanelsResting) void this.refreshPanels();
  }

  /** Decodes the frame on the screen again, if the reading now needs that. */
  redecode(): Promise<void> {
    return this.turns.take(async () => {
      const { shown } = this;
      if (!shown) return;
      const reading = this.readings.of(shown.claim);
      if (!codecNameOf(reading) || shown.decodedFor === decodingKey(reading)) return;
      const bare = { ...shown, decoded: undefined, problem: undefined, leases: shown.leases.slice(0, 1) };
      const again = await whileHeld(bare, () => this.withPicture(bare));
      if (again && shown === this.shown) this.show(again, true);
      else again?.release();
    });
  }

  /** On a slow machine the panels rest for longer, so that the picture and the keys still get their turn. */
  private async refreshPanels(): Promise<void> {
    this.arePanelsResting = true;
    while (this.steady !== this.shown) {
      const start = performance.now();
      this.settle();
      await pause(PANEL_MILLISECONDS);
      const overrun = performance.now() - start - PANEL_MILLISECONDS;
      if (overrun > PANEL_MILLISECONDS && this.source.isLive) await pause(Math.min(3 * overrun, LONGEST_REST));
    }
    this.arePanelsResting = false;
  }

  private settle(): void {
    if (this.steady === this.shown) return;
    const trail = this.trail.map(({ value }) => value);
    releaseAll(this.steadyTrail);
    this.steadyTrail = trail.map((shown) => new Hold(shown));
    this.steady = this.shown;
    this.earlier = trail.slice(1);
  }

  private async drain(): Promise<void> {
    if (this.isDraining) return;
    this.isDraining = true;
    try {
      while (this.source.opened && this.queue.length > 0) {
        const [notice] = this.queue.splice(0, 1);
        const loaded = notice.epoch === this.source.opened.epoch ? await this.load(notice) : undefined;
        if (loaded) this.show(loaded);
      }
    } finally {
      this.isDraining = false;
    }
  }

  private read(notice: FrameNotice): Promise<Hold<Shown> | undefined> {
    return this.framePool.lend(async (lease) => {
      const bytes = await this.rings.read(notice.ticket, lease);
      return bytes && this.withPicture({ ...notice, frame: frameIn(bytes, notice.info), leases: [lease] });
    });
  }

  /** Undefined when a video decoder has nothing new to show yet. */
  private async withPicture(bare: Shown): Promise<Hold<Shown> | undefined> {
    const { isLive, opened } = this.source;
    const reading = this.readings.of(bare.claim);
    if (!codecNameOf(reading)) return new Hold(bare);
    // After a gap, the decoder's memory of earlier frames is no good.
    if (isLive && bare.index !== this.nextIndex && needsEveryFrame(reading)) this.runs++;
    this.nextIndex = bare.index + 1;
    const encoded = {
      stream: `${opened?.epoch} ${this.runs}`,
      index: isLive ? undefined : bare.index,
      place: bare.place,
      frame: bare.frame,
      reading,
    };
    return this.picturePool.lend(async (into) => {
      const shown: Shown = { ...bare, decodedFor: decodingKey(reading), leases: [...bare.leases, into] };
      try {
        const decoded = await this.decoding.decode(encoded, into);
        return decoded && new Hold<Shown>({ ...shown, decoded });
      } catch (error) {
        return new Hold<Shown>({ ...shown, problem: problemOf(error) });
      }
    });
  }
}
