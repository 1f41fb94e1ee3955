/** How far a guess can be trusted. `npm run bench confidence` counts how often each level is right. */
import { sum, times } from '../common/numbers';
import { rasterOf } from '../decode/raster';
import { sampleReader } from '../decode/samples';
import type { Reading } from '../model/reading';
import { bytesFor } from './frame-sizes';
import { rowUnlikeness, scatter } from './strides';

export const CONFIDENCES = ['likely', 'possible', 'unlikely'] as const;
export type Confidence = (typeof CONFIDENCES)[number];

interface Weighed {
  readonly reading: Reading;
  readonly weight: number;
}

/** Noise, text and compressed data are near 1, and the noisiest pictures near 0.7. Some guess wins even there. */
const NO_ROWS = 0.85;
/** Rows repeat this exactly only in drawn pictures, whose weights mislead. */
const DRAWN = 0.06;
const CLEAR_LEAD = 2.5;
const CLEAR_LEAD_IF_DRAWN = 10;
const PLACES = 200;
/** How far both Cb and Cr must be from neutral, on average and as a share of their range. */
const STRONG_CAST = 0.12;

/** Brightness that is read as Cb and Cr makes a picture green or magenta all over. */
function hasStrongCast(data: Uint8Array, reading: Reading): boolean {
  const raster = rasterOf({ data, planeSizes: [], reading });
  if (raster.format.model !== 'ycbcr') return false;
  const read = sampleReader(raster);
  const [cb, cr] = raster.colors.slice(1).map((color) => {
    const neutral = 2 ** (color.bits - 1);
    const levels = times(PLACES, (place) => {
      const x = Math.floor(scatter(place) * reading.width);
      const y = Math.floor((place / PLACES) * reading.height);
      return read(color, x, y) ?? neutral;
    });
    return (sum(levels) / PLACES - neutral) / (2 * neutral);
  });
  return Math.max(cb, cr) < -STRONG_CAST || Math.min(cb, cr) > STRONG_CAST;
}

/** `ranked` is best first. `data` is the file's start, and `size` its whole length. */
export function withConfidence<T extends Weighed>(
  ranked: readonly T[],
  data: Uint8Array,
  size: number,
): (T & { confidence: Confidence })[] {
  const contenders = ranked.filter(({ reading }, place) => place === 0 || !hasStrongCast(data, reading));

  function confidenceOf(candidate: T): Confidence {
    const { reading, weight } = candidate;
    const unlikeness = rowUnlikeness(data, reading.strides?.[0] ?? 0);
    if (unlikeness > NO_ROWS || !contenders.includes(candidate)) return 'unlikely';
    const rivals = contenders.filter((other) => other !== candidate);
    const lead = weight - Math.max(...rivals.map((other) => other.weight));
    const clearLead = unlikeness < DRAWN ? CLEAR_LEAD_IF_DRAWN : CLEAR_LEAD;
    if (lead <= -clearLead) return 'unlikely';
    const fillsFile = size % (bytesFor(reading) ?? NaN) === 0;
    return lead >= clearLead && fillsFile ? 'likely' : 'possible';
  }

  return ranked.map((candidate) => ({ ...candidate, confidence: confidenceOf(candidate) }));
}

/** What to tell the user where no guess is likely. */
export function doubtOf(guesses: readonly { readonly confidence: Confidence }[]): string | undefined {
  const has = (level: Confidence): boolean => guesses.some(({ confidence }) => confidence === level);
  if (has('likely')) return undefined;
  if (has('possible')) return 'The bytes do not settle it, so judge the possible readings by eye.';
  return 'No reading is convincing. The file may be blank, tiled, compressed, or not a picture.';
}
