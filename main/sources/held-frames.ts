import type { SourceInfo } from '../../core/source';
import type { Delivery, StoredSource } from './source';

/** Frames that are already in memory, as a source. */
export const heldFrames = (deliveries: readonly Delivery[], info?: SourceInfo): StoredSource => ({
  isLive: false,
  info: { name: 'The frame', findings: [], ...info, kind: 'file', claim: deliveries[0].claim, savedChanges: undefined },
  count: () => ({ frames: deliveries.length, isExact: true }),
  read: (index) => deliveries.at(index),
  close: () => undefined,
});
