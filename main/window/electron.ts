/** The main process of the window. */
import { app, nativeTheme, type BrowserWindow } from 'electron';
import { watch } from 'node:fs';
import { IPC, type BridgeEvent } from '../../core/bridge/bridge';
import { orNothing } from '../../native/usb/attributes';
import { answerQuestions } from '../remote/ssh/askpass';
import { Settings } from '../storage/settings';
import { ChosenFiles } from './chosen-files';
import { Dialogs } from './dialogs';
import { requestsOf, type Launch } from './launch';
import { installMenu } from './menu';
import { answerPage } from './messages';
import { createWindow, loadPage, registerScheme } from './page';
import { Questions } from './questions';
import { WorkspaceHosts } from './workspace-hosts';

/** udev sets a new node's permissions a moment after it appears. */
const SETTLE_MILLISECONDS = 400;

const settings = new Settings();
const chosen = new ChosenFiles(settings);
const hosts = new WorkspaceHosts(emit, settings, chosen);
const questions = new Questions(() => emit({ type: 'questions' }));
const stopAnswering = orNothing(() => answerQuestions((...asked) => questions.ask(...asked)));
let window: BrowserWindow | undefined;

function emit(event: BridgeEvent): void {
  if (window && !window.isDestroyed() && !window.webContents.isCrashed()) window.webContents.send(IPC.event, event);
}

function watchDevices(): void {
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

function start(): void {
  const { theme } = settings.current.preferences;
  nativeTheme.themeSource = theme;
  window = createWindow(theme);
  answerPage(window, { settings, chosen, hosts, questions, dialogs: new Dialogs(window, chosen) });
  void loadPage(window);
  installMenu((action) => emit({ type: 'action', action }));
  watchDevices();
}

app.setName('Planescope');
registerScheme();
const launch = JSON.parse(process.env.PLANESCOPE_OPEN ?? '{"paths":[],"changes":{}}') as Launch;
for (const request of requestsOf(launch)) hosts.add(request);
app.on('will-quit', (event) => {
  event.preventDefault();
  for (const { id } of questions.all) questions.answer(id);
  stopAnswering?.();
  void hosts.finishAll().then(() => app.exit());
});
app.on('window-all-closed', () => app.quit());
void app.whenReady().then(start);
