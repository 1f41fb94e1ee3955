/** What the JPEG kernels and the code around them agree on. This file is both AssemblyScript and TypeScript. */

/** What paints one component's blocks: the byte offset of each field, all 32 bits. */
export enum Painter {
  quantizers = 0,
  /** The last block's DC coefficient. */
  predictor = 4,
  /** The top left sample of the batch's first block. */
  origin = 8,
  stride = 12,
  size = 16,
}

/** A block on its way from codes to samples. A batch is a row of these, in the order that they are sent. */
export enum Block {
  /** 64 × i16, by horizontal frequency and then vertical. They are zero between batches. The rest are 32 bits. */
  coefficients = 0,
  /** Tables of Steps: for the start of the block, and for the rest. */
  firstSteps = 128,
  laterSteps = 132,
  /** Huffman tables, for what no Step covers. */
  dcTable = 136,
  acTable = 140,
  painter = 144,
  /** From the Painter's origin to the block's samples. */
  offset = 148,
  /** The DC coefficient, which damage can take beyond 16 bits. */
  dc = 152,
  size = 160,
}

/**
 * All that the next STEP_BITS bits say, so that one look-up reads several codes and their values.
 * In the standard luma AC table, 00 1 is the value 1, 1100 0 is a zero and then −1, and 1010 ends the block. So the
 * bits 001 11000 101 have a Step of 8 bits, with 1 at 0 and −1 at 2, and 001 1010 xxxx has one of 7 that ends the block.
 */
export enum Step {
  /** u8 */
  bits = 0,
  /** u8: how many coefficients lie before the last value. It is NO_STEP if not even one code fits. */
  lastAt = 1,
  /** u8: the size of a Block if it ends the block, or else 0. */
  toNextBlock = 2,
  /** u8. Where there is one value it is both the first and the last, and where there is none, both are a zero. */
  firstAt = 3,
  /** i16 each */
  firstValue = 4,
  lastValue = 6,
  size = 8,
}

export const STEP_BITS = 10;
export const NO_STEP = 64;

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
