import type { Bridge, CommandName, Commands } from '../core/bridge/bridge';
import { unwrap } from '../core/model/failure';

export const bridge = (window as unknown as { planescope: Bridge }).planescope;

/** Arguments must be plain data, not reactive proxies. */
export const call = async <Name extends CommandName>(
  name: Name,
  ...args: Parameters<Commands[Name]>
): Promise<ReturnType<Commands[Name]>> => unwrap(await bridge.call(name, ...args));
