import { tick } from 'svelte';
import type { FrameNotice } from '../../core/bridge/bridge';
import type { Shrink } from '../../core/codecs/jpeg/image';
import { codecNameOf, needsEveryFrame } from '../../core/codecs/registry';
import { Turns } from '../../core/common/turns';
import { JPEG_LANES } from '../workers/crew';
import { Hold } from './buffers';
import { decodingKey } from './decoding';
import { pause } from './job.svelte';
import { isJpeg, type Loader } from './loader';
import type { Readings } from './readings.svelte';
import { isOnlyPreview, type Shown } from './shown';
import type { Source } from './source.svelte';

const PANEL_MILLISECONDS = 250;
const LONGEST_REST = 5000;
/** How many live frames may wait: for a decoder that needs them all, and otherwise. */
const MOST_QUEUED = { predicted: 60, independent: 2 };
/** The frame on the screen, and the two before it. */
const TRAIL_LENGTH = 3;

function releaseAll(holds: readonly Hold<Shown>[]): void {
  for (const hold of holds) hold.release();
}

/** Brings frames to the screen in their order, and skips those that it has no time for. */
export class Frames {
  shown = $state.raw<Shown>();
  /** For panels, which nobody can read at the full rate: it follows `shown` a few times a second, and is never only a preview. */
  steady = $state.raw<Shown>();
  /** The frames shown just before `steady`, newest first. */
  earlier = $state.raw<readonly Shown[]>([]);
  /** How much smaller than it is the stage would take a JPEG. */
  shrink: Shrink = 1;
  /** How many panels need the true samples of every frame. */
  private exacting = 0;
  /** These own `shown` and the frames before it, and `steady` and `earlier`. Newest first. */
  private trail: Hold<Shown>[] = [];
  private steadyTrail: Hold<Shown>[] = [];
  /** What `shown` was when the panels last took it. */
  private followed?: Shown;
  private queue: FrameNotice[] = [];
  private loading = 0;
  private drops = 0;
  private arePanelsResting = false;
  private readonly showing = new Turns();

  constructor(
    private readonly loader: Loader,
    private readonly source: Source,
    private readonly readings: Readings,
  ) {}

  clear(): void {
    const current = this.source.opened?.epoch ?? Infinity;
    this.queue = this.queue.filter(({ epoch }) => epoch >= current);
    releaseAll(this.trail.splice(0));
    this.shown = undefined;
    this.followed = undefined;
    this.settle([]);
    this.drain();
  }

  /** A live frame. The first may come before the answer that its source is open. */
  offer(notice: FrameNotice): void {
    const isPredicted = needsEveryFrame(this.readings.of(notice.claim));
    if (isPredicted && this.queue.length >= MOST_QUEUED.predicted) this.queue = [];
    this.queue.push(notice);
    if (!isPredicted) this.queue = this.queue.slice(-MOST_QUEUED.independent);
    this.drain();
  }

  /** And those that are being decoded. */
  dropWaiting(): void {
    this.drops++;
    this.queue = [];
  }

  /** The caller owns what it gets, until it hands that to `show`. A frame that will be seen only in passing may be a preview. */
  load(notice: FrameNotice, isPassing = false): Promise<Hold<Shown> | undefined> {
    // Unless the panels are resting, they will want this very frame.
    const mayShrink = isPassing && this.arePanelsResting && this.exacting === 0;
    return this.loader.load(notice, mayShrink ? this.shrink : 1);
  }

  /** Every frame is decoded in full, until the function that this gives is called. */
  demandExact(): () => void {
    this.exacting++;
    return () => void this.exacting--;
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
  async redecode(): Promise<void> {
    const { shown } = this;
    if (!shown || !this.isOutdated(shown)) return;
    const again = await this.loader.decodeAgain(shown);
    if (!again || shown !== this.shown) return again?.release();
    this.show(again, true);
    // The reading may have changed again meanwhile.
    await this.redecode();
  }

  private isOutdated({ claim, decodedFor }: Shown): boolean {
    const reading = this.readings.of(claim);
    return !!codecNameOf(reading) && decodedFor !== decodingKey(reading);
  }

  private drain(): void {
    while (this.source.opened && this.queue.length > 0) {
      const [notice] = this.queue;
      const lanes = isJpeg(this.readings.of(notice.claim)) ? JPEG_LANES : 1;
      if (this.loading >= lanes) return;
      this.queue.shift();
      if (notice.epoch === this.source.opened.epoch) void this.bring(notice);
    }
  }

  private async bring(notice: FrameNotice): Promise<void> {
    const { drops } = this;
    this.loading++;
    const loading = this.load(notice, true).catch(() => undefined);
    await this.showing.take(async () => {
      const loaded = await loading;
      if (drops !== this.drops || notice.epoch !== this.source.opened?.epoch) return loaded?.release();
      if (loaded) this.show(loaded);
      // The stage must see it before the next one.
      await tick();
    });
    this.loading--;
    this.drain();
  }

  /** On a slow machine the panels rest for longer, so that the picture and the keys still get their turn. */
  private async refreshPanels(): Promise<void> {
    this.arePanelsResting = true;
    while (this.followed !== this.shown) {
      await this.follow();
      const start = performance.now();
      await pause(PANEL_MILLISECONDS);
      const overrun = performance.now() - start - PANEL_MILLISECONDS;
      if (overrun > PANEL_MILLISECONDS && this.source.isLive) await pause(Math.min(3 * overrun, LONGEST_REST));
      if (this.followed === this.shown) await this.replacePreviews();
    }
    this.arePanelsResting = false;
  }

  private async follow(): Promise<void> {
    const { shown } = this;
    this.followed = shown;
    const trail = this.trail.map(({ value }) => new Hold(value));
    if (isOnlyPreview(shown)) trail[0] = await this.inFull(trail[0]);
    if (this.followed === shown) this.settle(trail);
    else releaseAll(trail);
  }

  /** Once the picture stands still. */
  private async replacePreviews(): Promise<void> {
    const { shown } = this;
    if (!this.trail.some(({ value }) => isOnlyPreview(value))) return;
    const trail = await Promise.all(this.steadyTrail.map(({ value }) => this.inFull(new Hold(value))));
    if (shown !== this.shown) return releaseAll(trail);
    releaseAll(this.trail);
    this.trail = trail;
    this.shown = trail[0].value;
    this.followed = undefined;
  }

  /** Takes the hold over. */
  private async inFull(hold: Hold<Shown>): Promise<Hold<Shown>> {
    const full = isOnlyPreview(hold.value) && (await this.loader.decodeAgain(hold.value));
    if (!full) return hold;
    hold.release();
    return full;
  }

  private settle(trail: Hold<Shown>[]): void {
    releaseAll(this.steadyTrail);
    this.steadyTrail = trail;
    this.steady = trail.at(0)?.value;
    this.earlier = trail.slice(1).map(({ value }) => value);
  }
}
