/** The writing end of a ring. */
import type { RingName, Ticket } from '../../../core/bridge/ring';
import { FileRing } from './file-ring';
import { MemoryRing } from './memory-ring';

export interface Ring {
  /** Each record is its parts, back to back. Those of one call never write over each other. */
  write(records: readonly (readonly Uint8Array[])[]): Ticket[];
  /** For a page that cannot read the file. Undefined if the record is gone. */
  read(ticket: Ticket): Uint8Array | undefined;
  /** Memory for the next record, which `write` then need not copy. It lasts until the next call. */
  room?(length: number): Uint8Array | undefined;
}

export const ringOn = (name: RingName, fd: number | undefined): Ring =>
  fd === undefined ? new MemoryRing(name) : new FileRing(name, fd);
