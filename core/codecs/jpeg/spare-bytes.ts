/** Tells an encoder's harmless filler before a marker from picture data that is left over after corruption. */

export interface Leftover {
  /** The whole bytes after the last block, without their stuffing. */
  readonly bytes: Uint8Array;
  /** The last block's final byte is filled up with equal bits, as an encoder leaves it. */
  readonly isPadded: boolean;
  /** Whether the rest decodes as whole MCUs, right up to the marker. */
  decodesOn(): boolean;
}

/** Encoders that align their output leave no more than this. */
export const USUAL_SPARE_BYTES = 24;

/**
 * Huffman codes fall back into step soon after damage, so a corrupt interval ends early at the edge of some MCU, in the
 * middle of a byte, with real MCUs still to come. Filler can show any one sign of that by chance, so it takes two.
 */
export function isPictureData({ bytes, isPadded, decodesOn }: Leftover): boolean {
  if (bytes.every((byte) => byte === 0)) return false;
  const isLong = bytes.length > USUAL_SPARE_BYTES;
  if (isLong && !isPadded) return true;
  return (isLong || !isPadded) && decodesOn();
}

const FILLERS_PER_CHANCE = 8;

/** Where long filler follows interval after interval, a few of them look like picture data by chance. */
export function isChance(suspects: number, fillerLengths: readonly number[]): boolean {
  const longFillers = fillerLengths.filter((length) => length > USUAL_SPARE_BYTES).length;
  return suspects * FILLERS_PER_CHANCE <= longFillers;
}
