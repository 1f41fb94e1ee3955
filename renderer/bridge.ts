import type { Bridge, CommandName, WindowCommands, WorkspaceCommands } from '../core/bridge/bridge';
import { unwrap } from '../core/model/failure';

export const bridge = (window as unknown as { planescope: Bridge }).planescope;

/** Arguments must be plain data, not reactive proxies. */
type Caller<Commands extends Record<keyof Commands, (...args: never[]) => unknown>> = <Name extends keyof Commands>(
  name: Name,
  ...args: Parameters<Commands[Name]>
) => Promise<ReturnType<Commands[Name]>>;

export type WorkspaceCall = Caller<WorkspaceCommands>;

async function send(name: CommandName, args: unknown[], workspace?: number): Promise<never> {
  return unwrap(await bridge.call(name, args, workspace)) as never;
}

export const callWindow: Caller<WindowCommands> = (name, ...args) => send(name, args);

export function callerFor(workspace: number): WorkspaceCall {
  return (name, ...args) => send(name, args, workspace);
}
