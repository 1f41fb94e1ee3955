/** The range of a stretch on video. It holds still, and moves only when the scene has left it for a while. */
import { roundedWithin } from '../common/digits';
import type { SampleRange } from '../model/reading';

/** Ends that are this near, as a share of the held span, are left where they are. */
const SLACK = 0.2;
const PACE = 0.3;
/** A scene this many times wider or narrower is another scene. */
const OTHER_SCALE = 4;

const spanOf = ([low, high]: SampleRange): number => high - low;

/** Whether a picture with the range `seen` would be unreadable under `held`. */
export function isLost(held: SampleRange, seen: SampleRange): boolean {
  const scale = spanOf(seen) / spanOf(held);
  return seen[0] >= held[1] || seen[1] <= held[0] || scale > OTHER_SCALE || scale < 1 / OTHER_SCALE;
}

/** One odd frame, as when a thermal camera's shutter closes, moves nothing: the look `before` must agree. */
export function followed(held: SampleRange, seen: SampleRange, before: SampleRange): SampleRange {
  if (isLost(held, seen) && isLost(held, before)) return seen;
  const [low, high] = held.map((end, index) => {
    const now = seen[index] - end;
    const earlier = before[index] - end;
    const agreed = now * earlier > 0 ? Math.sign(now) * Math.min(Math.abs(now), Math.abs(earlier)) : 0;
    if (Math.abs(agreed) <= SLACK * spanOf(held)) return end;
    const isWhole = [...held, ...seen].every(Number.isInteger);
    return isWhole ? end + Math.round(PACE * agreed) : roundedWithin(end + PACE * agreed, spanOf(held));
  });
  return low < high ? [low, high] : seen;
}
