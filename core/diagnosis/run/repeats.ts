/** Frames that are the same as the one before. */
import { counted } from '../../common/numbers';
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { RunSubject } from './subject';

function repeatFindings({ repeats, frames }: RunSubject): Finding[] {
  if (repeats === 0) return [];
  const cause =
    'A sensor never gives the same bytes twice, so unless this is a still pattern, buffers are being reused without new data.';
  if (repeats === frames - 1)
    return [
      finding(
        'warning',
        'frozen-frames',
        `The picture is frozen: ${counted(frames, 'frame')} in a row are the same, byte for byte. ${cause}`,
      ),
    ];
  return [
    finding(
      'warning',
      'repeated-frames',
      `${repeats} of ${frames} frames are the same as the one before, byte for byte. ${cause}`,
    ),
  ];
}

export const repeatsCheck: Check<RunSubject> = {
  codes: {
    'frozen-frames':
      "Every frame is the same, byte for byte. A sensor's noise never repeats, so it is a still pattern, or one buffer sent again and again.",
    'repeated-frames': 'Some frames are the same as the one before, byte for byte.',
  },
  run: repeatFindings,
};
