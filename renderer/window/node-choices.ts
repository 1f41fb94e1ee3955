/** Device nodes as the window's lists name them. */
import type { NodeEntry } from '../../core/model/nodes';
import type { NodeKind } from '../../core/model/source';

export interface NodeChoice {
  readonly path: string;
  readonly label: string;
  readonly stablePath?: string;
}

const KINDS: Record<NodeKind, string> = {
  capture: '',
  metadata: 'metadata',
  output: 'output only',
  codec: 'codec',
  other: 'no video',
  unavailable: 'cannot be opened',
};

const joined = (...parts: string[]): string => parts.filter(Boolean).join(' · ');

/** All the nodes of a board's receiver share one card name, and only their entities tell them apart. */
export const nodeLabel = ({ name, entity, usb, path, kind }: NodeEntry): string =>
  joined(usb ? name : (entity ?? name), path, KINDS[kind]);

/** The video nodes of one camera, and then its media node and its sub-devices. */
export function choicesOf(nodes: readonly NodeEntry[]): NodeChoice[] {
  const videos = nodes.map((node) => ({ path: node.path, label: nodeLabel(node), stablePath: node.stablePath }));
  const media = nodes.flatMap(({ media: path }) => (path ? [{ path, label: joined('Pipeline', path) }] : []));
  const subdevices = nodes
    .flatMap((node) => node.subdevices ?? [])
    .map(({ path, entity, kind }) => ({ path, label: joined(entity, path, kind === 'subdev' ? 'sub-device' : kind) }));
  return [...new Map([...videos, ...media, ...subdevices].map((choice) => [choice.path, choice])).values()];
}
