/** The checks of a camera's descriptors and link, which need no frame. */
import type { Finding } from '../../model/finding';
import type { UsbSide } from '../../model/usb';
import { runChecks, type Check } from '../check';
import { cappedRateCheck } from './capped-rate';
import { descriptorsCheck } from './descriptors';
import { hiddenFormatsCheck } from './hidden-formats';
import { noNodeCheck } from './no-node';
import { powerCheck } from './power';
import { slowLinkCheck } from './slow-link';
import type { UsbSubject } from './subject';

export const USB_CHECKS: readonly Check<UsbSubject>[] = [
  noNodeCheck,
  slowLinkCheck,
  descriptorsCheck,
  powerCheck,
  cappedRateCheck,
  hiddenFormatsCheck,
];

export function usbFindings(camera: UsbSide, modeInUse?: UsbSubject['modeInUse']): Finding[] {
  return runChecks(USB_CHECKS, { ...camera, modeInUse });
}
