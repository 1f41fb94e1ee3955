/** What the checks of a camera's USB side are given. */
import type { Mode } from '../../model/evidence';
import type { UsbSide } from '../../model/usb';

export interface UsbSubject extends UsbSide {
  /** The mode in use, if any is. */
  readonly modeInUse?: Mode;
}
