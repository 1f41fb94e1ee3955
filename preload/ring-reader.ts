import { closeSync, openSync, readSync } from 'node:fs';
import { isStillStored, MAPPED_BYTES, STAMP_BYTES, TABLE_BYTES, type RingName, type Ticket } from '../core/bridge/ring';

/** The reading end of one workspace's rings. */
export class RingReader {
  private files?: Record<RingName, number>;
  private readonly stamp = new Int32Array(1);
  private unmap?: () => void;

  constructor(paths: Record<RingName, string>) {
    this.files = { frames: openSync(paths.frames, 'r+'), pictures: openSync(paths.pictures, 'r') };
  }

  /** False if the record has been written over. */
  read(ticket: Ticket, buffer: ArrayBufferLike): boolean {
    const { ring, slot, offset, length } = ticket;
    if (!this.files) return false;
    const file = ring === 'frames' ? this.files.frames : this.files.pictures;
    const target = new Uint8Array(buffer, 0, length);
    const got = length === 0 ? 0 : readSync(file, target, 0, length, offset);
    readSync(file, this.stamp, 0, STAMP_BYTES, STAMP_BYTES * slot);
    return got === length && isStillStored(ticket, this.stamp[0]);
  }

  /** Shows the ring of frames in the buffer. The page may change the table, but no frame. */
  async map(buffer: SharedArrayBuffer): Promise<boolean> {
    const { overlay, removeOverlay } = await import('../native/ffi/overlay');
    if (!this.files || this.unmap || buffer.byteLength !== MAPPED_BYTES) return false;
    overlay(new Uint8Array(buffer, 0, TABLE_BYTES), this.files.frames, 'write');
    this.unmap = () => removeOverlay(new Uint8Array(buffer));
    overlay(new Uint8Array(buffer, TABLE_BYTES), this.files.frames, 'read');
    return true;
  }

  close(): void {
    this.unmap?.();
    this.unmap = undefined;
    for (const file of Object.values(this.files ?? {})) closeSync(file);
    this.files = undefined;
  }
}
