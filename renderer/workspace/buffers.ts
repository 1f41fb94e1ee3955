/** Shared memory for frames, reused so that steady streaming allocates none. */
import type { Loan, Ticket } from '../../core/bridge/bridge';
import { bridge } from '../bridge';

/** Compressed frames differ in size, so a little to spare saves growing for each. */
const MOST_SPARE_BYTES = 2 ** 19;

let lastLoan = 0;

/** A buffer that the preload can fill. */
export class Lease {
  buffer = new SharedArrayBuffer(0);
  readonly holders = new Set<Hold<Backed>>();
  private loan?: number;

  constructor(private readonly workspace: number) {}

  /** Undefined if the ring has moved on. */
  async read(ticket: Ticket): Promise<Uint8Array | undefined> {
    const fits = this.buffer.byteLength >= ticket.length;
    const loan = (fits ? this.loan : undefined) ?? this.lend(ticket.length);
    const isIntact = await bridge.read(this.workspace, ticket, loan);
    return isIntact ? new Uint8Array(this.buffer, 0, ticket.length) : undefined;
  }

  private lend(length: number): number {
    const { workspace } = this;
    this.buffer = new SharedArrayBuffer(length + Math.min(length >> 1, MOST_SPARE_BYTES));
    const loan: Loan = { planescopeLoan: ++lastLoan, workspace, replaces: this.loan, buffer: this.buffer };
    this.loan = loan.planescopeLoan;
    window.postMessage(loan);
    return this.loan;
  }
}

/** Something whose bytes are in leases. */
export interface Backed {
  readonly leases: readonly Lease[];
}

/** Keeps a value's buffers from being reused. Whoever makes one owns it, and releasing it twice is harmless. */
export class Hold<T extends Backed> {
  constructor(readonly value: T) {
    for (const lease of value.leases) lease.holders.add(this);
  }

  release(): void {
    for (const lease of this.value.leases) lease.holders.delete(this);
  }
}

export async function whileHeld<T>(backed: Backed | undefined, work: () => Promise<T>): Promise<T> {
  const hold = backed && new Hold(backed);
  try {
    return await work();
  } finally {
    hold?.release();
  }
}

export class Pool {
  private readonly leases: Lease[] = [];

  constructor(private readonly workspace: number) {}

  /** Lends a free buffer for the work. To keep it longer, the work makes a `Hold` of its own. */
  lend<T>(work: (lease: Lease) => Promise<T>): Promise<T> {
    const lease = this.leases.find(({ holders }) => holders.size === 0) ?? this.grow();
    return whileHeld({ leases: [lease] }, () => work(lease));
  }

  empty(): void {
    this.leases.length = 0;
  }

  private grow(): Lease {
    const lease = new Lease(this.workspace);
    this.leases.push(lease);
    return lease;
  }
}
