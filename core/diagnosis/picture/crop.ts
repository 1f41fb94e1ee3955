/** Flags that show a part of a frame. */
import { alignUp } from '../../common/numbers';
import type { Raster } from '../../decode/raster';
import { bayerColorAt, type BayerOrder } from '../../formats/format';
import { withOrder } from '../../guess/mosaic-phase';
import type { ReadingChanges } from '../../model/reading';
import type { Origin } from './subject';

/** Pixels to leave out at each edge. */
export interface Margins {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export const NO_MARGINS: Margins = { top: 0, bottom: 0, left: 0, right: 0 };

function orderAfter({ bayerOrder, reading, format }: Raster, left: number, top: number): ReadingChanges {
  if (!bayerOrder) return {};
  const colors = [0, 1, 2, 3].map((place) => bayerColorAt(bayerOrder, left + (place & 1), top + (place >> 1)));
  const order = colors.join('') as BayerOrder;
  if (order === bayerOrder) return {};
  return reading.bayerOrder ? { bayerOrder: order } : withOrder(format.id, order);
}

/** Margins grow to whole groups of samples. `shift` is how many bytes later than the reading says every plane starts. */
export function cropMend(raster: Raster, origin: Origin, margins: Margins, shift = 0): ReadingChanges {
  const { format, layout, reading, picture } = raster;
  const across = Math.max(...format.planes.map((plane) => plane.across));
  const down = Math.max(...format.planes.map((plane) => plane.down));
  const left = alignUp(margins.left, across);
  const top = alignUp(margins.top, down);
  const width = reading.width - left - margins.right;
  const height = reading.height - top - alignUp(margins.bottom, down);
  const offsets = layout.planes.map(({ start, stride, plane }) => {
    return start + shift + (top / plane.down) * stride + (left / plane.across) * plane.bytes;
  });
  const frameBytes = reading.frameBytes ?? Math.max(layout.bytes, picture.data.length);
  return {
    ...orderAfter(raster, left, top),
    width,
    height,
    ...(width < reading.width && { strides: layout.planes.map(({ stride }) => stride) }),
    offsets,
    ...(origin.isHeaderless && { frameBytes }),
  };
}

/** Whether each plane is plain rows, so that offsets can cut into it. */
export function isInRows({ format }: Raster): boolean {
  return !format.woven && format.planes.every(({ arrangement, lines }) => !arrangement && lines === 1);
}

/** The bytes of a headerless file, or else of the frame, that no whole frame accounts for. */
export function spareBytes({ layout, reading, picture }: Raster, { fileBytes }: Origin): number {
  if (reading.offsets) return 0;
  const inFrame = Math.max(0, picture.data.length - layout.bytes);
  return inFrame > 0 || reading.frameBytes ? inFrame : (fileBytes ?? 0) % layout.bytes;
}

/** Leaves out `bytes` that stand before the picture, and are all of the spare ones. */
export function headerMend(raster: Raster, origin: Origin, bytes: number): ReadingChanges {
  const { reading, layout } = raster;
  if (origin.isHeaderless && !reading.frameBytes) return { skip: (reading.skip ?? 0) + bytes };
  return { offsets: layout.planes.map(({ start }) => start + bytes) };
}
