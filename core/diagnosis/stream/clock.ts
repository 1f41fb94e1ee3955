/** The driver's timestamps, and the camera's own clock. */
import { finding, type Finding } from '../../model/finding';
import { counted, grouped } from '../../common/numbers';
import type { Evidence } from '../../model/evidence';
import type { Check } from '../check';
import { streamOf } from './clues';
import type { StreamSubject } from './subject';

/** From UVC 1.1 the descriptor's rate is void: the camera states it for each mode, and V4L2 does not pass that on. */
function declaredHz(evidence: Evidence): number | undefined {
  const isBinding = parseFloat(evidence.usb?.description.uvcVersion ?? '') < 1.1;
  return isBinding ? streamOf(evidence)?.clockHz : undefined;
}

function clockFindings({ facts: { pace }, evidence }: StreamSubject): Finding[] {
  const findings = [];
  if (pace.backwards)
    findings.push(
      finding('error', 'timestamp-backwards', `The timestamp goes back ${counted(pace.backwards, 'time')}.`),
    );
  const declared = evidence && declaredHz(evidence);
  const measured = pace.clock?.measuredHz;
  if (declared && measured) {
    const message = `The camera declares a clock of ${grouped(declared)} Hz, but it runs at about ${grouped(Number(measured.toPrecision(3)))}. Times here use the measured rate.`;
    findings.push(finding('note', 'clock-misdeclared', message, { cause: 'camera' }));
  }
  return findings;
}

export const clockCheck: Check<StreamSubject> = {
  codes: {
    'timestamp-backwards': "A frame's timestamp is earlier than that of the frame before.",
    'timestamp-frozen':
      'Frames have the timestamp of the one before, or a driver leaves them all 0, so no rate can be taken from them. A file that keeps no times is not at fault.',
    'clock-misdeclared':
      "A UVC 1.0 webcam's clock runs at another rate than its descriptors declare. Planescope uses the measured rate.",
  },
  run: clockFindings,
};
