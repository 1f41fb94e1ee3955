/** What the checks of a run of pictures are given. The pictures themselves are too large to keep. */
import type { RowProfile } from '../../analysis/row-profile';
import type { Evidence } from '../../model/evidence';

export interface TimedProfile {
  readonly profile: RowProfile;
  /** The frame's, in microseconds. They are all 0 in a file that keeps no times. */
  readonly timestamp: number;
}

/** No more than this many profiles are kept. */
export const MOST_PROFILES = 240;

export interface RunSubject {
  readonly frames: number;
  /** How many of the frames were the same as the one before. */
  readonly repeats: number;
  /** Of whole pictures, in the order that they were taken. */
  readonly profiles: readonly TimedProfile[];
  readonly evidence?: Evidence;
  /** Stands in where the frames have no times. */
  readonly fps?: number;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return a.length > 0;
}
