import type { SourceInfo } from '../../core/model/source';
import type { Delivery, StoredSource } from './source';

/** A delivery whose bytes outlast the source's next frame. */
export function copyOf({ frame, arrival, ...rest }: Delivery): Delivery {
  const metadata = arrival?.metadata && { ...arrival.metadata, data: new Uint8Array(arrival.metadata.data) };
  return {
    ...rest,
    frame: { ...frame, data: new Uint8Array(frame.data), skipped: new Uint8Array(frame.skipped) },
    arrival: arrival && { ...arrival, metadata },
  };
}

/** Frames that are already in memory, as a source. */
export const heldFrames = (deliveries: readonly Delivery[], info?: SourceInfo): StoredSource => ({
  isLive: false,
  info: { name: 'The frame', findings: [], ...info, kind: 'file', claim: deliveries[0].claim, savedChanges: undefined },
  count: () => ({ frames: deliveries.length, isExact: true }),
  read: (index) => deliveries.at(index),
  close: () => undefined,
});
