/** Why a driver granted another mode than was asked for. */
import type { Finding } from '../../model/finding';
import type { Evidence } from '../../model/evidence';
import { Speed, speedText } from '../../usb/bandwidth';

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
