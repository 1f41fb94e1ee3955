import type { Rect } from '../../core/formats/byte-map';

export type Direction = readonly [across: number, down: number];

/** A step to the side counts as this many ahead. */
const ASIDE_WEIGHT = 2;

/** The nearest box that lies wholly beyond one side of another. */
export function neighbourOf<Box extends Rect>(
  from: Rect,
  boxes: readonly Box[],
  [across, down]: Direction,
): Box | undefined {
  const scored = boxes.flatMap((box) => {
    const offsetX = box.x + box.width / 2 - (from.x + from.width / 2);
    const offsetY = box.y + box.height / 2 - (from.y + from.height / 2);
    const ahead = across
      ? across * offsetX - (box.width + from.width) / 2
      : down * offsetY - (box.height + from.height) / 2;
    const aside = Math.abs(across ? offsetY : offsetX);
    return ahead >= 0 ? [{ box, distance: ahead + ASIDE_WEIGHT * aside }] : [];
  });
  return scored.sort((a, b) => a.distance - b.distance).at(0)?.box;
}
