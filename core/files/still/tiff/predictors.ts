/** TIFF's predictors, which store each sample as its difference from an earlier pixel. */
import { copyRun, unpackRows, wordsIn } from '../words';
import type { Page } from './page';

/** By the tag's value. DNG adds those that look 2 or 4 pixels back, where a mosaic has the same colour. */
const PREDICTORS: Readonly<Partial<Record<number, { isForFloats: boolean; pixelsBack: number }>>> = {
  2: { isForFloats: false, pixelsBack: 1 },
  3: { isForFloats: true, pixelsBack: 1 },
  34892: { isForFloats: false, pixelsBack: 2 },
  34893: { isForFloats: false, pixelsBack: 4 },
  34894: { isForFloats: true, pixelsBack: 2 },
  34895: { isForFloats: true, pixelsBack: 4 },
};

/** In place, on little-endian words. `back` counts samples. */
function undoDifferences(data: Uint8Array, rowSamples: number, back: number, wordBytes: number): void {
  const rowBytes = rowSamples * wordBytes;
  for (let start = 0; start + rowBytes <= data.length; start += rowBytes) {
    if (wordBytes === 8) {
      const row = new BigUint64Array(data.buffer, data.byteOffset + start, rowSamples);
      for (let at = back; at < rowSamples; at++) row[at] += row[at - back];
    } else {
      const row = wordsIn(data.subarray(start, start + rowBytes), wordBytes);
      for (let at = back; at < rowSamples; at++) row[at] += row[at - back];
    }
  }
}

/** In place. Sums of samples that are narrower than their words wrap at the samples' own depth. */
function wrapSums(data: Uint8Array, bits: number, wordBytes: number): void {
  if (bits === 8 * wordBytes) return;
  const words = wordsIn(data, wordBytes);
  const mask = 2 ** bits - 1;
  for (let at = 0; at < words.length; at++) words[at] &= mask;
}

/** Adobe's predictor for floats: a row holds every sample's top byte, then the next, all as differences. */
function undoFloatDifferences(stored: Uint8Array, rowSamples: number, back: number, sampleBytes: number): Uint8Array {
  const rowBytes = rowSamples * sampleBytes;
  const bytes = new Uint8Array(stored.subarray(0, stored.length - (stored.length % rowBytes)));
  undoDifferences(bytes, rowBytes, back, 1);
  const data = new Uint8Array(bytes.length);
  for (let start = 0; start < data.length; start += rowBytes) {
    for (let byte = 0; byte < sampleBytes; byte++) {
      const from = { data: bytes, first: start + byte * rowSamples, step: 1 };
      copyRun(from, { data, first: start + sampleBytes - 1 - byte, step: sampleBytes }, rowSamples, 1);
    }
  }
  return data;
}

export function canUndoPredictor({ predictor, bits }: Page): boolean {
  const known = PREDICTORS[predictor];
  return known !== undefined && (!known.isForFloats || bits % 8 === 0);
}

/** The whole rows of a block, up to `rows`, in little-endian words. */
export function unpredictedSamples(page: Page, stored: Uint8Array, rows: number): Uint8Array {
  const { bits, wordBytes, blockChannels } = page;
  const count = page.blockWidth * blockChannels;
  const predictor = PREDICTORS[page.predictor];
  const back = (predictor?.pixelsBack ?? 0) * blockChannels;
  if (predictor?.isForFloats)
    return unpackRows(undoFloatDifferences(stored, count, back, bits / 8), { bits, count, isBigEndian: false }, rows);
  const samples = unpackRows(stored, { bits, count, isBigEndian: !page.directory.tiff.isLittleEndian }, rows);
  if (!predictor) return samples;
  undoDifferences(samples, count, back, wordBytes);
  wrapSums(samples, bits, wordBytes);
  return samples;
}
