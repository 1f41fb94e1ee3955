/** What is said of a file or a stream as it is opened and cut into frames. */
import { counted, grouped } from '../../common/numbers';
import { sentence, type Problem } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import type { ReadingChanges } from '../../model/reading';
import type { Codes } from '../check';

export const FILE_CODES: Codes = {
  assumed:
    "The format or the size does not come from a header. The message says where it was taken from, such as the file's name.",
  'file-too-short': 'The file holds less than one frame. Check the format and the size.',
  'surplus-bytes':
    'The file is not a whole number of these frames, but it is of slightly larger ones, as with padded rows.',
  'partial-frame': 'The file ends inside a frame.',
  'trailing-data': "A few bytes follow the last whole frame, and are not like a frame's start. They are left out.",
  'file-damaged': 'A header inside the file cannot be right. The frames before it are read.',
  lossy:
    "`v4l2-ctl --stream-to-host` compressed the frames with FWHT, so they are not the driver's bytes. Add `--stream-lossless`.",
};

export const takenFrom = (origin: string, facts: string): Finding =>
  finding('note', 'assumed', `Taken from ${origin}: ${facts}.`);

export const TAKEN_FROM_V4L2_CTL = finding('note', 'assumed', "The format is taken from v4l2-ctl's output.");

export const TAKEN_FOR_YU12 = finding(
  'note',
  'assumed',
  'A .yuv file that names no format is taken to be planar 4:2:0 (YU12), as is usual.',
);

export const ORDER_NOT_NAMED = finding(
  'note',
  'assumed',
  'The name gives a depth and no colours, so it is shown as grey. For a mosaic, give a format such as SRGGB10 or SBGGR12P.',
);

export const chosenByBytesFinding = (format: string): Finding =>
  finding(
    'note',
    'assumed',
    `The name allows several formats. ${format} is the one that suits the file's size and values.`,
  );

export function unreadWordsFinding(words: readonly string[]): Finding {
  const message = `The name also says "${words.join('", "')}", which is not understood, so the format may be wrong.`;
  return finding('warning', 'assumed', message, { remedies: [{ text: 'give --format, or try "planescope guess"' }] });
}

export const planeFilesFinding = (names: readonly string[]): Finding =>
  finding('note', 'assumed', `The planes are read from ${names.join(', ')}.`);

export const tooShortFinding = (problem: Problem): Finding =>
  finding('error', 'file-too-short', sentence({ ...problem, remedy: 'check the size and format' }));

/** Frames should take `step` bytes, but the file is `count` times `each`. */
export function largerFramesFinding(
  step: number,
  count: number,
  each: number,
  why: { text: string; mend: ReadingChanges },
): Finding {
  const message = `The file is not a whole number of ${grouped(step)}-byte frames, but it is ${count} of ${grouped(each)} bytes: ${why.text}.`;
  return finding('warning', 'surplus-bytes', message, { mend: why.mend, confidence: 'likely' });
}

export function partialFrameFinding(whole: number, rest: number, step: number): Finding {
  const message = `The file holds ${counted(whole, 'whole frame')} and a partial one of ${grouped(rest)} of its ${grouped(step)} bytes.`;
  return finding('warning', 'partial-frame', message);
}

export function trailerFinding(whole: number, rest: number): Finding {
  const message = `The file holds ${counted(whole, 'whole frame')} and ${counted(rest, 'byte')} more. Those are not like the start of a frame, so they are taken for a trailer and left out.`;
  return finding('note', 'trailing-data', message);
}

export const nearlyWholeFinding = (lacking: number): Finding =>
  finding('warning', 'partial-frame', `The file is ${counted(lacking, 'byte')} short of one frame.`);

export const cutShortFinding = (index: number): Finding =>
  finding('warning', 'partial-frame', `The file is cut short, inside frame ${index}.`);

export const damagedFileFinding = (problem: Problem): Finding => finding('warning', 'file-damaged', sentence(problem));

export const LOSSY = finding(
  'warning',
  'lossy',
  "The sender uses FWHT, which is lossy: these are not the driver's bytes. Add --stream-lossless to v4l2-ctl.",
);
