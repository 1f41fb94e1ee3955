/** Questions about USB. A camera may take seconds to answer, which must stall neither capture nor the window. */
import { statSync } from 'node:fs';
import { Failure } from '../../core/model/failure';
import { Turns } from '../../core/common/turns';
import type { UsbBus, UsbSide } from '../../core/model/usb';
import { parseUnitSetting, type UnitControl } from '../../core/usb/unit-controls';
import { Handle } from '../../native/v4l2/device';
import { explain } from '../../native/v4l2/device-errors';
import { systemKernel } from '../../native/ffi/system';
import { readBuses } from '../../native/usb/buses';
import { listUnits, readUnits, unitsOutOfReach, writeUnits } from '../../native/usb/units';
import { isRemote } from '../sources/kernel-for';
import { isCameraPath } from '../sources/open';
import { usbSideOf } from '../sources/usb-side';
import { serve } from './thread';

export class UsbWork {
  private readonly turns = new Turns();

  async usbSide(path: string | null): Promise<UsbSide[]> {
    if (path === null) return usbSideOf(undefined);
    if (isCameraPath(path) || statSync(path, { throwIfNoEntry: false })?.isFile()) return usbSideOf(path);
    throw new Failure('unsupported', `${path} is neither a device nor a file`, 'save it as a file, and open that');
  }

  usbBuses(): UsbBus[] {
    return readBuses();
  }

  readUnit(path: string, unit: number): Promise<UnitControl[]> {
    const units = listUnits(path).filter(({ id }) => id === unit);
    return this.withNode(path, (handle) => readUnits(handle, units));
  }

  writeUnit(path: string, text: string): Promise<UnitControl[]> {
    const settings = [parseUnitSetting(text)];
    return this.withNode(path, async (handle) => {
      const units = listUnits(path);
      await writeUnits(handle, units, settings);
      return readUnits(handle, units, settings);
    });
  }

  private withNode<T>(path: string, work: (handle: Handle) => Promise<T>): Promise<T> {
    return this.turns.take(async () => {
      if (isRemote(path)) throw unitsOutOfReach();
      const kernel = await systemKernel();
      let handle: Handle | undefined;
      try {
        handle = new Handle(kernel, path);
        return await work(handle);
      } catch (error) {
        throw explain(error, { path, kernel });
      } finally {
        handle?.node.close();
      }
    });
  }
}

serve(() => [new UsbWork()]);
