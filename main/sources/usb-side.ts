/** The USB side of whatever the user names: a camera, every camera, saved text, a bus capture or a recording. */
import { createReadStream, existsSync, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { Failure } from '../../core/model/failure';
import { peekInto } from '../../core/files/containers';
import { ARCHIVES } from '../../core/files/archives';
import { parseLsusb } from '../../core/files/lsusb/parse';
import { LONGEST_TEXT } from '../../core/files/lsusb/recognize';
import { decodeText } from '../../core/files/text';
import { describeCapture } from '../../core/files/usbmon/describe';
import type { CaptureFile } from '../../core/files/usbmon/file-window';
import type { UsbCamera, UsbSide } from '../../core/model/usb';
import { byteSize, joinBytes } from '../../core/common/numbers';
import { kindOf } from '../../core/files/kinds';
import { RECORDING } from '../../core/files/recording';
import { BUS_CAPTURE } from '../../core/files/usbmon/kinds';
import { isVirtual } from '../../core/patterns/virtual-faults';
import { carriedSide } from '../../core/usb/facts';
import { withPresumedOffered } from '../../core/usb/offered';
import { withListedFormats } from '../../native/v4l2/discovery';
import { systemKernel } from '../../native/ffi/system';
import { listUsbCameras, readUsbCamera } from '../../native/usb/sysfs';
import { fileFailure, withFile } from '../storage/file-errors';
import { openUnpacked } from '../storage/open-unpacked';
import { isCameraPath, openSource } from './open';

export const camerasInText = (text: string, name: string): UsbSide[] =>
  parseLsusb(text, name).map((description) => ({ description }));

async function listed(cameras: readonly UsbCamera[]): Promise<UsbCamera[]> {
  const kernel = await systemKernel();
  return cameras.map((camera) => withListedFormats(camera, kernel));
}

function cameraOn(path: string): UsbCamera {
  const camera = readUsbCamera(path);
  if (camera) return camera;
  const remedy = 'run "planescope usb" alone for the USB cameras that are plugged in';
  if (!isVirtual(path) && !existsSync(path)) throw new Failure('not-found', `There is no device ${path}`, remedy);
  throw new Failure('not-a-camera', `${path} is not a USB camera`, remedy);
}

async function bytesOf(path: string, name: string): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Uint8Array>) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > LONGEST_TEXT) break;
    }
  } catch (error) {
    throw fileFailure(error, path, 'read');
  }
  if (length <= LONGEST_TEXT) return joinBytes(chunks);
  const cause = `${name} is over ${byteSize(LONGEST_TEXT)}, too large for the output of "lsusb -v"`;
  throw new Failure('too-large', cause, 'if it is a bus capture or a recording, name its file');
}

async function camerasInStream(path: string, name = path === '-' ? 'Standard input' : path): Promise<UsbSide[]> {
  if (path === '-' && isatty(0)) process.stderr.write('Paste the output of "lsusb -v", then press Ctrl-D.\n');
  const bytes = await bytesOf(path, name);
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
    if (kind === BUS_CAPTURE) return camerasInCapture(file, path);
    return await (kind === RECORDING ? camerasInRecording(path) : camerasInStream(file.path, path));
  } finally {
    file.close();
  }
}

/** With no path, every camera that is plugged in, those that the driver refused too. */
export async function usbSideOf(path: string | undefined): Promise<UsbSide[]> {
  if (path === undefined) return listed(listUsbCameras());
  if (path === '-' || path === '/dev/stdin') return camerasInStream('-');
  if (isCameraPath(path)) return listed([cameraOn(path)]);
  return withFile(path, 'read', () => statSync(path)).isFile() ? camerasInFile(path) : camerasInStream(path);
}
