/**
 * The list of all that can be found, by subject. docs/diagnosis.md is made from it.
 * A program imports only the subject that it needs, so that `convert` and the page do not load the checks of pictures.
 */
import { ARRIVAL_CHECKS } from './arrival/checks';
import { CAMERA_CHECKS } from './camera/checks';
import type { Codes } from './check';
import { FRAME_CHECKS } from './frame/checks';
import { MEASURING_CODES } from './measuring/codes';
import { NODE_CHECKS, NODE_LIST_CHECKS } from './nodes/checks';
import { PICTURE_CHECKS } from './picture/checks';
import { PIPELINE_CHECKS } from './pipeline/checks';
import { ARCHIVE_CODES } from './reports/archives';
import { BOARD_CODES } from './reports/boards';
import { BUS_CAPTURE_CODES } from './reports/bus-captures';
import { CLAIM_CODES } from './reports/claim';
import { FAILURE_CODES } from './reports/failures';
import { FILE_CODES } from './reports/files';
import { GRANTED_MODE_CODES } from './reports/granted-mode';
import { OWN_WORK_CODES } from './reports/own-work';
import { PICTURE_FILE_CODES } from './reports/pictures';
import { PIPELINE_CODES } from './reports/pipelines';
import { RECORDING_CODES } from './reports/recordings';
import { VIDEO_CODES } from './reports/videos';
import { RUN_CHECKS } from './run/checks';
import { STREAM_CHECKS } from './stream/checks';
import { SYSTEM_CHECKS } from './system/checks';
import { USB_CHECKS } from './usb/checks';

interface Section {
  readonly heading: string;
  /** For the manual, in Markdown. */
  readonly about: string;
  readonly codes: readonly Codes[];
}

const codesOf = (checks: readonly { readonly codes: Codes }[]): Codes[] => checks.map(({ codes }) => codes);

export const SECTIONS: readonly Section[] = [
  {
    heading: 'One frame',
    about: "From each frame's size and flags, and from its decoder. `convert`, `pixel` and `compare` report these too.",
    codes: codesOf(FRAME_CHECKS),
  },
  {
    heading: 'The picture',
    about:
      'From the samples. Only the first fault in the layout is reported, since it spoils the later checks: apply its fix, and check again. These checks are slow, so `check` samples the frames, more sparsely as it goes. It skips damaged frames, and the first few from a camera, while the exposure settles.',
    codes: codesOf(PICTURE_CHECKS),
  },
  { heading: 'A run of pictures', about: 'From several pictures in a row.', codes: codesOf(RUN_CHECKS) },
  {
    heading: 'The stream',
    about:
      "From sequence numbers, timestamps and the count of bad frames. The camera's controls, its USB link and the driver's counters give the [cause](#causes).",
    codes: codesOf(STREAM_CHECKS),
  },
  {
    heading: 'The camera and its nodes',
    about: 'These need no frame. `devices` reports those about nodes.',
    codes: codesOf([...CAMERA_CHECKS, ...NODE_CHECKS, ...NODE_LIST_CHECKS]),
  },
  {
    heading: 'USB descriptors and link',
    about: '[`planescope usb`](webcams.md#usb) reports these, for a camera or for saved `lsusb -v` output.',
    codes: codesOf(USB_CHECKS),
  },
  {
    heading: 'The media pipeline',
    about: '[`planescope graph`](boards.md#media-pipelines) reports these, and so does a stream that will not start.',
    codes: [...codesOf(PIPELINE_CHECKS), PIPELINE_CODES],
  },
  {
    heading: "A frame's USB payloads",
    about: 'Only a [bus capture](webcams.md#bus-captures) shows these.',
    codes: codesOf(ARRIVAL_CHECKS),
  },
  {
    heading: 'This computer',
    about:
      '[`planescope doctor`](installing.md#checking-an-install) reports these when there is no camera, or with `--system`.',
    codes: codesOf(SYSTEM_CHECKS),
  },
  { heading: 'Measurements', about: 'How far [a measurement](measuring.md) can be trusted.', codes: MEASURING_CODES },
  // The rest are not searched for. The code that opens or reads a source meets them, and takes their words from reports/.
  { heading: 'What the driver says', about: 'Reported as the mode is set.', codes: [GRANTED_MODE_CODES, CLAIM_CODES] },
  {
    heading: 'Files and recordings',
    about: 'Reported as the file is read.',
    codes: [FILE_CODES, PICTURE_FILE_CODES, VIDEO_CODES, ARCHIVE_CODES, RECORDING_CODES],
  },
  {
    heading: 'Bus captures',
    about: 'Of a [usbmon capture](webcams.md#bus-captures) as a whole.',
    codes: [BUS_CAPTURE_CODES],
  },
  { heading: 'Boards', about: 'Of a camera on [a board, over ssh](boards.md#over-ssh).', codes: [BOARD_CODES] },
  { heading: "Planescope's own work", about: 'What it assumed, left out or could not do.', codes: [OWN_WORK_CODES] },
  {
    heading: 'Failures',
    about:
      'What stops a camera, or costs one frame, is also given as a finding. So `check --json` prints it even when no frame came.',
    codes: [FAILURE_CODES],
  },
];
