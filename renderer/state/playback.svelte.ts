import { problemOf, type Problem } from '../../core/model/failure';
import { clamp } from '../../core/common/numbers';
import { call } from '../bridge';
import { release } from './buffers';
import { frames, type Shown } from './frames.svelte';
import { readings } from './readings.svelte';
import { source } from './source.svelte';

const DEFAULT_FPS = 30;
const LONGEST_WAIT = 2000;

/** Pausing a live source, and moving through a stored one. */
class Playback {
  isPaused = $state(false);
  loops = $state(true);
  count = $state(0);
  /** The frame asked for; the one shown may lag behind. */
  position = $state(0);
  range = $state.raw<{ first: number; last: number }>();
  /** Why the frame at `position` could not be read. */
  problem = $state.raw<Problem>();
  private isSeeking = false;
  private version = 0;

  restart(count: number | undefined): void {
    [this.count, this.position, this.range, this.problem] = [count ?? 0, 0, undefined, undefined];
    this.setPaused(count !== undefined);
    if (count !== undefined) void this.seek(0);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.version++;
    if (isPaused) frames.dropWaiting();
    if (source.isLive) void call('setWatching', !isPaused);
    else if (!isPaused && source.opened) void this.play();
  }

  step(by: number): void {
    this.setPaused(true);
    if (!source.isLive) void this.seek(this.position + by);
  }

  /** While one seek is under way, only the newest further one is kept. */
  async seek(index: number): Promise<void> {
    this.position = clamp(index, 0, Math.max(0, this.count - 1));
    this.version++;
    if (!this.isPaused) return this.play(this.position);
    if (this.isSeeking) return;
    this.isSeeking = true;
    for (let done = -1; done !== this.version && this.isPaused && source.opened && !source.isLive;) {
      done = this.version;
      const shown = await this.load(this.position);
      if (shown) frames.show(shown, shown.index === frames.shown?.index);
      else if (this.position >= this.count && this.count > 0) [this.position, done] = [this.count - 1, -1];
    }
    this.isSeeking = false;
  }

  private async load(index: number): Promise<Shown | undefined> {
    try {
      const { notice, frames: count } = await call('seek', index, readings.changes);
      [this.count, this.problem] = [notice ? count : Math.min(count, index), undefined];
      return notice && (await frames.load(notice));
    } catch (error) {
      return void (this.problem = problemOf(error));
    }
  }

  private async play(from = this.position + 1): Promise<void> {
    const { version } = this;
    let [index, due] = [from, performance.now()];
    for (let isFirst = true; version === this.version; index++, isFirst = false) {
      const { first = 0, last = Infinity } = this.range ?? {};
      if (index > Math.min(last, this.count - 1)) {
        if ((!this.loops && !isFirst) || this.count <= 1) return this.setPaused(true);
        index = first;
      }
      const next = await this.load(index);
      const recorded =
        next && frames.shown?.frame.timestamp ? (next.frame.timestamp - frames.shown.frame.timestamp) / 1000 : 0;
      due = Math.max(
        due + (recorded > 0 && !isFirst ? Math.min(recorded, LONGEST_WAIT) : 1000 / (source.info?.fps ?? DEFAULT_FPS)),
        performance.now(),
      );
      if (due - performance.now() > 1) await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
      if (version !== this.version) return release(next);
      this.position = Math.min(index, this.count - 1);
      if (next) frames.show(next);
    }
  }
}

export const playback = new Playback();
