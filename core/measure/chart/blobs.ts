/** Flat, compact areas of an overview: what may be patches. */
import type { Point } from '../sheet';
import type { Overview } from './overview';

export interface Blob extends Point {
  /** Of a square of its area, with the rim that its edges took from it. */
  readonly side: number;
  /** Its pixels' variances and covariance, which tell how it is foreshortened. */
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
}

/** No one limit to what counts as flat suits both dark and bright patches, or both clean and noisy pictures. */
const FLATNESS_LIMITS = [0.01, 0.022, 0.048, 0.1, 0.2, 0.4, 0.8];
/** The last limit serves only to tell how steep a rim is. */
const PASSES = FLATNESS_LIMITS.length - 1;
const FEWEST_PIXELS = 4;
/** Noise makes smaller areas than this by the thousand, but gives them no steep rim. */
const SURE_PIXELS = 40;
/** A parallelogram's area is 12 √det of its covariance. Holes and arms make it less. */
const LEAST_SOLIDITY = 0.72;
const MOST_ELONGATION = 3.5;
const RIM = 1.5;
/** Of the overview. */
const LARGEST_SHARE = 1 / 16;
const NEVER = 255;
const VAST = 254;

/** The rank of an edge, by its strength in thousandths. */
const STEPS = 1000;
const RANKS = new Uint8Array(STEPS + 1).map(
  (_, step) => FLATNESS_LIMITS.filter((limit) => step >= limit * STEPS).length,
);

/** For each 2 × 2 pixels, the first limit under which they are flat. The overview's border is never flat. */
function flatnessOf({ width, height, planes: [red, green, blue] }: Overview): Uint8Array {
  const ranks = new Uint8Array(width * height).fill(NEVER);
  const change = (plane: Float32Array, at: number): number =>
    Math.abs(plane[at] - plane[at + width + 1]) + Math.abs(plane[at + 1] - plane[at + width]);
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * width + 1; at < (y + 1) * width - 1; at++) {
      const edge = change(red, at) + change(green, at) + change(blue, at);
      ranks[at] = RANKS[Math.min(STEPS, edge * STEPS) | 0];
    }
  }
  return ranks;
}

/**
 * Lists in `pixels` the area around `start`, and counts it. Each pixel's rank is raised, so it is met once a pass.
 * An area that is too large, or joins one that was, is not walked again. It counts as 0, as does a speck of noise.
 */
function flood(ranks: Uint8Array, width: number, start: number, pixels: Int32Array): number {
  const rank = ranks[start]++;
  let count = 1;
  let steep = 0;
  let isVast = false;
  pixels[0] = start;
  for (let next = 0; next < count; next++) {
    for (let way = 0; way < 4; way++) {
      const at = pixels[next] + (way & 2 ? width : 1) * (way & 1 ? 1 : -1);
      if (ranks[at] === rank) {
        ranks[at]++;
        pixels[count++] = at;
      } else if (ranks[at] === VAST) {
        isVast = true;
      } else if (ranks[at] > rank + 1) {
        steep++;
      }
    }
  }
  if (!isVast && count <= LARGEST_SHARE * ranks.length) {
    const isRimmed = steep * steep >= 4 * count;
    return count >= SURE_PIXELS || isRimmed ? count : 0;
  }
  for (let index = 0; index < count; index++) ranks[pixels[index]] = VAST;
  return 0;
}

function blobOf(pixels: Int32Array, count: number, width: number): Blob | undefined {
  const sums = { x: 0, y: 0, xx: 0, xy: 0, yy: 0 };
  for (let index = 0; index < count; index++) {
    const y = Math.floor(pixels[index] / width);
    const x = pixels[index] - y * width;
    sums.x += x;
    sums.y += y;
    sums.xx += x * x;
    sums.xy += x * y;
    sums.yy += y * y;
  }
  const x = sums.x / count;
  const y = sums.y / count;
  // A pixel's own width adds a twelfth.
  const xx = sums.xx / count - x * x + 1 / 12;
  const yy = sums.yy / count - y * y + 1 / 12;
  const xy = sums.xy / count - x * y;
  const root = Math.sqrt(xx * yy - xy * xy);
  const isStubby = (xx + yy) / root < MOST_ELONGATION + 1 / MOST_ELONGATION;
  if (!isStubby || count < LEAST_SOLIDITY * 12 * root) return undefined;
  // A rank stands for the corner between its four pixels.
  return { x: x + 1, y: y + 1, side: Math.sqrt(count) + RIM, xx, xy, yy };
}

export function blobsIn(overview: Overview): Blob[] {
  const { width } = overview;
  const ranks = flatnessOf(overview);
  const pixels = new Int32Array(ranks.length);
  // By the pixel at their centre, so that one which grows from pass to pass is kept once.
  const blobs = new Map<number, Blob>();
  for (let rank = 0; rank < PASSES; rank++) {
    for (let start = 0; start < ranks.length; start++) {
      if (ranks[start] !== rank) continue;
      const count = flood(ranks, width, start, pixels);
      const blob = count >= FEWEST_PIXELS ? blobOf(pixels, count, width) : undefined;
      if (blob) blobs.set(Math.round(blob.y) * width + Math.round(blob.x), blob);
    }
  }
  return [...blobs.values()];
}
