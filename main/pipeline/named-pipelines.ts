/** The pipelines of whatever the user names: a machine, a media device, one of its nodes, or saved text. */
import { existsSync, statSync } from 'node:fs';
import type { PipelineSubject } from '../../core/diagnosis/pipeline/subject';
import { decodeText } from '../../core/files/text';
import { Failure } from '../../core/model/failure';
import { isVirtual } from '../../core/patterns/virtual-faults';
import { savedPipelines, type AskedNode } from '../../core/pipeline/text/saved';
import { explain } from '../../native/v4l2/device-errors';
import { isRemote, kernelFor } from '../sources/kernel-for';
import { graphNodeAt, isCameraPath } from '../sources/open';
import { openUnpacked } from '../storage/open-unpacked';
import { savedBytes } from '../storage/saved-text';
import { allMediaDevices, mediaDeviceOf, type MediaDevice } from './media-device';

export const isLive = (address: string): boolean =>
  isRemote(address) || isCameraPath(address) || graphNodeAt(address) !== undefined;

/** An empty address is this machine. */
export async function mediaDevicesAt(address: string): Promise<MediaDevice[]> {
  const { kernel, path } = await kernelFor(address);
  if (!path) return allMediaDevices(kernel);
  const found = isVirtual(path) ? undefined : mediaDeviceOf(kernel, path);
  if (found) return [found];
  // If the node or a media device may not be opened, that is the cause.
  try {
    kernel.open(path).close();
  } catch (error) {
    throw explain(error, { kernel, path });
  }
  allMediaDevices(kernel);
  const cause = `${address} belongs to no media device, so it has no pipeline to set`;
  throw new Failure('unsupported', cause, `see its modes with "planescope info ${address}"`);
}

export async function pipelinesInFile(path: string, asked: AskedNode): Promise<PipelineSubject[]> {
  const isInput = path === '-' || path === '/dev/stdin';
  const name = isInput ? 'Standard input' : path;
  const file = !isInput && existsSync(path) && statSync(path).isFile() ? await openUnpacked(path) : undefined;
  try {
    const bytes = await savedBytes(isInput ? '-' : (file ?? path), name, 'media-ctl -p', 'name that text');
    return savedPipelines(decodeText(bytes), name, asked);
  } finally {
    file?.close();
  }
}
