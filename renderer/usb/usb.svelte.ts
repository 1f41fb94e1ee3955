import { parseLsusb } from '../../core/files/lsusb/parse';
import type { UsbBus, UsbSide } from '../../core/model/usb';
import { call } from '../bridge';
import { source } from '../state/source.svelte';
import { ui } from '../state/ui.svelte';
import type { UnitAccess } from './unit-access';

const POLL_MILLISECONDS = 1500;

export const unitAccess: UnitAccess = {
  read: (device, unit) => call('readUnit', device, unit),
  write: (device, setting) => call('writeUnit', device, setting),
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
      const buses = await call('usbBuses').catch(() => []);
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

export interface Sheet {
  readonly title: string;
  readonly cameras: readonly UsbSide[];
  readonly isLive?: boolean;
}

/** Cameras that are shown on the stage, since they are not the open source. */
class Usb {
  sheet = $state.raw<Sheet>();

  async show(): Promise<void> {
    if (source.opened) ui.showSide('usb');
    else await this.showPluggedIn();
  }

  async showPluggedIn(): Promise<void> {
    this.sheet = { title: 'USB cameras', cameras: await call('usbSide', null), isLive: true };
  }

  async refresh(): Promise<void> {
    const cameras = await call('usbSide', null);
    if (this.sheet?.isLive) this.sheet = { ...this.sheet, cameras };
  }

  showText(text: string): void {
    const cameras = parseLsusb(text, 'The pasted text').map((description) => ({ description }));
    this.sheet = { title: 'Pasted text', cameras };
  }

  /** A file with no frames may still describe a camera. If it does not, the reason that it gave stands. */
  async tryFile(path: string): Promise<void> {
    const { intent } = source;
    const cameras = await call('usbSide', path).catch(() => undefined);
    if (cameras && intent === source.intent) this.sheet = { title: path.split('/').at(-1) ?? path, cameras };
  }
}

export const usb = new Usb();
