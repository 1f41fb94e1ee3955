/** Puts video nodes in their media devices, for the lists of devices. */
import type { NodeEntry } from '../../core/model/nodes';
import { addressOf, type Kernel } from '../../native/ffi/kernel';
import { listDevices } from '../../native/v4l2/discovery';
import { mediaDevicesOf } from './media-device';

function inGraphs(kernel: Kernel): NodeEntry[] {
  const graphs = mediaDevicesOf(kernel).map(({ topology }) => topology);
  return listDevices(kernel).map((entry) => {
    const graph = graphs.find(({ entities }) => entities.some(({ node }) => node === entry.path));
    if (!graph?.path) return entry;
    const entity = graph.entities.find(({ node }) => node === entry.path)?.name;
    const subdevices = graph.entities.flatMap(({ node, name, kind }) =>
      node && kind !== 'video' && kind !== 'other' ? [{ path: node, entity: name, kind }] : [],
    );
    return { ...entry, entity, media: graph.path, subdevices };
  });
}

/** A board's nodes go by their addresses, which other commands take. */
export function listNodes(kernel: Kernel): NodeEntry[] {
  const address = (path: string): string => addressOf(kernel, path);
  return inGraphs(kernel).map(({ path, stablePath, media, subdevices, ...entry }) => ({
    path: address(path),
    ...entry,
    stablePath: stablePath && address(stablePath),
    ...(media && { media: address(media) }),
    ...(subdevices && { subdevices: subdevices.map((each) => ({ ...each, path: address(each.path) })) }),
  }));
}
