/** Where a channel really saturates. Many stop short of the format's maximum: at 4092 of 4095, say. */
import { sum } from '../common/numbers';
import { usedValues } from '../common/counts';
import { percentile, type Histogram } from './histogram';

export interface Clipping {
  /** The lowest value that counts as clipped. */
  readonly level: number;
  /** Of the samples, those at or above it. */
  readonly share: number;
}

/** A few hot pixels may lie above the level. */
const STRAY_SHARE = 0.001;
/** A pile has this many times the samples of the values beside it. */
const PILE_RATIO = 8;
const LEAST_PILE = 16;
const NEIGHBOURS = 12;
/** A test pattern has fewer values than this, or has this share of its samples in other piles. */
const LEAST_SCENE_VALUES = 32;
const PATTERN_SHARE = 0.4;
/** As shares of white: a pile above the first is saturation, and one above the second if the scene runs up to it. */
const NEARLY_WHITE = 0.98;
const BRIGHT = 0.8;
const RUN_UP = 0.08;

/** `heights` has the count of each value in use. */
function isPattern(heights: readonly number[]): boolean {
  const piles = heights.filter(
    (height, at) => height > PILE_RATIO * Math.max(heights[at - 1] ?? 0, heights[at + 1] ?? 0),
  );
  return heights.length < LEAST_SCENE_VALUES || sum(piles) > PATTERN_SHARE * sum(heights);
}

function pileBelowWhite(histogram: Histogram, white: number): number | undefined {
  const { counts } = histogram;
  const level = percentile(histogram, 1 - STRAY_SHARE);
  if (level >= white || level < BRIGHT * white || counts[level] < LEAST_PILE) return undefined;
  const below = usedValues(counts).filter((value) => value < level);
  const heights = below.map((value) => counts[value]);
  if (isPattern(heights) || counts[level] < (PILE_RATIO * sum(heights.slice(-NEIGHBOURS))) / NEIGHBOURS)
    return undefined;
  const runsUp = level - below[below.length - NEIGHBOURS] <= RUN_UP * white;
  return runsUp || level >= NEARLY_WHITE * white ? level : undefined;
}

/** A channel with no white, like chroma, clips only at its highest possible value. */
export function clippingOf(histogram: Histogram): Clipping {
  const { counts, white, exact } = histogram;
  if (exact) return { level: counts.length - 1, share: exact.atTop };
  const level = white === undefined ? counts.length - 1 : (pileBelowWhite(histogram, white) ?? white);
  const from = (first: number): number => counts.subarray(first).reduce((total, times) => total + times, 0);
  return { level, share: from(level) / Math.max(1, from(0)) };
}
