/** What baseline and progressive scans have in common. */
import type { Pointer } from '../../decode/scratch';
import type { BlockResult } from './kernels/records';

/** One component of a scan. */
export interface ScanPart {
  /** Its blocks in each of the scan's MCUs. */
  readonly across: number;
  readonly down: number;
  /** Huffman tables. */
  readonly dc: Pointer;
  readonly ac: Pointer;
  readonly quantizers: Pointer;
  readonly samples: Pointer;
  readonly stride: number;
  /** For a progressive picture. */
  readonly coefficients: Pointer;
}

/** `limit` is the number of bits that there are. */
export interface McuReader {
  /** Why the last `read` stopped. */
  readonly result: BlockResult;
  restart(): void;
  /** Reads MCUs along a row, and gives how many were sound. */
  read(column: number, row: number, count: number, limit: number): number;
  /** Steps over an MCU, and says whether it was sound. A progressive scan cannot. */
  skip?(limit: number): boolean;
}
