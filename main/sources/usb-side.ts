/** The USB side of whatever the user names: a camera, every camera, saved text, a bus capture or a recording. */
import { existsSync, statSync } from 'node:fs';
import { Failure } from '../../core/model/failure';
import { peekInto } from '../../core/files/containers';
import { ARCHIVES } from '../../core/files/archives';
import { parseLsusb } from '../../core/files/lsusb/parse';
import { decodeText } from '../../core/files/text';
import { describeCapture } from '../../core/files/usbmon/describe';
import type { CaptureFile } from '../../core/files/usbmon/file-window';
import type { UsbCamera, UsbSide } from '../../core/model/usb';
import { kindOf } from '../../core/files/kinds';
import { RECORDING } from '../../core/files/recording';
import { BUS_CAPTURE } from '../../core/files/usbmon/kinds';
import { isVirtual } from '../../core/patterns/virtual-faults';
import { carriedSide } from '../../core/usb/facts';
import { withPresumedOffered } from '../../core/usb/offered';
import { withListedFormats } from '../../native/v4l2/discovery';
import { addressOf, sysfsOf, type Kernel } from '../../native/ffi/kernel';
import { listUsbCameras, readUsbCamera } from '../../native/usb/sysfs';
import type { ByteFile } from '../storage/byte-file';
import { withFile } from '../storage/file-errors';
import { openUnpacked } from '../storage/open-unpacked';
import { savedBytes } from '../storage/saved-text';
import { kernelFor } from './kernel-for';
import { isCameraPath, openSource } from './open';

export const camerasInText = (text: string, name: string): UsbSide[] =>
  parseLsusb(text, name).map((description) => ({ description }));

/** An empty address is this machine. */
async function pluggedIn(address: string): Promise<UsbCamera[]> {
  const { kernel, path } = await kernelFor(address);
  const cameras = path ? [cameraOn(kernel, path)] : listUsbCameras(sysfsOf(kernel));
  return cameras.map((camera) => withListedFormats(camera, kernel));
}

function cameraOn(kernel: Kernel, path: string): UsbCamera {
  const camera = readUsbCamera(path, sysfsOf(kernel));
  if (camera) return camera;
  const { remote } = kernel;
  const address = addressOf(kernel, path);
  const remedy = `run "planescope usb${remote ? ` ${remote.address}"` : '" alone'} for the USB cameras that are plugged in`;
  const exists = remote ? kernel.nodes().some((node) => node.path === path) : isVirtual(path) || existsSync(path);
  if (!exists) throw new Failure('not-found', `There is no device ${address}`, remedy);
  throw new Failure('not-a-camera', `${address} is not a USB camera`, remedy);
}

async function camerasInStream(from: ByteFile | string, name: string): Promise<UsbSide[]> {
  const bytes = await savedBytes(from, name, 'lsusb -v', 'if it is a bus capture or a recording, name its file');
  const kind = kindOf(peekInto(bytes));
  if (kind && ARCHIVES.includes(kind)) throw new Failure('unsupported', `${name} is ${kind.name}`, 'unpack it first');
  if (kind?.refusePipe)
    throw new Failure(
      'unsupported',
      'A bus capture or a recording cannot be described through a pipe',
      'name its file instead',
    );
  return camerasInText(decodeText(bytes), name);
}

/** A camera that was plugged in again and again is given once. */
function camerasInCapture(file: CaptureFile, name: string): UsbSide[] {
  const distinct = new Map(
    describeCapture(file, name).map(({ description }) => [JSON.stringify(description), description]),
  );
  return [...distinct.values()].map((description) => ({ description: withPresumedOffered(description) }));
}

async function camerasInRecording(path: string): Promise<UsbSide[]> {
  const { source } = await openSource({ paths: [path], changes: {} });
  source.close();
  const camera = carriedSide(source.info);
  if (camera) return [camera];
  throw new Failure('not-a-camera', `${path} is a recording with no USB descriptors`, 'run "planescope info" on it');
}

async function camerasInFile(path: string): Promise<UsbSide[]> {
  const file = await openUnpacked(path);
  try {
    const kind = kindOf(file.peek);
    if (kind === RECORDING) return await camerasInRecording(path);
    if (kind !== BUS_CAPTURE) return await camerasInStream(file, path);
    await file.settle();
    return camerasInCapture(file, path);
  } finally {
    file.close();
  }
}

/** With no path, every camera that is plugged in, those that the driver refused too. */
export async function usbSideOf(path: string | undefined): Promise<UsbSide[]> {
  if (path === undefined) return pluggedIn('');
  if (path === '-' || path === '/dev/stdin') return camerasInStream('-', 'Standard input');
  if (isCameraPath(path)) return pluggedIn(path);
  return withFile(path, 'read', () => statSync(path)).isFile() ? camerasInFile(path) : camerasInStream(path, path);
}
