/** Cameras as sysfs shows them. Nothing here throws, needs root or sends anything to a camera. */
import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { orNothing } from '../../core/common/or-nothing';
import type { StreamNodes, UsbCamera } from '../../core/model/usb';
import { isUvc } from '../../core/usb/description';
import { isMounted, resolved, textAt } from './attributes';
import { readBuses, usbDevices } from './buses';
import { descriptionOf, DEVICE_NAME, interfacesOf, linkOf, settingOf, streamNodesOf, videoNodesIn } from './device';

/** By its device number, since a container may know a node by another name than the kernel's. */
function nodeFolder(nodePath: string, sysfs: string): string | undefined {
  if (isMounted(sysfs)) return resolved(`${sysfs}/class/video4linux/${basename(nodePath)}`);
  const stats = orNothing(() => statSync(nodePath));
  if (stats?.isCharacterDevice()) {
    const major = (stats.rdev >> 8) & 0xfff;
    const minor = (stats.rdev & 0xff) | ((stats.rdev >>> 12) & 0xfff00);
    return resolved(`${sysfs}/dev/char/${major}:${minor}`);
  }
  const path = resolved(nodePath) ?? nodePath;
  return dirname(path) === '/dev' ? resolved(`${sysfs}/class/video4linux/${basename(path)}`) : undefined;
}

/** The folder of a video node's USB device, and the node's path by the kernel's name. */
function locate(nodePath: string, sysfs: string): { device: string; node: string } | undefined {
  const folder = nodeFolder(nodePath, sysfs);
  if (!folder || basename(dirname(folder)) !== 'video4linux') return undefined;
  let device = folder;
  while (device !== '/' && !DEVICE_NAME.test(basename(device))) device = dirname(device);
  return device === '/' ? undefined : { device, node: `/dev/${basename(folder)}` };
}

const holding = (streams: readonly StreamNodes[], node: string | undefined): StreamNodes | undefined =>
  streams.find(({ capture, metadata }) => node !== undefined && (capture === node || metadata === node));

function cameraAt(device: string, buses: UsbCamera['buses'], node?: string): UsbCamera | undefined {
  const description = descriptionOf(device);
  const link = linkOf(device);
  if (!description || !link) return undefined;
  const streams = streamNodesOf(device, description);
  const faces = interfacesOf(device);
  const others = streams.length > 0 ? [] : faces;
  const nodes = [
    ...streams,
    ...others.flatMap(({ folder, number }) => videoNodesIn(folder).map((capture) => ({ interface: number, capture }))),
  ];
  const stream = holding(streams, node);
  const face = faces.find(({ number }) => number === stream?.interface);
  return {
    description,
    link,
    ...(face && { active: { interface: face.number, setting: settingOf(face) } }),
    nodes,
    buses,
  };
}

/** Undefined where the node has no USB parent. A camera that is not UVC has no streams. */
export function readUsbCamera(nodePath: string, sysfs = '/sys'): UsbCamera | undefined {
  const place = locate(nodePath, sysfs);
  return place && cameraAt(place.device, readBuses(sysfs), place.node);
}

/** Every USB device that has a video interface or a video node, so also those that the driver refused. */
export function listUsbCameras(sysfs = '/sys'): UsbCamera[] {
  const buses = readBuses(sysfs);
  const mayBeCamera = (device: string): boolean =>
    interfacesOf(device).some(
      ({ folder }) => textAt(`${folder}/bInterfaceClass`) === '0e' || videoNodesIn(folder).length > 0,
    );
  return usbDevices(sysfs)
    .filter(mayBeCamera)
    .flatMap((device) => cameraAt(device, buses) ?? [])
    .filter(({ description, nodes }) => isUvc(description) || nodes?.length);
}

function streamOfNode(nodePath: string, sysfs: string): (StreamNodes & { node: string }) | undefined {
  const place = locate(nodePath, sysfs);
  const description = place && descriptionOf(place.device);
  const stream = description && holding(streamNodesOf(place.device, description), place.node);
  return stream && { ...stream, node: place.node };
}

/** The metadata node of a capture node's stream. */
export function metadataNodeOf(nodePath: string, sysfs = '/sys'): string | undefined {
  const stream = streamOfNode(nodePath, sysfs);
  return stream?.capture === stream?.node ? stream?.metadata : undefined;
}

/** The capture node of a metadata node's stream. */
export function captureNodeOf(metadataPath: string, sysfs = '/sys'): string | undefined {
  const stream = streamOfNode(metadataPath, sysfs);
  return stream?.metadata === stream?.node ? stream?.capture : undefined;
}
