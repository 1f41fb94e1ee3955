import { problemOf } from '../core/failure';
import type { DeviceEntry } from '../core/source';
import { Device } from './device';
import { explain } from './device-errors';
import type { Kernel } from './kernel';

/** Asks each node afresh, since a loopback node changes its kind without coming or going. */
export function listDevices(kernel: Kernel): DeviceEntry[] {
  return kernel.nodes().map(({ path, stablePath }) => {
    try {
      const { identity, kind, unfitness, node } = new Device(kernel, path);
      node.close();
      return {
        path,
        card: identity.card,
        driver: identity.driver,
        kind,
        bus: identity.bus,
        stablePath,
        problem: unfitness?.problem,
      };
    } catch (error) {
      return {
        path,
        card: '',
        driver: '',
        kind: 'unavailable',
        bus: '',
        stablePath,
        problem: problemOf(explain(error, { path, kernel })),
      };
    }
  });
}
