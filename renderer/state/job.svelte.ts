import { hold, release, type Backed } from './buffers';

/** Work in a worker, of which only the newest request matters. Its frame's memory is held until it is done. */
export class Job<T> {
  value = $state.raw<T>();
  private pending?: { backed?: Backed; work: () => Promise<T> };
  private isBusy = false;

  /** `rest` is how long to wait after a run, given how long that took. */
  constructor(private readonly rest: (milliseconds: number) => number = () => 0) {}

  request(backed: Backed | undefined, work: () => Promise<T>): void {
    release(this.pending?.backed);
    this.pending = { backed: hold(backed), work };
    if (!this.isBusy) void this.run();
  }

  private async run(): Promise<void> {
    this.isBusy = true;
    for (let next; (next = this.pending);) {
      const start = performance.now();
      this.pending = undefined;
      // A reading that cannot be right is explained on the stage.
      this.value = await next.work().catch(() => undefined);
      release(next.backed);
      const rest = this.rest(performance.now() - start);
      if (rest > 0) await new Promise((resolve) => setTimeout(resolve, rest));
    }
    this.isBusy = false;
  }
}
