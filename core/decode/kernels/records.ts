/**
 * What the kernels read besides pixels, as the byte offset of each field. This file is both AssemblyScript and
 * TypeScript: the kernels load from these offsets, and `packRecord` fills them.
 *
 * A "pick" is a swizzle: for each byte of the result, the byte of the source that goes there, or 0x80 for a zero.
 * Some plain constants are fields too, since the compiler would build a constant vector anew in each turn of a loop.
 */

/** The bytes of a vector. */
export const VECTOR = 16;

/** The kernels that work in 16 bits count colours in 1/32 of an output step. */
export const FRACTION_BITS = 5;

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

/** The same for `deepYcbcr` and `deepRgb`, all f32. */
export enum DeepGains {
  first = 0,
  secondToGreen = 4,
  toBlue = 8,
  crToRed = 12,
  crToGreen = 16,
  redBase = 20,
  greenBase = 24,
  blueBase = 28,
  size = 32,
}

/** All f32: slope × x up to the knee, and then gainAfter × (gainBefore × x + liftBefore) ^ power + liftAfter. */
export enum PowerCurve {
  knee = 0,
  slope = 4,
  gainBefore = 8,
  liftBefore = 12,
  power = 16,
  gainAfter = 20,
  liftAfter = 24,
  size = 28,
}

/** The loops of ycbcr.ts. Two pixels share their chroma, except in the full ones. */
export enum YcbcrLayout {
  /** YUYV and YVYU. */
  lumaFirst,
  /** UYVY and VYUY. */
  chromaFirst,
  semiPlanarBytes,
  planarBytes,
  fullBytes,
  /** With the samples at the top of their words, as in P010. In the other two they are at the bottom. */
  semiPlanarWords,
  planarWords,
  fullWords,
}

/** For those loops, all 16 bits. */
export enum YcbcrPlan {
  lumaGain = 0,
  base = 2,
  /** Two each: the gains of the chroma that is stored first, and of the other. */
  redGains = 4,
  greenGains = 8,
  blueGains = 12,
  /** What makes samples signed. */
  signBits = 16,
  /** The bits of a word that hold its sample, or the multiplier that lifts it to the top. For bytes, 0xff00. */
  fit = 18,
  size = 20,
}

/** For `shuffleRgba`: the pick of four pixels, and the bits to set in them, for an alpha that the source lacks. */
export enum ShufflePlan {
  pick = 0,
  fill = 16,
  size = 32,
}

/** For `widen565` and its kin. */
export enum WordPlan {
  /** Puts each word's low byte first. */
  pick = 0,
  /** u16 each: the multiplier that brings a field to the top of the word. */
  redLift = 16,
  greenLift = 18,
  blueLift = 20,
  alphaLift = 22,
  size = 24,
}

/** For `narrowRgba`: the pick of two pixels' words, the bits of their samples, and the bits to set for alpha. */
export enum NarrowPlan {
  pick = 0,
  mask = 16,
  fill = 32,
  size = 48,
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

/** A chroma's 256 pixels in its table, and a cache line more, or one luma of every chroma would share a few cache sets. */
export const CHROMA_BYTES = 4 * 256 + 64;

/** For `tableAddresses`. */
export enum LookUpPlan {
  /** Eight samples each: luma and Cb to the low bytes of the lanes, and Cr to the high ones. */
  lumaPick = 0,
  cbPick = 16,
  crPick = 32,
  /** i32 each: the bytes from eight pixels to the next eight. */
  lumaStep = 48,
  chromaStep = 52,
  size = 56,
}

/** One step of `sumTaps`: it makes as many outputs as have all their taps within one load. */
export enum TapStep {
  /** The two taps of each output, side by side. */
  pick = 0,
  /** i32 each: where in the line to load, and where in the row of outputs to store. */
  sourceOffset = 16,
  targetOffset = 20,
  size = 24,
}

/** Four pixels on the floating-point path: an f32x4 for each channel. */
export enum Block {
  first = 0,
  second = 16,
  third = 32,
  alpha = 48,
  size = 64,
}
