/** Ports that have tripped. */
import { finding, type Finding } from '../../model/finding';
import type { UsbSide } from '../../model/usb';
import { counted } from '../../common/numbers';
import type { Check } from '../check';
import type { UsbSubject } from './subject';

function powerFindings({ link }: UsbSide): Finding[] {
  if (!link?.overCurrents) return [];
  const message = `A port on the way to the camera has reported too much current ${counted(link.overCurrents, 'time')}, with this device or an earlier one.`;
  const remedies = [{ text: 'if the camera disconnects, use a powered hub or another cable' }];
  return [finding('note', 'over-current', message, { cause: 'usb-link', remedies })];
}

export const powerCheck: Check<UsbSubject> = {
  codes: {
    'over-current': 'A port on the way to the camera has reported too much current. Try a powered hub.',
  },
  run: powerFindings,
};
