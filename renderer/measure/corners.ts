import { clamp } from '../../core/common/numbers';
import type { Size } from '../stage/tiles';
import type { Corners } from '../workspace/measuring.svelte';
import type { View } from '../workspace/view.svelte';

/** Four corners to start dragging from: those of the region, or else of the middle of what is in view. */
export function visibleCorners({ region, current, stage }: View, picture: Size): Corners {
  const height = Math.min(picture.width / 1.5, picture.height, stage.height / current.zoom) / 2;
  const width = 1.5 * height;
  const box = region ?? {
    x: clamp(current.x - width / 2, 0, picture.width - width),
    y: clamp(current.y - height / 2, 0, picture.height - height),
    width,
    height,
  };
  const right = box.x + box.width;
  const bottom = box.y + box.height;
  return [
    { x: box.x, y: box.y },
    { x: right, y: box.y },
    { x: right, y: bottom },
    { x: box.x, y: bottom },
  ];
}
