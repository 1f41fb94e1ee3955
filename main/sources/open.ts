/** From what the user names to a source. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { Failure, failureFrom } from '../../core/model/failure';
import { rawClaimOf, type FileOptions } from '../../core/files/identify';
import type { FileKind } from '../../core/files/kind';
import { kindOf } from '../../core/files/kinds';
import { RECORDING } from '../../core/files/recording';
import { STILL_KINDS } from '../../core/files/still/kinds';
import { BUS_CAPTURE } from '../../core/files/usbmon/kinds';
import { V4L_STREAM } from '../../core/files/v4l-stream';
import { VIDEO_KINDS } from '../../core/files/video/kinds';
import { isVirtual } from '../../core/patterns/virtual-faults';
import { graphNodeKind } from '../../core/model/nodes';
import type { ReadingChanges } from '../../core/model/reading';
import { wasDescribed } from '../../core/model/reading-names';
import type { ModeRequest } from '../../core/model/source';
import { withFile } from '../storage/file-errors';
import type { ByteFile } from '../storage/byte-file';
import { openFileList } from '../storage/file-list';
import { openUnpacked } from '../storage/open-unpacked';
import type { Camera } from './camera/camera';
import { framesBeforeSettling } from './early-frames';
import { NUMBER_PLACE, numberedFiles, openPlanes, openSequence, planeFiles } from './file-set';
import { FrameFile } from './frame-file';
import { isRemote, nodeFor } from './kernel-for';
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
  if (isVirtual(path) || isRemote(path)) return true;
  if (!existsSync(path)) return /^\/dev\/(video|v4l)/.test(path);
  return path !== '/dev/stdin' && statSync(path).isCharacterDevice();
}

/** It follows links, such as udev's /dev/media/by-path/. */
export const graphNodeAt = (address: string): ReturnType<typeof graphNodeKind> =>
  graphNodeKind(existsSync(address) ? realpathSync(address) : address);

export const isCamera = (source: Source | undefined): source is Camera =>
  source?.info.kind === 'device' || source?.info.kind === 'virtual';

export async function openCamera(address: string, stop?: AbortSignal): Promise<Camera> {
  const { Camera } = await import('./camera/camera');
  const { kernel, path } = await nodeFor(address, stop);
  return new Camera(kernel, path);
}

/** On a camera, format, size and strides are asked of the driver; the rest changes only the reading. */
export function splitChanges({ changes, mode }: OpenRequest): { mode: ModeRequest; changes: ReadingChanges } {
  const { format, width, height, strides, ...rest } = changes;
  if (wasDescribed(changes)) return { mode: { width, height, strides, ...mode }, changes: { ...rest, format } };
  return { mode: { format, width, height, strides, ...mode }, changes: rest };
}

/** A reader takes over the file. */
type Reader = (file: ByteFile, request: OpenRequest) => Promise<Source>;

async function readMcap(file: ByteFile, request: OpenRequest): Promise<Source> {
  const { isRecording, openRecording } = await import('../recording/reader');
  if (isRecording(file)) return openRecording(file);
  const { openFoxglove } = await import('./foxglove/open');
  return openFoxglove(file, request.mode?.input);
}

async function readBusCapture(file: ByteFile, request: OpenRequest): Promise<Source> {
  const { UsbCaptureFile } = await import('./usb-capture');
  return new UsbCaptureFile(file, { ...request, input: request.mode?.input });
}

async function readStill(file: ByteFile, request: OpenRequest): Promise<Source> {
  const { openStill } = await import('./still/open');
  return openStill(file, request);
}

const videoReader =
  (kind: FileKind): Reader =>
  async (file, request) => {
    const { openVideo } = await import('./video/open');
    return openVideo(kind, file, request);
  };

async function readAsStream(file: ByteFile): Promise<Source> {
  const [{ receive }, { Incoming }, { fileSupply }] = await Promise.all([
    import('./network'),
    import('./incoming'),
    import('./supply'),
  ]);
  return receive(file.name, new Incoming(fileSupply(file)));
}

/** The kinds of core/files/kinds.ts that need more than a `FrameFile`. */
const READERS = new Map<FileKind | undefined, Reader>([
  [RECORDING, readMcap],
  [BUS_CAPTURE, readBusCapture],
  [V4L_STREAM, readAsStream],
  ...STILL_KINDS.map((kind): [FileKind, Reader] => [kind, readStill]),
  ...VIDEO_KINDS.map((kind): [FileKind, Reader] => [kind, videoReader(kind)]),
]);

async function openFile(path: string, request: OpenRequest, stop?: AbortSignal): Promise<Source> {
  const mayBeRaw = (size: number): boolean => rawClaimOf(request.changes, size) !== undefined;
  const file = await openUnpacked(path, { stop, mayBeRaw });
  try {
    const kindOfFile = (): FileKind | undefined => kindOf(file.peek, rawClaimOf(request.changes, file.size));
    const kind = kindOfFile();
    if (kind === V4L_STREAM) return await readAsStream(file);
    if (kind?.refuse) return new FrameFile(file, request);
    const early = READERS.has(kind) ? undefined : framesBeforeSettling(file, request);
    if (early) return early;
    await file.settle();
    const reader = READERS.get(kindOfFile());
    return reader ? await reader(file, request) : new FrameFile(file, request);
  } catch (error) {
    file.close();
    // A broken archive is the true cause of whatever is wrong with what it holds.
    const broken = file.findings.at(0);
    throw broken && error instanceof Failure && !error.isMisuse ? failureFrom('file-damaged', broken) : error;
  }
}

async function openPlaneFiles(paths: readonly string[], request: OpenRequest, stop?: AbortSignal): Promise<Source> {
  const files = await openFileList(paths, { stop, mayBeRaw: () => true });
  try {
    return openPlanes(files, request);
  } catch (error) {
    for (const file of files) file.close();
    throw error;
  }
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
    const camera = await openCamera(path, stop);
    const split = splitChanges(request);
    try {
      camera.setMode(split.mode);
    } catch (error) {
      camera.close();
      throw error;
    }
    return { source: camera, changes: split.changes };
  }
  const sequenceOf = (files: readonly string[]): Promise<Source> =>
    openSequence(files, request, (file, options) => openFile(file, { ...request, ...options }, stop));
  if (paths.length > 1)
    return { source: await (request.arePlanes ? openPlaneFiles(paths, request, stop) : sequenceOf(paths)), changes };
  if (NUMBER_PLACE.test(path) && !existsSync(path)) return { source: await sequenceOf(numberedFiles(path)), changes };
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
  return { source: await (planes ? openPlaneFiles(planes, request, stop) : openFile(path, request, stop)), changes };
}
