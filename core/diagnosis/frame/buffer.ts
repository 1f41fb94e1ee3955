/** What the driver's own flags and numbers say of a buffer. */
import { finding, type Finding } from '../../model/finding';
import { isFlagged } from '../../model/frame';
import type { Check } from '../check';
import type { FrameSubject } from './subject';

function bufferFindings({ frame }: FrameSubject): Finding[] {
  const findings: Finding[] = [];
  if (isFlagged(frame))
    findings.push(finding('error', 'error-flag', 'The driver flagged this frame as an error, so its data is suspect.'));
  const bad = frame.planes.findIndex(
    ({ dataOffset, bytesused, length }) => dataOffset > bytesused || bytesused > length,
  );
  if (bad >= 0) {
    const { dataOffset, bytesused, length } = frame.planes[bad];
    findings.push(
      finding(
        'error',
        'bad-buffer',
        `Plane ${bad} cannot be right: data_offset ${dataOffset}, bytesused ${bytesused}, length ${length}.`,
      ),
    );
  } else if (frame.data.length === 0)
    findings.push(finding('error', 'empty-frame', 'The frame is empty: bytesused is 0.'));
  return findings;
}

export const bufferCheck: Check<FrameSubject> = {
  codes: {
    'error-flag': 'The driver set `V4L2_BUF_FLAG_ERROR` on the buffer.',
    'bad-buffer': "A plane's `data_offset` is past its `bytesused`, or that is past its `length`.",
    'empty-frame': '`bytesused` is 0.',
  },
  run: bufferFindings,
};
