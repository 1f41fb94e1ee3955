import { closeSync, openSync, readSync } from 'node:fs';
import { STAMP_BYTES, type Loan, type RingName, type Ticket } from '../core/bridge/bridge';

/** Reads one workspace's rings into the buffers that the page has lent. */
export class RingReader {
  private readonly files: Record<RingName, number>;
  private readonly loans = new Map<number, SharedArrayBuffer>();
  private readonly waiting: (() => void)[] = [];
  private readonly stamp = new Float64Array(1);
  private isClosed = false;

  constructor(paths: Record<RingName, string>) {
    this.files = { frames: openSync(paths.frames, 'r'), pictures: openSync(paths.pictures, 'r') };
  }

  borrow({ planescopeLoan, replaces, buffer }: Loan): void {
    if (replaces !== undefined) this.loans.delete(replaces);
    this.loans.set(planescopeLoan, buffer);
    this.wake();
  }

  async read({ ring, offset, length, stamp }: Ticket, loan: number): Promise<boolean> {
    // A loan is a message, which may come after the call that needs it.
    while (!this.loans.has(loan) && !this.isClosed) await new Promise<void>((resolve) => this.waiting.push(resolve));
    const buffer = this.loans.get(loan);
    if (!buffer) return false;
    const file = ring === 'frames' ? this.files.frames : this.files.pictures;
    const target = new Uint8Array(buffer, 0, length);
    const got = length === 0 ? 0 : readSync(file, target, 0, length, offset + STAMP_BYTES);
    readSync(file, this.stamp, 0, STAMP_BYTES, offset);
    return got === length && this.stamp[0] === stamp;
  }

  close(): void {
    this.isClosed = true;
    this.loans.clear();
    for (const file of Object.values(this.files)) closeSync(file);
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
