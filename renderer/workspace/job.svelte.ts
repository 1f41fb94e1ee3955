import { Hold, type Backed } from './buffers';

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Work in a worker, of which only the newest request matters. Its frame's memory is held until it is done. */
export class Job<T> {
  value = $state.raw<T>();
  private pending?: { hold?: Hold<Backed>; work: () => Promise<T> };
  private isBusy = false;

  /** `rest` is how long to wait after a run, given how long that took. */
  constructor(private readonly rest: (milliseconds: number) => number = () => 0) {}

  request(backed: Backed | undefined, work: () => Promise<T>): void {
    this.pending?.hold?.release();
    this.pending = { hold: backed && new Hold(backed), work };
    if (!this.isBusy) void this.run();
  }

  /** A long rest must not keep a closed workspace, and its frames, in memory. */
  private static resumeLater(job: WeakRef<Job<unknown>>, milliseconds: number): void {
    setTimeout(() => void job.deref()?.run(), milliseconds);
  }

  private async run(): Promise<void> {
    this.isBusy = this.pending !== undefined;
    if (!this.pending) return;
    const { hold, work } = this.pending;
    const start = performance.now();
    this.pending = undefined;
    // A reading that cannot be right is explained on the stage.
    this.value = await work().catch(() => undefined);
    hold?.release();
    const rest = this.rest(performance.now() - start);
    if (rest > 0) Job.resumeLater(new WeakRef<Job<unknown>>(this), rest);
    else void this.run();
  }
}
