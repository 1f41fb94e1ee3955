/** What a driver says as a mode is set. */
import { finding, type Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { Speed, speedText } from '../../usb/bandwidth';
import type { Codes } from '../check';

export const GRANTED_MODE_CODES: Codes = {
  'mode-changed':
    'The driver granted another format, size, stride, field order or rate than was asked for. The message gives both.',
  'no-signal': 'The input of a TV or HDMI receiver has no signal.',
};

export const modeChangedFinding = (asked: string, granted: string): Finding =>
  finding('warning', 'mode-changed', `The driver was asked for ${asked} and granted ${granted}.`);

export const noSignalFinding = (input: string): Finding =>
  finding('warning', 'no-signal', `The driver reports no signal on the input "${input}".`);

/** A camera on a slow link leaves out the modes that would not fit. */
export function withLinkSpeed(changed: Finding, { usb }: Evidence): Finding {
  if (!usb) return changed;
  const { speed } = usb.link;
  const { capableSpeed } = usb.description;
  const isSlow = speed < (capableSpeed ?? Speed.high);
  if (!isSlow) return changed;
  return {
    ...changed,
    message: `${changed.message} The USB link is only ${speedText(speed)}, and a camera leaves out the modes that its link cannot carry.`,
    cause: 'usb-link',
    confidence: capableSpeed ? 'likely' : 'possible',
    remedies: [{ text: 'if the camera should have that mode, try another cable and socket, with no hub' }],
  };
}
