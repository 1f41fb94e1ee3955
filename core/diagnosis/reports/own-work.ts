/** What Planescope itself left out or could not do. */
import { grouped } from '../../common/numbers';
import type { Format } from '../../formats/format';
import { sentence, type Problem } from '../../model/failure';
import { finding, type Finding } from '../../model/finding';
import type { ReadingChanges } from '../../model/reading';
import { nameNotes } from '../../model/reading-names';
import type { Codes } from '../check';

export const OWN_WORK_CODES: Codes = {
  'format-note':
    "In the window, the format's note from [the list of formats](formats.md), such as what is assumed of its layout.",
  'format-name':
    'What a [name from another project](formats.md#names) was read as, or what else the same name can mean and how to ask for that.',
  undecodable: 'As a note, there is no decoder for the format, so only sizes, flags and times were checked.',
  'no-key-frame':
    'The video stream was joined between key frames, so its first frames have no picture. That is no fault.',
  'partly-checked': 'The window judged a long recording by its first frames only. `planescope check` reads them all.',
  'not-restored': "`doctor` could not put the camera's earlier mode back.",
  skipped: 'A frame could not be read, and was left out of the new recording.',
  'skipped-CODE': 'A frame was left out of an export. CODE is one of the failures below, as in `skipped-undecodable`.',
};

export const formatNotes = ({ note }: Format): Finding[] => (note ? [finding('note', 'format-note', note)] : []);

export const nameFindings = (reading: ReadingChanges): Finding[] =>
  nameNotes(reading).map((note) => finding('note', 'format-name', note));

export const undecodableFinding = ({ id, note }: Format): Finding =>
  finding('note', 'undecodable', `${id} cannot be decoded, so only its metadata was checked. ${note}`);

export const NO_KEY_FRAME = finding('note', 'no-key-frame', 'There is no picture before the first key frame.');

export function partlyCheckedFinding(frames: number): Finding {
  const message = `The stream was judged by its first ${grouped(frames)} frames; "planescope check" reads them all.`;
  return finding('note', 'partly-checked', message);
}

export const notRestoredFinding = (problem: Problem): Finding =>
  finding('warning', 'not-restored', `The earlier mode could not be put back. ${sentence(problem)}`);

export const notRecordedFinding = (problem: Problem): Finding =>
  finding('error', 'skipped', `Left out: ${sentence(problem)}`);

export const notExportedFinding = (problem: Problem): Finding =>
  finding('error', `skipped-${problem.code}`, `Left out: ${sentence(problem)}`);
