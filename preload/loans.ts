import type { Loan } from '../core/bridge/bridge';

/** The buffers that one workspace's page has lent. */
export class Loans {
  private readonly buffers = new Map<number, SharedArrayBuffer>();
  private readonly waiting: (() => void)[] = [];
  private isClosed = false;

  borrow({ planescopeLoan, replaces, buffer }: Loan): void {
    if (replaces !== undefined) this.buffers.delete(replaces);
    if (!this.isClosed) this.buffers.set(planescopeLoan, buffer);
    this.wake();
  }

  /** A loan is a message, which may come after the call that needs it. */
  async get(loan: number): Promise<SharedArrayBuffer | undefined> {
    while (!this.buffers.has(loan) && !this.isClosed) await new Promise<void>((resolve) => this.waiting.push(resolve));
    return this.buffers.get(loan);
  }

  close(): void {
    this.isClosed = true;
    this.buffers.clear();
    this.wake();
  }

  private wake(): void {
    for (const resolve of this.waiting.splice(0)) resolve();
  }
}
