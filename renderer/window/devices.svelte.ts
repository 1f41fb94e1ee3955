import type { NodeEntry } from '../../core/model/nodes';
import { callWindow, type WorkspaceCall } from '../bridge';

/** What could be opened. */
class Devices {
  nodes = $state.raw<NodeEntry[]>([]);
  recent = $state.raw<string[]>([]);

  /** A workspace's capture thread does the listing, so that a driver which hangs cannot stall the window. */
  async refresh(call: WorkspaceCall): Promise<void> {
    const [nodes, recent] = await Promise.all([call('devices'), callWindow('recentFiles')]);
    this.nodes = nodes;
    this.recent = recent;
  }
}

export const devices = new Devices();
