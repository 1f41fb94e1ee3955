/** Long enough for the page to decode a frame and answer. */
const PATIENCE_MILLISECONDS = 400;

interface Waiting {
  readonly key: string;
  readonly timer: NodeJS.Timeout;
  resolve(isWhole: boolean): void;
}

/** The page decodes most JPEGs anyway. Those that it finds whole need not be looked through a second time. */
export class Vouchers {
  /** Oldest first. */
  private readonly waiting: Waiting[] = [];
  private lastHeard = -Infinity;

  /** False once the page has passed over the frame, or taken too long. Nothing waits for a page that has been silent. */
  waitFor(key: string): Promise<boolean> {
    if (performance.now() - this.lastHeard > PATIENCE_MILLISECONDS) return Promise.resolve(false);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.answer(key, false), PATIENCE_MILLISECONDS);
      this.waiting.push({ key, timer, resolve });
    });
  }

  /** In the order that the frames came. */
  hear(keys: readonly string[]): void {
    this.lastHeard = performance.now();
    for (const key of keys) this.answer(key, true);
  }

  giveUp(): void {
    const newest = this.waiting.at(-1);
    if (newest) this.answer(newest.key, false);
  }

  /** The frames before it will get no answer of their own. */
  private answer(key: string, isWhole: boolean): void {
    const count = 1 + this.waiting.findIndex((each) => each.key === key);
    for (const each of this.waiting.splice(0, count)) {
      clearTimeout(each.timer);
      each.resolve(isWhole && each.key === key);
    }
  }
}
