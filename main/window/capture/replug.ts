/** Waits for an unplugged camera, which may come back under another number or in another socket. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { DeviceEntry, DeviceIdentity } from '../../../core/model/source';

const REPLUG_MILLISECONDS = 1000;

/** `list` gives the nodes that there are. Undefined if it was stopped. */
export async function awaitReturn(
  gone: DeviceIdentity,
  list: () => Promise<DeviceEntry[]>,
  stop: AbortSignal,
): Promise<string | undefined> {
  const alike = async (): Promise<DeviceEntry[]> =>
    (await list()).filter(({ kind, card }) => kind === 'capture' && card === gone.card);
  const twins = new Set((await alike()).map(({ bus }) => bus).filter((bus) => bus !== gone.bus));
  while (!stop.aborted) {
    await sleep(REPLUG_MILLISECONDS);
    const candidates = (await alike()).filter(({ bus }) => !twins.has(bus));
    const back = candidates.find(({ path }) => path === gone.path) ?? candidates.at(0);
    if (back && !stop.aborted) return back.path;
  }
  return undefined;
}
