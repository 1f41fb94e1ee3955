import type { UsbBus } from '../../core/model/usb';
import { callWindow } from '../bridge';
import type { UnitAccess } from './unit-access';

const POLL_MILLISECONDS = 1500;

export const unitAccess: UnitAccess = {
  read: (device, unit) => callWindow('readUnit', device, unit),
  write: (device, setting) => callWindow('writeUnit', device, setting),
};

/** The buses as they are now. Reservations come and go with other programs' streams, which send no event. */
export class BusWatch {
  buses = $state.raw<UsbBus[]>([]);

  /** Gives the function that stops it. */
  start(): () => void {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let isStopped = false;
    let last = '';
    const look = async (): Promise<void> => {
      const buses = await callWindow('usbBuses').catch(() => []);
      if (isStopped) return;
      if (JSON.stringify(buses) !== last) this.buses = buses;
      last = JSON.stringify(buses);
      timer = setTimeout(() => void look(), POLL_MILLISECONDS);
    };
    void look();
    return () => {
      isStopped = true;
      clearTimeout(timer);
    };
  }
}
