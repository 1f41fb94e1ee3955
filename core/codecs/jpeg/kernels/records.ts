/** What the JPEG kernels and the code around them agree on. This file is both AssemblyScript and TypeScript. */

/** What decodes one component's blocks: the byte offset of each field, all 32 bits. */
export enum Coder {
  dcTable = 0,
  acTable = 4,
  quantizers = 8,
  /** The last block's DC coefficient. */
  predictor = 12,
  size = 16,
}

/** Where a block is put together. */
export enum WorkArea {
  /** 64 × i16, zero between blocks. */
  coefficients = 0,
  /** The byte offset of each coefficient, in zigzag order. 16 more catch a run that passes the last. */
  places = 128,
  size = 208,
}

/** What `unstuff` leaves above the bits, both u32. */
export enum Unstuffed {
  bytesTaken = 0,
  bytesKept = 4,
}

export enum BlockResult {
  ok = 0,
  badCode = 1,
  outOfData = 2,
}

/**
 * A Huffman table is two lists of u16 entries, indexed by the next bits: one for codes of up to SHORT_BITS, then one
 * for all. An entry is (code length + value length) << 8 | symbol, or 0 where there is no such code.
 * The standard luma AC code 11011 has the symbol 0x12, "skip 1, then a value of 2 bits", so its entries are 0x0712.
 */
export const SHORT_BITS = 10;
export const LONGEST_CODE = 16;
