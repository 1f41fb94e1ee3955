/**
 * What the kernels read besides pixels, as the byte offset of each field. This file is both AssemblyScript and
 * TypeScript: the kernels load from these offsets, and `packRecord` fills them.
 *
 * A "pick" is a swizzle: for each byte of the result, the byte of the source that goes there, or 0x80 for a zero.
 * Some plain constants are fields too, since the compiler would build a constant vector anew in each turn of a loop.
 */

/** The bytes of a vector. */
export const VECTOR = 16;

/** One step of `unpack`: it moves one bit field of eight samples into place. */
export enum UnpackOp {
  pick = 0,
  /** 8 × u16: multipliers that lift each field to the top of its lane. */
  lift = 16,
  /** i32, like the rest. */
  sourceOffset = 32,
  targetOffset = 36,
  /** How far the field then goes down. */
  shift = 40,
  mask = 44,
  /** The first op of eight samples writes them, and later ones add their bits. */
  isFirst = 48,
  size = 64,
}

/** Where `fixedPoint` finds one component's samples. It takes three in a row. */
export enum TapRecord {
  pick = 0,
  /** 8 × u16 each: multipliers that lift a sample to the top of its lane, and the bits to keep there. */
  lift = 16,
  mask = 32,
  /** u32: the address of the row's first sample. */
  row = 48,
  /** i32: the bytes from eight samples to the next eight. */
  step = 52,
  size = 64,
}

/** The matrix of `fixedPoint`, all i16. The components are Y', Cb and Cr, or R, G and B. */
export enum FixedGains {
  first = 0,
  secondToGreen = 2,
  /** From Cb, or from B. */
  toBlue = 4,
  crToRed = 6,
  crToGreen = 8,
  /** What is added at the end. */
  redBase = 10,
  greenBase = 12,
  blueBase = 14,
  size = 16,
}

/** For `pairedChroma`. After the picks, all are 16 bits. */
export enum PairedPlan {
  lumaPick = 0,
  /** The chroma of one load: Cb, and Cr too where it lies near. */
  cbPick = 16,
  crPick = 32,
  lumaGain = 48,
  base = 50,
  /** Two each: the gains of Cb and of Cr. */
  redGains = 52,
  greenGains = 56,
  blueGains = 60,
  /** 0x8000, which makes chroma signed. */
  signBit = 64,
  /** 255. */
  opaque = 66,
  /** The bytes from eight pixels to the next eight. */
  lumaStep = 68,
  chromaStep = 70,
  size = 72,
}

/** For `shuffleRgba`: the pick of four pixels, and the bits to set in them, for an alpha that the source lacks. */
export enum ShufflePlan {
  pick = 0,
  fill = 16,
  size = 32,
}

/** Where one colour lies in a 16-bit word, all u16. The green of RGB565 is 5, 63 and 256 × 255 / 63. */
export enum WordField {
  shift = 0,
  white = 2,
  gain = 4,
  size = 6,
}

/** For `widenRgba`. */
export enum WordPlan {
  /** Puts each word's low byte first. */
  pick = 0,
  /** A WordField each. */
  red = 16,
  green = 22,
  blue = 28,
  /** u16: 0x80. */
  half = 34,
  /** u16: 0xff00. */
  highByte = 36,
  size = 38,
}

/** For `bilinearRgba`, 16 bytes each. */
export enum MosaicMasks {
  /** 255 where the row has its own colour, and 0 where it has green. */
  sites = 0,
  ones = 16,
  /** All 255. */
  opaque = 32,
  size = 48,
}

/** For `changeGamut`: f32s, each four times over. Matrices and offsets are scaled to give a table's entry. */
export enum GamutPlan {
  /** 3 × 3 cells, from samples to R'G'B'. */
  toRgb = 0,
  /** 3 × 3 cells, from linear RGB to linear sRGB. */
  toSrgb = 144,
  /** Three, added after `toRgb`. */
  offsets = 288,
  /** 2^23, and that plus the number of the tables' last entry. */
  firstEntry = 336,
  lastEntry = 352,
  size = 368,
}

/** One step of `sumTaps`: it fetches those of sixteen samples that lie within one load. */
export enum TapStep {
  pick = 0,
  /** i32: where in the line to load. */
  offset = 16,
  size = 20,
}

/** Four pixels on the floating-point path: an f32x4 for each channel. */
export enum Block {
  first = 0,
  second = 16,
  third = 32,
  alpha = 48,
  size = 64,
}
