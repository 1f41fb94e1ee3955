/** TIFF's predictors, which store each sample as its difference from the pixel before. */
import { copyRun, wordsIn } from '../words';

/** In place, on little-endian words. */
export function undoDifferences(data: Uint8Array, rowSamples: number, channels: number, wordBytes: number): void {
  const rowBytes = rowSamples * wordBytes;
  for (let start = 0; start + rowBytes <= data.length; start += rowBytes) {
    if (wordBytes === 8) {
      const row = new BigUint64Array(data.buffer, data.byteOffset + start, rowSamples);
      for (let at = channels; at < rowSamples; at++) row[at] += row[at - channels];
    } else {
      const row = wordsIn(data.subarray(start, start + rowBytes), wordBytes);
      for (let at = channels; at < rowSamples; at++) row[at] += row[at - channels];
    }
  }
}

/** In place. Sums of samples that are narrower than their words wrap at the samples' own depth. */
export function wrapSums(data: Uint8Array, bits: number, wordBytes: number): void {
  if (bits === 8 * wordBytes) return;
  const words = wordsIn(data, wordBytes);
  const mask = 2 ** bits - 1;
  for (let at = 0; at < words.length; at++) words[at] &= mask;
}

/** Adobe's predictor for floats: a row holds every sample's top byte, then the next, all as differences. */
export function undoFloatDifferences(
  stored: Uint8Array,
  rowSamples: number,
  channels: number,
  wordBytes: number,
): Uint8Array {
  const rowBytes = rowSamples * wordBytes;
  const bytes = new Uint8Array(stored.subarray(0, stored.length - (stored.length % rowBytes)));
  undoDifferences(bytes, rowBytes, channels, 1);
  const data = new Uint8Array(bytes.length);
  for (let start = 0; start < data.length; start += rowBytes) {
    for (let byte = 0; byte < wordBytes; byte++) {
      const from = { data: bytes, first: start + byte * rowSamples, step: 1 };
      copyRun(from, { data, first: start + wordBytes - 1 - byte, step: wordBytes }, rowSamples, 1);
    }
  }
  return data;
}
