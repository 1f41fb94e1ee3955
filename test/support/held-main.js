/**
 * The real main process, held back until the test calls `openWindow`. Playwright can miss a navigation
 * that commits while it attaches, and then waits for ever; it holds only npm's own Electron back itself.
 */
import { app } from 'electron';
import { join } from 'node:path';
import { DIST } from '../../build/paths.js';

const released = new Promise((release) => (globalThis.openWindow = release));
const ready = app.whenReady();
app.whenReady = () => released.then(() => ready);
await import(join(DIST, 'main/electron.js'));
