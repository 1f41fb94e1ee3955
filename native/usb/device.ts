/** One USB device's folder in sysfs: its descriptors, interfaces, video nodes and place on the bus. */
import { basename, dirname } from 'node:path';
import type { StreamNodes, UsbDescription, UsbLink } from '../../core/model/usb';
import { parseDescriptors } from '../../core/usb/descriptors';
import { driverKnows } from '../../core/usb/offered';
import { driverOf, entriesOf, lastingOf, numberAt, textAt } from './attributes';

/** Like `1-4.2`, and with its configuration and interface `1-4.2:1.0`. */
export const DEVICE_NAME = /^\d+-\d+(\.\d+)*$/;
const INTERFACE_NAME = /^\d+-[\d.]+:(\d+)\.(\d+)$/;

export interface Interface {
  readonly folder: string;
  readonly configuration: number;
  readonly number: number;
}

/** The active configuration is taken from these names, since `bConfigurationValue` waits for the device's lock. */
export function interfacesOf(device: string): Interface[] {
  return entriesOf(device).flatMap((name) => {
    const match = INTERFACE_NAME.exec(name);
    return match ? [{ folder: `${device}/${name}`, configuration: Number(match[1]), number: Number(match[2]) }] : [];
  });
}

export const settingOf = ({ folder }: Interface): number => numberAt(`${folder}/bAlternateSetting`) ?? 0;

export function descriptionOf(device: string): UsbDescription | undefined {
  const lasting = lastingOf(device);
  if (!lasting) return undefined;
  const options = { configuration: interfacesOf(device).at(0)?.configuration, speed: numberAt(`${device}/speed`) };
  return { ...parseDescriptors(lasting.descriptors, lasting.bos, options), ...lasting.strings };
}

/** In the order in which the driver made them, which their numbers need not follow. */
export function videoNodesIn(folder: string): string[] {
  const names = entriesOf(`${folder}/video4linux`).filter((name) => name.startsWith('video'));
  const indexOf = (name: string): number => numberAt(`${folder}/video4linux/${name}/index`) ?? 0;
  return names.sort((a, b) => indexOf(a) - indexOf(b)).map((name) => `/dev/${name}`);
}

/** sysfs hangs all nodes on the control interface. uvcvideo makes a capture node and then a metadata node for each stream. */
export function streamNodesOf(device: string, description: UsbDescription): StreamNodes[] {
  return interfacesOf(device).flatMap(({ folder, number }) => {
    if (driverOf(folder) !== 'uvcvideo') return [];
    const nodes = videoNodesIn(folder);
    const all = description.streams.filter((stream) => stream.controlInterface === number);
    const usable = all.filter((stream) => stream.formats.some(driverKnows));
    const streams = nodes.length === 2 * all.length || usable.length === 0 ? all : usable;
    const nodesEach = nodes.length % 2 === 0 ? 2 : 1;
    const name = all.length < description.streams.length ? textAt(`${folder}/interface`) : undefined;
    return streams.slice(0, nodes.length / nodesEach).map((stream, index) => ({
      interface: stream.interface,
      capture: nodes[nodesEach * index],
      metadata: nodesEach === 2 ? nodes[2 * index + 1] : undefined,
      ...(name && { name }),
    }));
  });
}

/** By what udev noted when it came, where there is udev. */
function hubName(hub: string): string {
  const ids = `${textAt(`${hub}/idVendor`)}:${textAt(`${hub}/idProduct`)}`;
  const noted = textAt(`/run/udev/data/c${textAt(`${hub}/dev`)}`) ?? '';
  const model = /^E:ID_MODEL=(.*hub.*)$/im.exec(noted)?.[1].replaceAll('_', ' ');
  return `${model ?? 'Hub'} (${ids})`;
}

export function linkOf(device: string): UsbLink | undefined {
  const bus = numberAt(`${device}/busnum`);
  const address = numberAt(`${device}/devnum`);
  const speed = numberAt(`${device}/speed`);
  if (bus === undefined || address === undefined || speed === undefined) return undefined;
  const hubs: UsbLink['hubs'] = [];
  let overCurrents = numberAt(`${device}/port/over_current_count`);
  for (let hub = dirname(device); DEVICE_NAME.test(basename(hub)); hub = dirname(hub)) {
    hubs.unshift({ port: basename(hub), name: hubName(hub), speed: numberAt(`${hub}/speed`) ?? 0 });
    // A hub that draws too much takes the camera down with it.
    overCurrents = (overCurrents ?? 0) + (numberAt(`${hub}/port/over_current_count`) ?? 0);
  }
  return {
    port: basename(device),
    bus,
    address,
    speed,
    hubs,
    powerControl: textAt(`${device}/power/control`),
    powerStatus: textAt(`${device}/power/runtime_status`),
    overCurrents,
    superSpeedSocket: entriesOf(`${device}/port`).includes('peer'),
  };
}
