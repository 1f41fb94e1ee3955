/** From what the user names to a source. */
import { existsSync, statSync } from 'node:fs';
import { Failure } from '../../core/model/failure';
import { startsWith } from '../../core/files/containers';
import type { FileOptions } from '../../core/files/identify';
import { isUsbCapture } from '../../core/files/usbmon/packets';
import { STREAM_MAGIC } from '../../core/files/v4l-stream';
import { isVirtual } from '../../core/patterns/virtual-faults';
import type { ReadingChanges } from '../../core/model/reading';
import type { ModeRequest } from '../../core/model/source';
import { withFile } from '../storage/file-errors';
import { ByteFile } from '../storage/byte-file';
import type { Camera } from './camera/camera';
import { NUMBER_PLACE, numberedFiles, openPlanes, openSequence, planeFiles } from './file-set';
import { FrameFile } from './frame-file';
import type { Source } from './source';

export interface OpenRequest extends FileOptions {
  /** A device, `virtual`, `-`, or one or more files. Empty with `listen`. */
  readonly paths: readonly string[];
  /** The files are the planes of each frame, not a sequence. */
  readonly arePlanes?: boolean;
  readonly listen?: string;
  /** Waits for another sender when one goes. */
  readonly keepsListening?: boolean;
  /** For a device, beside the format, size and strides of `changes`. */
  readonly mode?: ModeRequest;
}

export function isCameraPath(path: string): boolean {
  if (isVirtual(path)) return true;
  if (!existsSync(path)) return /^\/dev\/(video|v4l)/.test(path);
  return path !== '/dev/stdin' && statSync(path).isCharacterDevice();
}

export const isCamera = (source: Source | undefined): source is Camera =>
  source?.info.kind === 'device' || source?.info.kind === 'virtual';

export async function openCamera(path: string): Promise<Camera> {
  const { Camera } = await import('./camera/camera');
  const kernel = isVirtual(path)
    ? (await import('./virtual/virtual-camera')).virtualKernel
    : await (await import('../../native/ffi/system')).systemKernel();
  return new Camera(kernel, path);
}

/** On a camera, format, size and strides are asked of the driver; the rest changes only the reading. */
export function splitChanges({ changes, mode }: OpenRequest): { mode: ModeRequest; changes: ReadingChanges } {
  const { format, width, height, strides, ...rest } = changes;
  return { mode: { format, width, height, strides, ...mode }, changes: rest };
}

async function openFile(path: string, options: OpenRequest): Promise<Source> {
  const file = new ByteFile(path);
  try {
    const head = file.peek(0, 16);
    if (startsWith(head, '\x89MCAP')) return await (await import('../recording/reader')).openRecording(file);
    if (isUsbCapture(head) && options.changes.skip === undefined) {
      const { UsbCaptureFile } = await import('./usb-capture');
      return new UsbCaptureFile(file, { ...options, input: options.mode?.input });
    }
    if (!startsWith(head, STREAM_MAGIC)) return new FrameFile(file, options);
  } catch (error) {
    file.close();
    throw error;
  }
  file.close();
  return (await import('./pipe')).openPipe(path, options);
}

/** Gives the source, and the changes that are left for its reading. `stop` gives up waiting for a sender. */
export async function openSource(
  request: OpenRequest,
  stop?: AbortSignal,
): Promise<{ source: Source; changes: ReadingChanges }> {
  const { paths, listen, changes } = request;
  const [path] = paths;
  if (listen !== undefined)
    return { source: await (await import('./network')).listen(listen, !!request.keepsListening, stop), changes };
  if (isCameraPath(path)) {
    const [camera, split] = [await openCamera(path), splitChanges(request)];
    try {
      camera.setMode(split.mode);
    } catch (error) {
      camera.close();
      throw error;
    }
    return { source: camera, changes: split.changes };
  }
  if (paths.length > 1) return { source: (request.arePlanes ? openPlanes : openSequence)(paths, request), changes };
  if (NUMBER_PLACE.test(path) && !existsSync(path))
    return { source: openSequence(numberedFiles(path), request), changes };
  const stat = path === '-' ? undefined : withFile(path, 'read', () => statSync(path));
  if (stat?.isDirectory())
    throw new Failure(
      'file-access',
      `${path} is a folder`,
      'name a file in it, or a numbered sequence like frame_%04d.raw',
    );
  if (!stat?.isFile())
    return {
      source: await (await import('./pipe')).openPipe(path === '/dev/stdin' ? '-' : path, request, stop),
      changes,
    };
  const planes = changes.format === 'GREY' ? undefined : planeFiles(path);
  return { source: planes ? openPlanes(planes, request) : await openFile(path, request), changes };
}
