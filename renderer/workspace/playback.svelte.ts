import { problemOf, type Problem } from '../../core/model/failure';
import { clamp } from '../../core/common/numbers';
import type { WorkspaceCall } from '../bridge';
import type { Hold } from './buffers';
import type { Frames } from './frames.svelte';
import type { Shown } from './shown';
import { pause } from './job.svelte';
import type { Readings } from './readings.svelte';
import type { Source } from './source.svelte';

const DEFAULT_FPS = 30;
const LONGEST_WAIT = 2000;

/** Pausing a live source, and moving through a stored one. */
export class Playback {
  isPaused = $state(false);
  loops = $state(true);
  count = $state(0);
  /** The frame asked for; the one shown may lag behind. */
  position = $state(0);
  range = $state.raw<{ first: number; last: number }>();
  /** Why the frame at `position` could not be read. */
  problem = $state.raw<Problem>();
  private isSeeking = false;
  /** Counts the user's orders. Work that began under an earlier one gives way. */
  private order = 0;

  constructor(
    private readonly call: WorkspaceCall,
    private readonly source: Source,
    private readonly readings: Readings,
    private readonly frames: Frames,
  ) {}

  /** `count` is absent for a live source, and for none. */
  restart(count: number | undefined): void {
    this.count = count ?? 0;
    this.position = 0;
    this.range = undefined;
    this.problem = undefined;
    this.setPaused(count !== undefined);
    if (count !== undefined) void this.seek(0);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.order++;
    if (isPaused) this.frames.dropWaiting();
    else if (this.source.isStored) void this.play(this.position + 1);
  }

  step(by: number): void {
    this.setPaused(true);
    if (this.source.isStored) void this.seek(this.position + by);
  }

  /** While one seek is under way, only the newest further one is kept. */
  async seek(index: number): Promise<void> {
    this.position = clamp(index, 0, Math.max(0, this.count - 1));
    this.order++;
    if (!this.isPaused) return this.play(this.position);
    if (this.isSeeking) return;
    this.isSeeking = true;
    let served: number | undefined;
    while (served !== this.order && this.isPaused && this.source.isStored) {
      served = this.order;
      await this.showPosition();
    }
    this.isSeeking = false;
  }

  /** A frame that is not to be shown. The caller owns it. Undefined if it cannot be read. */
  peek(index: number): Promise<Hold<Shown> | undefined> {
    return this.fetch(index).catch(() => undefined);
  }

  private async showPosition(): Promise<void> {
    const { frames } = this;
    const loaded = await this.load(this.position);
    if (loaded) return frames.show(loaded, loaded.value.index === frames.shown?.index);
    // The count was an estimate, and the file has turned out to be shorter.
    if (this.position >= this.count && this.count > 0) await this.seek(this.count - 1);
  }

  private async fetch(index: number, isPassing = false): Promise<Hold<Shown> | undefined> {
    const { notice, frames: count } = await this.call('seek', index, this.readings.changes);
    this.count = notice ? count : Math.min(count, index);
    return notice && this.frames.load(notice, isPassing);
  }

  private async load(index: number): Promise<Hold<Shown> | undefined> {
    try {
      const loaded = await this.fetch(index, !this.isPaused);
      this.problem = undefined;
      return loaded;
    } catch (error) {
      this.problem = problemOf(error);
      return undefined;
    }
  }

  /** In milliseconds: as it was recorded, or else at the nominal rate. */
  private intervalBefore(next: Shown | undefined): number {
    const before = this.frames.shown?.frame.timestamp;
    const recorded = next && before ? (next.frame.timestamp - before) / 1000 : 0;
    return recorded > 0 ? Math.min(recorded, LONGEST_WAIT) : 1000 / (this.source.info?.fps ?? DEFAULT_FPS);
  }

  private async play(from: number): Promise<void> {
    const { order } = this;
    let index = from;
    let due = performance.now();
    let isFirst = true;
    while (order === this.order) {
      const { first = 0, last = Infinity } = this.range ?? {};
      if (index > Math.min(last, this.count - 1)) {
        const mayWrap = (this.loops || isFirst) && this.count > 1;
        if (!mayWrap) return this.setPaused(true);
        index = first;
      }
      const next = await this.load(index);
      const interval = this.intervalBefore(isFirst ? undefined : next?.value);
      due = Math.max(due + interval, performance.now());
      if (due - performance.now() > 1) await pause(due - performance.now());
      if (order !== this.order) return next?.release();
      this.position = Math.min(index, this.count - 1);
      if (next) this.frames.show(next);
      index++;
      isFirst = false;
    }
  }
}
