/** Which sources each panel has something to say about. */
import type { Source } from '../workspace/source.svelte';

const always = (): boolean => true;
const isCamera = (source: Source): boolean => source.isCamera;

export const APPLIES = {
  reading: always,
  pixel: always,
  findings: always,
  camera: isCamera,
  usb: ({ info }: Source): boolean => info?.usb !== undefined,
  hex: always,
  scopes: always,
  timing: ({ isLive, opened, info }: Source): boolean =>
    isLive || (opened?.frames ?? 0) > 1 || info?.marks !== undefined,
  log: isCamera,
};

export type PanelName = keyof typeof APPLIES;
