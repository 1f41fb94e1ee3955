/** A planar YUV frame that is cut short has no whole chroma to be known by, so its luma passes for a grey picture. */
import type { Candidate } from './score/candidates';
import { meanDifference } from './strides';

const FEWEST_BYTES = 16;
const MOST_BYTES = 2 ** 14;
/** Between neighbouring samples. Text has about 30, and compressed data 85. */
const MOST_ROUGHNESS = 16;

/** Whether one grey frame is followed by more luma or by chroma, and not by filler or metadata. */
export function mayBeCutShort({ kind: { format }, shape }: Candidate, data: Uint8Array): boolean {
  const [plane] = format.planes;
  if (format.model !== 'grey' || plane.bytes !== plane.across || shape.frames > 1) return false;
  const start = shape.skip + shape.bytes;
  const rest = data.subarray(start, start + MOST_BYTES);
  const isBlank = rest.every((byte) => byte === 0) || rest.every((byte) => byte === 255);
  if (rest.length < FEWEST_BYTES || isBlank) return false;
  // U and V may take turns.
  return meanDifference(rest, 0, 2, rest.length - 2) < MOST_ROUGHNESS;
}
