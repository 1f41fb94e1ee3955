import type { NodeEntry } from '../../core/model/nodes';
import { callWindow, type WorkspaceCall } from '../bridge';
import { boards } from './boards.svelte';

/** What could be opened. */
class Devices {
  recent = $state.raw<string[]>([]);
  private own = $state.raw<NodeEntry[]>([]);
  readonly nodes = $derived([...this.own, ...boards.nodes]);

  /** A workspace's capture thread does the listing, so that a driver which hangs cannot stall the window. */
  async refresh(call: WorkspaceCall): Promise<void> {
    const [nodes, recent] = await Promise.all([call('devices'), callWindow('recentFiles')]);
    this.own = nodes;
    this.recent = recent;
  }
}

export const devices = new Devices();
