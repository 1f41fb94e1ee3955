/** A camera's USB side as labelled facts, the same for the command line and the window. */
import type { UsbBus, UsbLink, UsbSide, UsbStream } from '../model/usb';
import { sum } from '../common/numbers';
import type { SourceInfo } from '../model/source';
import { speedText } from './bandwidth';
import { streamText } from './names';

/** What a source carries with it. A recording has the link and the buses as they were when it was made. */
export const carriedSide = ({ evidence, usb }: SourceInfo): UsbSide | undefined =>
  evidence?.usb ?? (usb && { description: usb });

export interface Stop {
  readonly name: string;
  readonly detail: string;
}

/** From the controller to the camera's own port. */
export function pathOf({ link, buses }: UsbSide): Stop[] {
  if (!link) return [];
  const bus = buses?.find((each) => each.bus === link.bus);
  const root = { name: `Bus ${link.bus}`, detail: bus ? `controller ${bus.controller}, ${speedText(bus.speed)}` : '' };
  const hubs = link.hubs.map(({ name, port, speed }) => ({ name, detail: `port ${port}, ${speedText(speed)}` }));
  return [root, ...hubs, { name: `Port ${link.port}`, detail: `the camera, as device ${link.address}` }];
}

export function powerText({ powerControl, powerStatus }: UsbLink): string | undefined {
  if (!powerControl) return undefined;
  if (powerControl !== 'auto') return 'never sleeps';
  return powerStatus === 'suspended' ? 'sleeps when idle, and was asleep just now' : 'sleeps when idle';
}

/** Like "/dev/video0, metadata on /dev/video1". Undefined where the nodes are not known. */
export function nodesText({ nodes }: UsbSide, stream: UsbStream): string | undefined {
  const node = nodes?.find((each) => each.interface === stream.interface);
  if (!node) return nodes && 'no video node';
  return [node.name, node.capture, node.metadata && `metadata on ${node.metadata}`].filter(Boolean).join(', ');
}

export function transferText({ description, link, active }: UsbSide, stream: UsbStream): string {
  const setting = active?.interface === stream.interface ? active.setting : undefined;
  return streamText(stream, link?.speed ?? description.speed, setting);
}

export const reservedShare = ({ reservations }: UsbBus): number => sum(reservations.map(({ share }) => share));

export const holderPlace = ({ nodes, port }: UsbBus['reservations'][number]): string =>
  [...nodes, `port ${port}`].join(', ');

export const BUS_NOTE =
  'An estimate, from the settings in use. A camera reserves bandwidth only while it streams, and never with bulk transfers.';
