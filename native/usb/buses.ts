/** Who holds each bus's periodic bandwidth. Controllers do not say, so it is reckoned from the settings in use. */
import { basename, dirname } from 'node:path';
import type { UsbBus } from '../../core/model/usb';
import { sum } from '../../core/common/numbers';
import { busShare, interruptShare } from '../../core/usb/bandwidth';
import { readConfiguration } from '../../core/usb/descriptors';
import { periodicOf, settingsOf, transferOf, type Endpoint } from '../../core/usb/interfaces';
import { entriesOf, lastingOf, numberAt, resolved, textAt } from './attributes';
import {
  descriptionOf,
  DEVICE_NAME,
  interfacesOf,
  settingOf,
  streamNodesOf,
  videoNodesIn,
  type Interface,
} from './device';

const Class = { audio: '01', input: '03', hub: '09', video: '0e' };
const ROLES = new Map([
  [Class.audio, 'audio'],
  [Class.input, 'input'],
]);
/** Such as a keyboard's. They could never decide whether a camera fits. */
const NEGLIGIBLE_SHARE = 0.001;

const classOf = ({ folder }: Interface): string => textAt(`${folder}/bInterfaceClass`) ?? '';

/** Passes over hubs and idle cameras before anything is read that waits for their locks. */
function mayReserve(face: Interface): boolean {
  const code = classOf(face);
  if (code === Class.hub) return false;
  if (code === Class.video && settingOf(face) === 0) return false;
  const endpoints = entriesOf(face.folder).filter((name) => name.startsWith('ep_'));
  return endpoints.some((name) => /Isoc|Interrupt/.test(textAt(`${face.folder}/${name}/type`) ?? ''));
}

function shareOf(endpoint: Endpoint, busSpeed: number, deviceSpeed: number): number {
  const periodic = periodicOf(endpoint, deviceSpeed);
  // A 10 Gbit/s root port that runs at 5 has only that much.
  const speed = deviceSpeed > 480 ? deviceSpeed : busSpeed;
  if (transferOf(endpoint) === 'isochronous') return busShare(periodic, speed, deviceSpeed);
  return transferOf(endpoint) === 'interrupt' ? interruptShare(periodic, speed) : 0;
}

function nodesFedBy(device: string, face: Interface): string[] {
  const description = classOf(face) === Class.video ? descriptionOf(device) : undefined;
  if (!description) return videoNodesIn(face.folder);
  const streams = streamNodesOf(device, description).filter((stream) => stream.interface === face.number);
  return streams.map((stream) => stream.capture);
}

function reservationsOf(device: string, busSpeed: number): UsbBus['reservations'] {
  const faces = interfacesOf(device).filter(mayReserve);
  const lasting = faces.length > 0 ? lastingOf(device) : undefined;
  if (!lasting) return [];
  const deviceSpeed = numberAt(`${device}/speed`) ?? busSpeed;
  const settings = settingsOf(readConfiguration(lasting.descriptors, faces[0].configuration).records);
  const product = lasting.strings.product ?? `${textAt(`${device}/idVendor`)}:${textAt(`${device}/idProduct`)}`;
  return faces.flatMap((face) => {
    const inUse = settingOf(face);
    const setting = settings.find(({ number, setting }) => number === face.number && setting === inUse);
    const share = sum(setting?.endpoints.map((endpoint) => shareOf(endpoint, busSpeed, deviceSpeed)) ?? []);
    if (share < NEGLIGIBLE_SHARE) return [];
    const role = ROLES.get(classOf(face));
    const name = role ? `${product} (${role})` : product;
    const nodes = nodesFedBy(device, face);
    return [{ port: basename(device), interface: face.number, name, nodes, share: Math.min(1, share) }];
  });
}

/** The folders of all USB devices but the root hubs, in the order of their ports. */
export function usbDevices(sysfs: string): string[] {
  const names = entriesOf(`${sysfs}/bus/usb/devices`).filter((name) => DEVICE_NAME.test(name));
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(3, '0'));
  names.sort((a, b) => (padded(a) < padded(b) ? -1 : 1));
  return names.flatMap((name) => resolved(`${sysfs}/bus/usb/devices/${name}`) ?? []);
}

export function readBuses(sysfs = '/sys'): UsbBus[] {
  const devices = usbDevices(sysfs);
  const roots = entriesOf(`${sysfs}/bus/usb/devices`).filter((name) => /^usb\d+$/.test(name));
  const buses = roots.flatMap((name) => {
    const root = resolved(`${sysfs}/bus/usb/devices/${name}`);
    const speed = numberAt(`${root}/speed`);
    if (!root || !speed) return [];
    const own = devices.filter((device) => device.startsWith(`${root}/`));
    const reservations = own.flatMap((device) => reservationsOf(device, speed));
    return [{ bus: Number(name.slice('usb'.length)), speed, controller: basename(dirname(root)), reservations }];
  });
  return buses.sort((a, b) => a.bus - b.bus);
}
