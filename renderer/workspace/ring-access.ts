/** Brings a workspace's records out of its rings, by the quickest way that this system allows. */
import type { Loan } from '../../core/bridge/bridge';
import { pagesForRing, SLOTS, type Ticket } from '../../core/bridge/ring';
import { bridge, type WorkspaceCall } from '../bridge';
import { lacks } from '../window/lacks.svelte';
import { ui } from '../window/ui.svelte';
import { hasSharedMemory } from '../workers/shared-memory';
import type { Lease } from './buffers';

/** Compressed frames differ in size, so a little to spare saves growing for each. */
const MOST_SPARE_BYTES = 2 ** 19;

let lastLoan = 0;

export class RingAccess {
  private mapped?: { readonly bytes: Uint8Array; readonly stamps: Int32Array };
  private hasTriedMapping = false;
  private attaching?: Promise<boolean>;
  private isClosed = false;

  constructor(
    private readonly workspace: number,
    private readonly call: WorkspaceCall,
  ) {}

  /** The bytes last while the lease is held. Undefined if the ring has moved on. */
  async read(ticket: Ticket, lease: Lease): Promise<Uint8Array | undefined> {
    // Loading the code that maps would hold up the first picture.
    if (ticket.isPinnable && !this.hasTriedMapping && ui.hasStarted) this.map().catch(() => lacks.note('mapping'));
    return this.pin(ticket, lease) ?? this.copy(ticket, lease);
  }

  /** The bytes last until the lease is filled again. */
  async copy(ticket: Ticket, lease: Lease): Promise<Uint8Array | undefined> {
    if (!(await this.canRead())) return this.call('readRecord', ticket).catch(() => undefined);
    const { length } = ticket;
    if (lease.loan === undefined || !lease.buffer || lease.buffer.byteLength < length) {
      lease.buffer = new SharedArrayBuffer(length + Math.min(length >> 1, MOST_SPARE_BYTES));
      lease.loan = this.lend(lease.buffer, lease.loan);
    }
    const isIntact = await bridge.read(this.workspace, ticket, lease.loan);
    return isIntact ? new Uint8Array(lease.buffer, 0, length) : undefined;
  }

  close(): void {
    this.isClosed = true;
    this.mapped = undefined;
    bridge.detach(this.workspace);
  }

  private canRead(): Promise<boolean> {
    this.attaching ??= this.attach();
    return this.attaching;
  }

  private async attach(): Promise<boolean> {
    const isOpen = await bridge.attach(this.workspace);
    if (!isOpen && !this.isClosed) lacks.note('ring');
    return isOpen && hasSharedMemory;
  }

  private pin({ isPinnable, slot, stamp, offset, length }: Ticket, lease: Lease): Uint8Array | undefined {
    if (!isPinnable || !this.mapped) return undefined;
    const { bytes, stamps } = this.mapped;
    if (Atomics.compareExchange(stamps, slot, stamp, -stamp) !== stamp) return undefined;
    lease.onFree = () => Atomics.compareExchange(stamps, slot, -stamp, stamp);
    return bytes.subarray(offset, offset + length);
  }

  private lend(buffer: SharedArrayBuffer, replaces?: number): number {
    const loan: Loan = { planescopeLoan: ++lastLoan, workspace: this.workspace, replaces, buffer };
    window.postMessage(loan);
    return loan.planescopeLoan;
  }

  private async map(): Promise<void> {
    this.hasTriedMapping = true;
    if (!(await this.canRead())) return;
    if (!lacks.mayMap) return lacks.note('mapping');
    const buffer = pagesForRing(true) as SharedArrayBuffer;
    const isMapped = await bridge.map(this.workspace, this.lend(buffer));
    if (!isMapped || this.isClosed) return;
    this.mapped = { bytes: new Uint8Array(buffer), stamps: new Int32Array(buffer, 0, SLOTS) };
  }
}
