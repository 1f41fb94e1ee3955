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
const FLATNESS_LIMITS = [0.02, 0.045, 0.1, 0.2, 0.4];
const FEWEST_PIXELS = 4;
/** A parallelogram's area is 12 √det of its covariance. Holes and arms make it less. */
const LEAST_SOLIDITY = 0.72;
const MOST_ELONGATION = 3.5;
const RIM = 1.5;
const NEVER = 255;

/** For each 2 × 2 pixels, the first limit under which they are flat. The overview's border is never flat. */
function flatnessOf({ width, height, planes: [red, green, blue] }: Overview): Uint8Array {
  const ranks = new Uint8Array(width * height).fill(NEVER);
  const change = (plane: Float32Array, at: number): number =>
    Math.abs(plane[at] - plane[at + width + 1]) + Math.abs(plane[at + 1] - plane[at + width]);
  for (let y = 1; y < height - 1; y++) {
    for (let at = y * width + 1; at < (y + 1) * width - 1; at++) {
      const edge = change(red, at) + change(green, at) + change(blue, at);
      let rank = 0;
      while (rank < FLATNESS_LIMITS.length && edge >= FLATNESS_LIMITS[rank]) rank++;
      ranks[at] = rank;
    }
  }
  return ranks;
}

/** Lists in `pixels` the area around `start`, and counts it. Each pixel's rank is raised, so it is met once a pass. */
function flood(ranks: Uint8Array, width: number, start: number, pixels: Int32Array): number {
  const rank = ranks[start]++;
  const steps = [-1, 1, -width, width];
  let count = 1;
  pixels[0] = start;
  for (let next = 0; next < count; next++) {
    for (let way = 0; way < 4; way++) {
      const at = pixels[next] + steps[way];
      if (ranks[at] !== rank) continue;
      ranks[at]++;
      pixels[count++] = at;
    }
  }
  return count;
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
  const { width, height } = overview;
  const ranks = flatnessOf(overview);
  const pixels = new Int32Array(ranks.length);
  const mostPixels = (width * height) / 16;
  // By the pixel at their centre, so that one which grows from pass to pass is kept once.
  const blobs = new Map<number, Blob>();
  for (const rank of FLATNESS_LIMITS.keys()) {
    for (let start = ranks.indexOf(rank); start >= 0; start = ranks.indexOf(rank, start)) {
      const count = flood(ranks, width, start, pixels);
      const blob = count >= FEWEST_PIXELS && count <= mostPixels ? blobOf(pixels, count, width) : undefined;
      if (blob) blobs.set(Math.round(blob.y) * width + Math.round(blob.x), blob);
    }
  }
  return [...blobs.values()];
}
