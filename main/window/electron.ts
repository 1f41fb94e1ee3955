/** The main process of the window. It has only what shows the window: the rest loads while the page's process starts Node. */
import { app, Menu, nativeTheme } from 'electron';
import { IPC, type BridgeEvent } from '../../core/bridge/bridge';
import { desktopName } from '../../package.json';
import { savedTheme } from '../storage/settings-file';
import { installMenu } from './menu';
import { createWindow, loadPage, registerScheme } from './page';
import { startSpareWorker } from './start/workers';

function start(): void {
  const theme = savedTheme();
  nativeTheme.themeSource = theme;
  const window = createWindow(theme);
  const emit = (event: BridgeEvent): void => {
    if (!window.isDestroyed() && !window.webContents.isCrashed()) window.webContents.send(IPC.event, event);
  };
  void loadPage(window);
  installMenu((action) => emit({ type: 'action', action }));
  // Any sooner would hold up the navigation. No message from the page can come before this is done.
  window.webContents.once('did-navigate', () => {
    void import('./serve-window').then(({ serveWindow }) => serveWindow(window, emit));
  });
}

startSpareWorker('capture-thread');
app.setName('Planescope');
// Electron reads this from package.json only in a package.
if (process.platform === 'linux') app.setDesktopName(desktopName);
// Or else Electron builds one of its own first.
Menu.setApplicationMenu(null);
registerScheme();
app.on('window-all-closed', () => app.quit());
void app.whenReady().then(start);
