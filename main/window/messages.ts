/** Answers the page's messages, once each has been checked. */
import { ipcMain, type BrowserWindow, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { IPC, type CommandName } from '../../core/bridge/bridge';
import { attempt } from '../../core/model/failure';
import { ARGUMENTS } from './arguments';
import { isOurPage } from './page';
import type { Services } from './services';
import { windowHandlers } from './window-commands';
import { workspaceHandlers } from './workspace-commands';

type AnyHandlers = Partial<Record<string, (...args: unknown[]) => unknown>>;

export function answerPage(window: BrowserWindow, services: Services): void {
  const { hosts, chosen } = services;
  const ofWindow = windowHandlers(services) as AnyHandlers;
  const ofWorkspace = workspaceHandlers(services) as AnyHandlers;
  const isTrusted = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === window.webContents && isOurPage(senderFrame?.url);

  function dispatch(event: IpcMainInvokeEvent, name: CommandName, args: unknown, workspace: unknown): unknown {
    const parsed = isTrusted(event) && Object.hasOwn(ARGUMENTS, name) ? ARGUMENTS[name].safeParse(args) : undefined;
    const handler = workspace === undefined ? ofWindow[name] : ofWorkspace[name];
    if (!parsed?.success || !handler) throw new Error(`the page sent a bad "${name}" message`);
    return workspace === undefined ? handler(...parsed.data) : handler(hosts.get(Number(workspace)), ...parsed.data);
  }

  ipcMain.on(IPC.rings, (event, workspace: unknown) => {
    event.returnValue = (isTrusted(event) && hosts.all.get(Number(workspace))?.ringPaths) || null;
  });
  ipcMain.handle(IPC.adopt, (event, paths: unknown) =>
    isTrusted(event) && Array.isArray(paths) ? chosen.allow(paths.map(String)) : [],
  );
  ipcMain.handle(IPC.call, (event, name: CommandName, args: unknown, workspace: unknown) =>
    attempt(() => dispatch(event, name, args, workspace)),
  );
}
