/** The main process of the window. */
import { app, ipcMain, nativeTheme, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { watch } from 'node:fs';
import { IPC, type CommandName } from '../../core/bridge/bridge';
import { attempt } from '../../core/model/failure';
import { Settings } from '../storage/settings';
import type { OpenRequest } from '../sources/open';
import { ARGUMENTS } from './arguments';
import { handlersFor } from './commands';
import { DecoderHost } from './decoder-host';
import type { FileWork } from './export-thread';
import { installMenu } from './menu';
import { Opener } from './opener';
import { createWindow, isOurPage, loadPage, registerScheme } from './page';
import { createRingFile, RingWriter } from './ring';
import type { Session } from './session';
import { Thread, type Emit } from './thread';

/** udev sets a new node's permissions a moment after it appears. */
const SETTLE_MILLISECONDS = 400;

function watchDevices(emit: Emit): void {
  let timer: NodeJS.Timeout | undefined;
  try {
    watch('/dev', (_, name) => {
      if (!name?.startsWith('video')) return;
      clearTimeout(timer);
      timer = setTimeout(emit, SETTLE_MILLISECONDS, { type: 'devices' });
    });
  } catch {
    // Without inotify, F5 still refreshes the list.
  }
}

let emit: Emit = () => undefined;
const rings = { frames: createRingFile(), pictures: createRingFile() };
const session = new Thread<Session>(
  'capture-thread',
  (event) => emit(event),
  rings.frames.fd,
  ({ problem }) => emit({ type: 'ended', problem }),
);
const files = new Thread<FileWork>('export-thread', (event) => emit(event));
const decoders = new DecoderHost(new RingWriter('pictures', rings.pictures.fd));
const settings = new Settings();
const opener = new Opener(
  session,
  settings,
  JSON.parse(process.env.PLANESCOPE_OPEN ?? '{"paths":[],"changes":{}}') as OpenRequest,
);

function start(): void {
  const window = createWindow((nativeTheme.themeSource = settings.current.preferences.theme));
  emit = (event) => {
    if (event.type === 'recorded' && event.path) opener.allow([event.path]);
    if (!window.isDestroyed() && !window.webContents.isCrashed()) window.webContents.send(IPC.event, event);
  };
  const handlers = handlersFor({ window, session, files, decoders, settings, opener });
  const isTrusted = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === window.webContents && isOurPage(senderFrame?.url);
  ipcMain.on(
    IPC.rings,
    (event) =>
      (event.returnValue = event.sender === window.webContents && {
        frames: rings.frames.path,
        pictures: rings.pictures.path,
      }),
  );
  ipcMain.handle(IPC.adopt, (event, paths: unknown) =>
    isTrusted(event) && Array.isArray(paths) ? opener.allow(paths.map(String)) : [],
  );
  ipcMain.handle(IPC.call, (event, name: CommandName, args: unknown) =>
    attempt(() => {
      const parsed = isTrusted(event) && Object.hasOwn(ARGUMENTS, name) ? ARGUMENTS[name].safeParse(args) : undefined;
      if (!parsed?.success) throw new Error(`the page sent a bad "${name}" message`);
      return (handlers[name] as (...given: unknown[]) => unknown)(...parsed.data);
    }),
  );
  void loadPage(window);
  installMenu((action) => emit({ type: 'action', action }));
  watchDevices(emit);
}

/** The recording is finished and the camera released first. */
async function quit(): Promise<void> {
  decoders.close();
  await Promise.allSettled([session.call('close'), files.isRunning && files.call('cancel')]);
  app.exit();
}

app.setName('Planescope');
registerScheme();
session.start();
app.on('will-quit', (event) => {
  event.preventDefault();
  void quit();
});
app.on('window-all-closed', () => app.quit());
void app.whenReady().then(start);
