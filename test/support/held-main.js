/**
 * The real main process, held back until the test calls `openWindow`. Playwright can miss a navigation
 * that commits while it attaches, and then waits for ever; it holds only npm's own Electron back itself.
 */
import { app, dialog, ipcMain, protocol } from 'electron';
import fs from 'node:fs';
import { join } from 'node:path';
import { DIST } from '../../build/paths.js';

const { HIDDEN_FILES, RING_PATH, NO_FILE_PROTOCOL, KEEP_MESSAGES } = process.env;
if (HIDDEN_FILES) {
  // No permission stops root, so this stands for a system whose folders are read-only.
  const { openSync } = fs;
  fs.openSync = (path, ...rest) => openSync(new RegExp(HIDDEN_FILES).test(path) ? '/proc/read-only' : path, ...rest);
}
if (RING_PATH)
  ipcMain.on('planescope:rings', (event) => (event.returnValue = { frames: RING_PATH, pictures: RING_PATH }));
if (NO_FILE_PROTOCOL) protocol.registerFileProtocol = undefined;
if (KEEP_MESSAGES) dialog.showMessageBox = (_, { message }) => new Promise(() => (globalThis.message = message));

const released = new Promise((release) => {
  globalThis.openWindow = (size) => {
    // Not by a later call of the test's: the debugger loses its answer to one that comes while code is loading.
    app.once('browser-window-created', (_, window) => setImmediate(() => window.setContentSize(...size)));
    setImmediate(release);
  };
});
const ready = app.whenReady();
app.whenReady = () => released.then(() => ready);
// As the official Electron names itself when it is given a script.
app.setDesktopName('electron.desktop');
await import(join(DIST, 'main/electron.js'));
