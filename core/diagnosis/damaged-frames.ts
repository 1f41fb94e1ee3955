/** What the checks of frames, of arrivals and of streams share about damage. */
import type { Remedy } from '../model/finding';

/** What the checks of single frames call a frame that was damaged on its way. */
export const DAMAGE_CODES: readonly string[] = [
  'short-frame',
  'empty-frame',
  'error-flag',
  'jpeg-truncated',
  'jpeg-corrupt',
  'jpeg-late-start',
  'broken-frame',
  'undecodable',
];

/** For damage that the camera itself does. */
export const FIRMWARE: Remedy[] = [
  { text: 'run "planescope doctor" to find the modes that this camera gets right' },
  { text: "look for a firmware update from the camera's maker" },
];
