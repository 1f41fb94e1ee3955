/** Shared memory for frames, reused so that steady streaming allocates none. */
import type { Loan, Ticket } from '../../core/bridge/bridge';
import { bridge } from '../bridge';

let loans = 0;

export class Lease {
  buffer = new SharedArrayBuffer(0);
  /** How many things still need its bytes. */
  holds = 0;
  private loan?: number;

  /** Undefined if the ring has moved on. */
  async read(ticket: Ticket): Promise<Uint8Array | undefined> {
    if (this.loan === undefined || this.buffer.byteLength < ticket.length) {
      // Compressed frames differ in size, so a little more saves growing for each.
      this.buffer = new SharedArrayBuffer(ticket.length + Math.min(ticket.length >> 1, 2 ** 19));
      const loan: Loan = { planescopeLoan: ++loans, replaces: this.loan, buffer: this.buffer };
      this.loan = loan.planescopeLoan;
      window.postMessage(loan);
    }
    return (await bridge.read(ticket, this.loan)) ? new Uint8Array(this.buffer, 0, ticket.length) : undefined;
  }
}

export class Pool {
  private readonly leases: Lease[] = [];

  /** It comes held once. */
  take(): Lease {
    const lease = this.leases.find(({ holds }) => holds === 0) ?? this.leases[this.leases.push(new Lease()) - 1];
    lease.holds++;
    return lease;
  }
}

export interface Backed {
  readonly leases: readonly Lease[];
}

export function hold<T extends Backed | undefined>(backed: T): T {
  for (const lease of backed?.leases ?? []) lease.holds++;
  return backed;
}

export function release(backed: Backed | undefined): void {
  for (const lease of backed?.leases ?? []) lease.holds--;
}
