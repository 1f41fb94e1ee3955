/** The parts of an archive's contents that can be read again without unpacking it from its start. */
import { closeSync, readSync } from 'node:fs';
import { withFile } from '../file-errors';
import { namelessFile, roomIn, scratchFolder, writeAt } from '../scratch';

export const BLOCK_BYTES = 2 ** 20;
/** Headers and indexes lie at a file's ends, and readers return to them. */
const FIRST_BLOCKS = 8;
const LAST_BLOCKS = 8;
/** A 4K frame of YUYV, and the one before it. */
const RECENT_BLOCKS = 34;
export const KEPT_IN_MEMORY = (FIRST_BLOCKS + RECENT_BLOCKS) * BLOCK_BYTES;

/** The blocks from the first on, for as long as there is room. */
export class DiskCopy {
  readonly folder = scratchFolder();
  blocks = 0;
  private readonly room: number;
  private readonly fd: number;

  constructor(room?: number) {
    this.room = room ?? roomIn(this.folder);
    this.fd = namelessFile(this.folder);
  }

  offer(index: number, block: Uint8Array): void {
    if (index !== this.blocks || (index + 1) * BLOCK_BYTES > this.room) return;
    withFile(`${this.folder} (TMPDIR)`, 'write', () => writeAt(this.fd, block, index * BLOCK_BYTES));
    this.blocks++;
  }

  readInto(target: Uint8Array, offset: number): void {
    const got = withFile(this.folder, 'read', () => readSync(this.fd, target, 0, target.length, offset));
    // Zeros at the end were never written.
    target.fill(0, got);
  }

  close(): void {
    closeSync(this.fd);
  }
}

/** The first blocks, the last, and those that were unpacked lately. */
export class MemoryCopy {
  private readonly ends = new Map<number, Uint8Array>();
  /** Oldest first. */
  private readonly recent = new Map<number, Uint8Array>();

  get(index: number): Uint8Array | undefined {
    return this.ends.get(index) ?? this.recent.get(index);
  }

  /** Memory for a block that is about to be unpacked. */
  placeFor(index: number): Uint8Array {
    const block = this.get(index) ?? this.spareBlock();
    if (this.ends.has(index)) return block;
    this.recent.delete(index);
    (index < FIRST_BLOCKS ? this.ends : this.recent).set(index, block);
    return block;
  }

  /** `index` is the last block of all. */
  noteEnd(index: number): void {
    for (const [other, block] of this.recent) {
      if (other <= index - LAST_BLOCKS) continue;
      this.recent.delete(other);
      this.ends.set(other, block);
    }
  }

  private spareBlock(): Uint8Array {
    if (this.recent.size < RECENT_BLOCKS) return Buffer.allocUnsafeSlow(BLOCK_BYTES);
    const [[oldest, block]] = this.recent;
    this.recent.delete(oldest);
    return block;
  }
}
