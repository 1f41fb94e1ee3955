/** Tells a trailer after a dump's last whole frame from the start of a frame that was cut short. */
import { joinBytes } from '../common/numbers';
import { meanDifference } from '../guess/strides';
import type { Peek } from './containers';

const LONGEST_TRAILER = 2 ** 16;
/** Of a frame. */
const LARGEST_SHARE = 1 / 4;
/** Bytes are unlike if they differ so many times more than a frame's own rows do, and by the margin besides. */
const UNLIKE = { times: 2, margin: 12 };

/** `end` is that of the last whole frame, which takes `step` bytes, and `rest` bytes follow it. */
export function isTrailer(peek: Peek, end: number, rest: number, step: number, stride: number): boolean {
  // A mosaic's rows are alike only in pairs.
  const lag = 2 * stride;
  if (rest > Math.min(LONGEST_TRAILER, LARGEST_SHARE * step) || rest + lag > step) return false;
  const before = peek(end - step, rest + lag);
  const after = peek(end, rest);
  if (after.length < rest) return false;
  const most = UNLIKE.times * meanDifference(before, 0, lag, rest) + UNLIKE.margin;
  if (meanDifference(joinBytes([after, before]), 0, rest, rest) < most) return false;
  // The scene may have changed, so rows that resemble each other are still a frame's.
  const isFiller = after.every((byte) => byte === after[0]);
  return isFiller || rest < lag + stride || meanDifference(after, 0, lag, rest - lag) >= most;
}
