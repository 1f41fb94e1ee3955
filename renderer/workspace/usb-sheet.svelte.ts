import { fileNameOf } from '../../core/common/paths';
import { parseLsusb } from '../../core/files/lsusb/parse';
import type { UsbSide } from '../../core/model/usb';
import { callWindow } from '../bridge';
import type { Source } from './source.svelte';

interface Sheet {
  readonly title: string;
  readonly cameras: readonly UsbSide[];
  readonly isLive?: boolean;
}

/** Cameras that are shown on the stage, since they are not the open source. */
export class UsbSheet {
  sheet = $state.raw<Sheet>();

  constructor(private readonly source: Source) {}

  async showPluggedIn(): Promise<void> {
    this.sheet = { title: 'USB cameras', cameras: await callWindow('usbSide', null), isLive: true };
  }

  async refresh(): Promise<void> {
    const cameras = await callWindow('usbSide', null);
    if (this.sheet?.isLive) this.sheet = { ...this.sheet, cameras };
  }

  showText(text: string): void {
    const cameras = parseLsusb(text, 'The pasted text').map((description) => ({ description }));
    this.sheet = { title: 'Pasted text', cameras };
  }

  /** A file with no frames may still describe a camera. If it does not, the reason that it gave stands. */
  async tryFile(path: string): Promise<void> {
    const { intent } = this.source;
    const cameras = await callWindow('usbSide', path).catch(() => undefined);
    if (cameras && intent === this.source.intent) this.sheet = { title: fileNameOf(path), cameras };
  }
}
