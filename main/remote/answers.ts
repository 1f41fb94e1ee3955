/** Keeps a script's answer for a moment, since one run of `v4l2-ctl` stands for hundreds of ioctls. */
import type { Board } from './board';

const FRESH_MILLISECONDS = 1500;
/** From a slow or distant board, an answer lasts for as long as this many would take. */
const FRESH_CALLS = 20;

export class Answers<T> {
  private kept?: { readonly value: T; readonly changes: number; readonly time: number };
  private asking?: Promise<T>;

  constructor(
    private readonly board: Board,
    private readonly script: string,
    private readonly parse: (text: string) => T,
  ) {}

  /** While frames fill the link, only our own changes are worth holding them up for. */
  now(): T {
    const { board, kept } = this;
    if (kept?.changes === board.changes && (board.streams > 0 || this.isYoung)) return kept.value;
    return this.keep(board.run(this.script));
  }

  async later(): Promise<T> {
    const { board, kept } = this;
    if (kept?.changes === board.changes && this.isYoung) return kept.value;
    return this.renew();
  }

  /** Never waits while frames flow: it gives what it has, and asks for the next time. */
  latest(): T {
    if (this.board.streams === 0 || !this.kept) return this.now();
    if (!this.isYoung) this.renew().catch(() => undefined);
    return this.kept.value;
  }

  /** For an answer that came with another. */
  keep(text: string, changes = this.board.changes): T {
    const value = this.parse(text);
    this.kept = { value, changes, time: performance.now() };
    return value;
  }

  private get isYoung(): boolean {
    const age = performance.now() - (this.kept?.time ?? -Infinity);
    return age < Math.max(FRESH_MILLISECONDS, FRESH_CALLS * this.board.callMilliseconds);
  }

  private renew(): Promise<T> {
    const { changes } = this.board;
    this.asking ??= this.board
      .runLater(this.script)
      .then((text) => this.keep(text, changes))
      .finally(() => (this.asking = undefined));
    return this.asking;
  }
}
