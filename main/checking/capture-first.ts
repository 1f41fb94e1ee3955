/** Takes a camera's frames into memory before anything looks at them, so that looking cannot make it late. */
import { storageBytes } from '../../core/model/frame';
import type { Camera } from '../sources/camera/camera';
import { copyOf } from '../sources/held-frames';
import type { Delivery } from '../sources/source';

const MOST_BYTES = 2 ** 30;
const MOST_FRAMES = 3000;

export interface Batch {
  readonly deliveries: Delivery[];
  /** What ended it early. */
  readonly failure?: { readonly error: unknown };
}

/** Streams until `isEnough`, which hears of each frame, or until memory is short. The stream is over when it returns. */
export async function captureBatch(
  camera: Camera,
  stop: AbortSignal,
  isEnough: (deliveries: readonly Delivery[]) => boolean,
): Promise<Batch> {
  const deliveries: Delivery[] = [];
  let bytes = 0;
  try {
    for await (const delivery of camera.frames(stop)) {
      deliveries.push(copyOf(delivery));
      bytes += storageBytes(delivery.frame);
      if (isEnough(deliveries) || bytes >= MOST_BYTES || deliveries.length >= MOST_FRAMES) break;
    }
    return { deliveries };
  } catch (error) {
    return { deliveries, failure: { error } };
  }
}
