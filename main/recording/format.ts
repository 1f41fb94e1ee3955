/** What a recording holds. docs/recording.md is its specification. */
import { times } from '../../core/common/numbers';
import type { FramePlane } from '../../core/model/frame';
import type { Arrival } from '../../core/model/arrival';
import type { Reading } from '../../core/model/reading';

export const FORMAT_VERSION = 1;
export const PROFILE = 'planescope';
export const MAGIC = Uint8Array.of(0x89, 0x4d, 0x43, 0x41, 0x50, 0x30, 0x0d, 0x0a);
export const MOST_PLANES = 8;

/** A topic's channel id is its place here, from 1. */
export const TOPICS = [
  '/source',
  '/reading',
  '/controls',
  '/frame',
  ...times(MOST_PLANES, (plane) => `/plane/${plane}`),
];
export const Channel = { source: 1, reading: 2, controls: 3, frame: 4, firstPlane: 5 } as const;

export const VERSION_RECORD = 'planescope';
export const TOTALS_RECORD = 'planescope.totals';

export interface FrameMessage {
  readonly sequence: number;
  readonly timestamp: number;
  readonly flags: number;
  readonly field: number;
  readonly planes: readonly Omit<FramePlane, 'payload'>[];
  /** In every frame, so that none depends on another part of the file. */
  readonly format: Reading;
  readonly dropped: number;
  readonly lost: number;
  /** With the metadata's bytes in base64. */
  readonly arrival?: Omit<Arrival, 'metadata'> & { readonly metadata?: { format: string; data: string } };
}
