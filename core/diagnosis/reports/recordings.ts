/** What is said of a recording as it is opened. */
import { counted, grouped } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';

export const RECORDING_CODES: Codes = {
  'recording-cut-short': 'The recording has no index, as after a crash or a power cut. Its complete frames are read.',
  'recording-damaged': 'A stretch of the recording is damaged, and is skipped.',
  'lost-frames': 'The disk was too slow while it was recorded, so frames that the camera delivered are missing.',
};

export function recordingCutFinding(frames: number): Finding {
  const message = `The recording was cut short, or its index is damaged; ${counted(frames, 'complete frame')} could be found.`;
  return finding('warning', 'recording-cut-short', message);
}

export const recordingDamageFinding = (from: number, to: number): Finding =>
  finding('error', 'recording-damaged', `Bytes ${grouped(from)} to ${grouped(to)} are damaged and were skipped.`);

export const lostFramesFinding = (lost: number): Finding =>
  finding('warning', 'lost-frames', `A slow disk cost ${counted(lost, 'frame')} while this was recorded.`);

/** `ending` is what stopped the camera. */
export const endedEarlyFinding = (ending: Finding): Finding => ({
  ...ending,
  severity: 'note',
  message: `The recording ended early. ${ending.message}`,
});
