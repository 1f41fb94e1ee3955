/** What the page may ask about USB. */
import type { UsbBus, UsbSide } from '../model/usb';
import type { UnitControl } from '../usb/unit-controls';

export interface UsbCommands {
  /** Of a device or a file, or with null of every camera that is plugged in. */
  usbSide(path: string | null): UsbSide[];
  usbBuses(): UsbBus[];
  readUnit(device: string, unit: number): UnitControl[];
  /** `setting` is like `xu.4.2=2c01`. Gives the control as it is afterwards. */
  writeUnit(device: string, setting: string): UnitControl[];
}
