/** Shared memory for frames, reused so that steady streaming allocates none. */

/** The memory of one frame or picture: a shared buffer of its own, or a record that is pinned in the ring. */
export class Lease {
  buffer?: SharedArrayBuffer;
  /** The number by which the preload knows the buffer. */
  loan?: number;
  /** Called once, when the last hold has gone. */
  onFree?: () => void;
  readonly holders = new Set<Hold<Backed>>();

  /** Keeps the larger buffer that a worker had to make, for the next time. */
  adopt({ buffer }: Uint8Array): void {
    const hasGrown = buffer.byteLength > (this.buffer?.byteLength ?? 0);
    if (hasGrown && !(buffer instanceof ArrayBuffer)) this.buffer = buffer;
  }

  letGo(holder: Hold<Backed>): void {
    this.holders.delete(holder);
    if (this.holders.size > 0) return;
    this.onFree?.();
    this.onFree = undefined;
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
    for (const lease of this.value.leases) lease.letGo(this);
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

  /** Lends a free buffer for the work. To keep it longer, the work makes a `Hold` of its own. */
  lend<T>(work: (lease: Lease) => Promise<T>): Promise<T> {
    const lease = this.leases.find(({ holders }) => holders.size === 0) ?? this.grow();
    return whileHeld({ leases: [lease] }, () => work(lease));
  }

  empty(): void {
    this.leases.length = 0;
  }

  private grow(): Lease {
    const lease = new Lease();
    this.leases.push(lease);
    return lease;
  }
}
