/**
 * A ring carries frames from the main process to the page. Its file starts with a table of 32-bit stamps, one for each
 * slot. A slot holds its record's stamp while the record is whole, the negative of that while the page has pinned it,
 * and 0 once it may be written over.
 */
export type RingName = 'frames' | 'pictures';

export const SLOTS = 1024;
export const STAMP_BYTES = 4;
/** The table is mapped apart from the records, so it takes a whole page of the largest size that Linux uses. */
export const TABLE_BYTES = 2 ** 16;
/** So much of the file is mapped into each process. It costs addresses, not memory. */
export const MAPPED_BYTES = 2 ** 30;

/** With less than this free in /dev/shm, as in a container, rings go in the temporary folder. */
export const ROOMY_BYTES = 2 ** 29;

export interface Ticket {
  readonly ring: RingName;
  readonly slot: number;
  readonly stamp: number;
  readonly offset: number;
  readonly length: number;
  /** The writer can see a pin, so the page may use the record where it lies. */
  readonly isPinnable: boolean;
}

/** Whether a slot's entry in the table still stands for the ticket's record, pinned or not. */
export const isStillStored = ({ stamp }: Ticket, entry: number): boolean => Math.abs(entry) === stamp;

const WASM_PAGE = 2 ** 16;

/** Whole pages that no allocator hands out again, which only a WebAssembly.Memory promises. */
export function pagesForRing(shared: boolean): ArrayBufferLike {
  const pages = MAPPED_BYTES / WASM_PAGE;
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared }).buffer;
}
