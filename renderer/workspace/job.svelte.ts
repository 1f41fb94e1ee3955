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

  private async run(): Promise<void> {
    this.isBusy = true;
    while (this.pending) {
      const { hold, work } = this.pending;
      const start = performance.now();
      this.pending = undefined;
      // A reading that cannot be right is explained on the stage.
      this.value = await work().catch(() => undefined);
      hold?.release();
      const rest = this.rest(performance.now() - start);
      if (rest > 0) await pause(rest);
    }
    this.isBusy = false;
  }
}
