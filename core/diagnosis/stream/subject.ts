/** What the checks of a stream are given. */
import type { StreamFacts } from '../../analysis/stream-tally';
import type { Evidence } from '../../model/evidence';

export interface StreamSubject {
  readonly facts: StreamFacts;
  readonly evidence?: Evidence;
  /** The rate that the driver promised. */
  readonly nominal?: number;
}
