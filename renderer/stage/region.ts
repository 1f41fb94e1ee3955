import type { Rect } from '../../core/formats/byte-map';
import { clamp } from '../../core/common/numbers';

/** The pixels of a picture that fall within `clip`. */
export function visibleRegion(
  matrix: DOMMatrix,
  clip: Rect,
  { width, height }: { width: number; height: number },
): Rect {
  const [a, b] = [
    { x: clip.x, y: clip.y },
    { x: clip.x + clip.width, y: clip.y + clip.height },
  ].map((corner) => matrix.inverse().transformPoint(corner));
  const x = clamp(Math.floor(Math.min(a.x, b.x)), 0, width);
  const y = clamp(Math.floor(Math.min(a.y, b.y)), 0, height);
  return {
    x,
    y,
    width: clamp(Math.ceil(Math.max(a.x, b.x)), 0, width) - x,
    height: clamp(Math.ceil(Math.max(a.y, b.y)), 0, height) - y,
  };
}
