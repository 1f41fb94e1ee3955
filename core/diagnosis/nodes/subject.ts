/** What the checks of video nodes are given. */
import type { NodeEntry } from '../../model/nodes';
import type { DeviceEntry } from '../../model/source';

export type NodeSubject = Pick<DeviceEntry, 'driver' | 'card'>;

export interface NodeListSubject {
  readonly entries: readonly NodeEntry[];
  /** With it, only what concerns this node's camera is said. */
  readonly path?: string;
}
