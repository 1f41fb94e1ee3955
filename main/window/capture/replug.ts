/** Waits for an unplugged camera, which may come back under another number or in another socket. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { DeviceEntry, DeviceIdentity } from '../../../core/model/source';

const REPLUG_MILLISECONDS = 1000;
/** Twins on one hub come back a moment apart, and each must wait for its own. */
const LOOKS_BEFORE_ANOTHER_SOCKET = 4;

/** `list` gives the nodes that there are. Undefined if it was stopped. */
export async function awaitReturn(
  gone: DeviceIdentity,
  list: () => Promise<DeviceEntry[]>,
  stop: AbortSignal,
  pause = REPLUG_MILLISECONDS,
): Promise<string | undefined> {
  const alike = async (): Promise<DeviceEntry[]> =>
    (await list()).filter(({ kind, card }) => kind === 'capture' && card === gone.card);
  const twins = new Set((await alike()).map(({ bus }) => bus).filter((bus) => bus !== gone.bus));
  let looksElsewhere = 0;
  while (!stop.aborted) {
    await sleep(pause);
    const candidates = (await alike()).filter(({ bus }) => !twins.has(bus));
    const inItsSocket = candidates.filter(({ bus }) => bus === gone.bus);
    looksElsewhere = candidates.length > 0 ? looksElsewhere + 1 : 0;
    const mayHaveMoved = inItsSocket.length === 0 && looksElsewhere >= LOOKS_BEFORE_ANOTHER_SOCKET;
    const nodes = mayHaveMoved ? candidates : inItsSocket;
    const back = nodes.find(({ path }) => path === gone.path) ?? nodes.at(0);
    if (back && !stop.aborted) return back.path;
  }
  return undefined;
}
