import { Hold } from '../workspace/buffers';
import type { Shown } from '../workspace/shown';

/** Frames that wait to be measured. When it is full, the oldest gives way. */
export class Inbox {
  private readonly waiting: Hold<Shown>[] = [];
  private wake?: () => void;
  private isClosed = false;

  constructor(private readonly room: number) {}

  offer(shown: Shown): void {
    if (this.isClosed) return;
    this.waiting.push(new Hold(shown));
    if (this.waiting.length > this.room) this.waiting.shift()?.release();
    this.wake?.();
  }

  /** The caller owns what it gets. Undefined if none comes in time. */
  async take(milliseconds: number): Promise<Hold<Shown> | undefined> {
    if (this.waiting.length === 0 && !this.isClosed) {
      let timer;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        timer = setTimeout(resolve, milliseconds);
      });
      clearTimeout(timer);
    }
    return this.waiting.shift();
  }

  close(): void {
    this.isClosed = true;
    for (const hold of this.waiting.splice(0)) hold.release();
    this.wake?.();
  }
}
