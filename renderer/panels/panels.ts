/** The panels, by what the user is doing. A new one is a line here, and an action that shows it. */
import type { Component } from 'svelte';
import HexPanel from '../hex/HexPanel.svelte';
import UsbPanel from '../usb/UsbPanel.svelte';
import type { Source } from '../workspace/source.svelte';
import CameraPanel from './CameraPanel.svelte';
import FindingsPanel from './FindingsPanel.svelte';
import LogPanel from './LogPanel.svelte';
import { APPLIES, type PanelName } from './places';
import PixelPanel from './PixelPanel.svelte';
import ReadingPanel from './ReadingPanel.svelte';
import ScopesPanel from './ScopesPanel.svelte';
import TimingPanel from './TimingPanel.svelte';

export interface Panel {
  readonly name: PanelName;
  readonly title: string;
  readonly task: 'Inspect' | 'Diagnose' | 'Device';
  readonly body: Component;
}

const PANELS: Record<'side' | 'bottom', readonly Panel[]> = {
  side: [
    { name: 'reading', title: 'Reading', task: 'Inspect', body: ReadingPanel },
    { name: 'pixel', title: 'Pixel', task: 'Inspect', body: PixelPanel },
    { name: 'findings', title: 'Findings', task: 'Diagnose', body: FindingsPanel },
    { name: 'camera', title: 'Camera', task: 'Device', body: CameraPanel },
    { name: 'usb', title: 'USB', task: 'Device', body: UsbPanel },
  ],
  bottom: [
    { name: 'hex', title: 'Hex', task: 'Inspect', body: HexPanel },
    { name: 'scopes', title: 'Scopes', task: 'Inspect', body: ScopesPanel },
    { name: 'timing', title: 'Timing', task: 'Diagnose', body: TimingPanel },
    { name: 'log', title: 'Ioctl log', task: 'Device', body: LogPanel },
  ],
};

export const panelsFor = (place: keyof typeof PANELS, source: Source): Panel[] =>
  PANELS[place].filter(({ name }) => APPLIES[name](source));
