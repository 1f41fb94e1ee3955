/** The machine's video nodes and USB cameras. */
import { orNothing } from '../../core/common/or-nothing';
import { Failure, problemOf } from '../../core/model/failure';
import type { NodeEntry } from '../../core/model/nodes';
import type { UsbCamera } from '../../core/model/usb';
import { nodeName, summaryOf } from '../../core/usb/names';
import { withOffered, withPresumedOffered } from '../../core/usb/offered';
import { Device } from './device';
import { explain } from './device-errors';
import { addressOf, sysfsOf, type Kernel } from '../ffi/kernel';
import { captureNodeOf, readUsbCamera } from '../usb/sysfs';

/** Why a node cannot be captured from, if so. A webcam's metadata node names the one that can. */
export function unfitnessOf(device: Device, sysfs?: string): Failure | undefined {
  const sibling = device.kind === 'metadata' && captureNodeOf(device.path, sysfs ?? sysfsOf(device.kernel));
  if (!sibling) return device.unfitness;
  return new Failure(
    'not-a-camera',
    `${device.address} carries metadata, not pictures`,
    `use ${addressOf(device.kernel, sibling)}, which has this camera's pictures`,
  );
}

function askNode(kernel: Kernel, path: string, sysfs: string): Omit<NodeEntry, 'path' | 'name'> {
  try {
    const device = new Device(kernel, path);
    device.node.close();
    const { card, driver, bus } = device.identity;
    return { card, driver, kind: device.kind, bus, problem: unfitnessOf(device, sysfs)?.problem };
  } catch (error) {
    return { card: '', driver: '', kind: 'unavailable', bus: '', problem: problemOf(explain(error, { path, kernel })) };
  }
}

/** Asks each node afresh, since a loopback node changes its kind without coming or going. */
export function listDevices(kernel: Kernel, sysfs = sysfsOf(kernel)): NodeEntry[] {
  return kernel.nodes().map(({ path, stablePath }) => {
    const answer = askNode(kernel, path, sysfs);
    const camera = readUsbCamera(path, sysfs);
    const name = (camera && nodeName(camera)) ?? answer.card;
    return { path, ...answer, stablePath, name, ...(camera && { usb: summaryOf(camera) }) };
  });
}

function fourccsOf(kernel: Kernel, path: string): string[] {
  const device = new Device(kernel, path);
  try {
    return device.list('ENUM_FMT', { type: device.bufferType }).map(({ pixelformat }) => pixelformat);
  } finally {
    device.node.close();
  }
}

/** Marks each format by whether its node lists it. Where a node cannot be opened, that is presumed. */
export function withListedFormats(camera: UsbCamera, kernel: Kernel): UsbCamera {
  let { description } = camera;
  for (const stream of camera.description.streams) {
    const node = camera.nodes?.find((each) => each.interface === stream.interface);
    const fourccs = node ? orNothing(() => fourccsOf(kernel, node.capture)) : [];
    if (fourccs) description = withOffered(description, stream.interface, fourccs);
  }
  return { ...camera, description: withPresumedOffered(description) };
}
