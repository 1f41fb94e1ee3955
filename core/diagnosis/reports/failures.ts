/** A failure is a finding too, where the work goes on without the frame, or a report is still due. */
import { sentence, type FailureCode, type Problem } from '../../model/failure';
import { finding, type Finding, type Severity } from '../../model/finding';

export const FAILURE_CODES: Readonly<Record<FailureCode, string>> = {
  'no-frames': 'The stream started, but no frame came, or no more. The message says whether the driver saw any data.',
  'device-error':
    'The driver refused a mode or would not start. "No space left on device" means too little USB bandwidth, and the message says who holds it.',
  unplugged:
    'The camera left the bus. The message says whether it came back by itself, which points to its cable or power.',
  disconnected: 'A board could not be reached over ssh, or the connection was lost for good.',
  busy: 'Another program is using the camera.',
  forbidden: 'You may not open the device. Usually, you must join the group `video`.',
  'not-found': 'There is no such device or file.',
  'not-a-camera': "The node captures no video. It may be a webcam's metadata node, or a codec.",
  undecodable: 'The frame could not be decoded. If other frames can, it was damaged; if none can, check the format.',
  'decoder-missing': 'The format needs ffmpeg or libv4lconvert, which is not installed.',
  'decoder-failed': 'The decoder crashed, hung or gave up.',
  'impossible-reading': 'The size, strides and offsets contradict each other or the format.',
  'unknown-format': 'Planescope knows no format of that name.',
  'needs-reading': 'The file has no header. Give its format and size.',
  'too-large': "The picture or the frame is beyond Planescope's limits.",
  'file-too-short': 'The file ends before its first frame does.',
  'file-damaged': 'The file cannot be read from this place on.',
  'no-such-frame': 'The source ends before the frame that was asked for.',
  'file-access': 'The file could not be read or written.',
  'file-exists': 'The output exists. `--force` overwrites it.',
  'disk-full': 'The disk, or your quota, is full.',
  'cannot-measure': 'A [measurement](measuring.md) would mislead. The message says what it lacks.',
  unsupported: 'Planescope cannot do that with this source. The message says what to do instead.',
  usage: 'A flag or an argument is wrong.',
  cancelled: 'The work was stopped.',
  internal: 'A fault in Planescope itself. Please report it.',
};

export const problemFinding = (severity: Severity, problem: Problem): Finding =>
  finding(severity, problem.code, sentence(problem));
