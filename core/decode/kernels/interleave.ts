/** Shuffles that are one instruction each. */

/** @inline */
export function lowBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

/** @inline */
export function highBytes(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** @inline */
export function lowWords(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

/** @inline */
export function highWords(a: v128, b: v128): v128 {
  return v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

/** Eight pixels, from their first two bytes and their last two. */
/** @inline */
export function storePairs(out: usize, redGreen: v128, blueAlpha: v128): void {
  v128.store(out, lowWords(redGreen, blueAlpha));
  v128.store(out, highWords(redGreen, blueAlpha), 16);
}

/** Sixteen pixels, from a vector of bytes for each channel. */
/** @inline */
export function storePixels(out: usize, red: v128, green: v128, blue: v128, alpha: v128): void {
  storePairs(out, lowBytes(red, green), lowBytes(blue, alpha));
  const redGreen = highBytes(red, green);
  const blueAlpha = highBytes(blue, alpha);
  v128.store(out, lowWords(redGreen, blueAlpha), 32);
  v128.store(out, highWords(redGreen, blueAlpha), 48);
}
