/** Starts the real window, as `planescope ARGS` would, with a home folder of its own. */
import { _electron, chromium } from '@playwright/test';
import { decode } from 'fast-png';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { findElectron } from '../../build/electron-runtime.js';
import { DIST } from '../../build/paths.js';
import { moveToChromium } from './chromium.js';
import { countInHeap } from './holdings.js';
import { fromRgb } from './pixels.js';
import { freePort } from './programs.js';

const MAIN = join(DIST, 'main/electron.js');
const HELD_MAIN = join(import.meta.dirname, 'held-main.js');
/** Xvfb, also on a developer's Wayland desktop. */
const AS_A_USER = ['--ozone-platform=x11', ...(process.getuid() === 0 ? ['--no-sandbox'] : [])];
const SWITCHES = [...AS_A_USER, '--disable-gpu'];

let runtime;
const electronPath = async () => (runtime ??= await findElectron()).executable;

const environment = (home, request) => ({
  ...process.env,
  HOME: home,
  UV_THREADPOOL_SIZE: '16',
  XDG_CONFIG_HOME: join(home, '.config'),
  PLANESCOPE_OPEN: JSON.stringify({ paths: ['virtual'], changes: {}, ...request }),
});

function toolsFor(page) {
  const errors = [];
  const field = (label) => page.getByLabel(label, { exact: true });
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  return {
    page,
    errors,
    field,
    status: page.getByTestId('status'),
    /** A workspace's part of the stage, by its place from 1. */
    cell: (place) => page.getByRole('region', { name: `Source ${place}:` }),
    async drop(files, { x = 300, y = 300, withShift = false } = {}) {
      const debugging = await page.context().newCDPSession(page);
      const event = { x, y, modifiers: withShift ? 8 : 0, data: { items: [], files, dragOperationsMask: 1 } };
      for (const type of ['dragEnter', 'dragOver', 'drop'])
        await debugging.send('Input.dispatchDragEvent', { type, ...event });
    },
    /** How many shared buffers the page and its preload still have, after a garbage collection. */
    async sharedBuffers() {
      // The browser keeps the last element that was under the pointer.
      await page.mouse.click(5, 5);
      const debugging = await page.context().newCDPSession(page);
      const chunks = [];
      debugging.on('HeapProfiler.addHeapSnapshotChunk', ({ chunk }) => chunks.push(chunk));
      await debugging.send('HeapProfiler.takeHeapSnapshot');
      await debugging.detach();
      return countInHeap(JSON.parse(chunks.join('')), 'SharedArrayBuffer');
    },
    async goTo(query) {
      await field('Go to or find').fill(query);
      await field('Go to or find').press('Enter');
    },
    /** What the screen shows of the stage, or of the middle part that a fitted picture of this shape takes. */
    async stage(aspect) {
      const box = await page.getByTestId('picture').first().boundingBox();
      const width = aspect ? Math.min(box.width, box.height * aspect) : box.width;
      const height = aspect ? width / aspect : box.height;
      const png = decode(
        await page.screenshot({
          clip: { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width, height },
        }),
      );
      return png.channels === 4 ? png : fromRgb(png.width, png.height, png.data);
    },
  };
}

export async function launch({
  request,
  home,
  size: [width, height] = [1280, 800],
  args = [],
  env,
  inChromium = false,
  starts = true,
}) {
  const app = await _electron.launch({
    executablePath: await electronPath(),
    args: [...SWITCHES, ...args, HELD_MAIN],
    env: { ...environment(home, request), ...env },
    timeout: 60_000,
  });
  await app.evaluate((_, size) => globalThis.openWindow(size), [width, height]);
  const own = await app.firstWindow();
  const tools = toolsFor(inChromium ? await moveToChromium(app, own, { width, height }) : own);
  if (starts) await tools.page.waitForFunction(() => performance.getEntriesByName('panels').length > 0);
  return {
    ...tools,
    app,
    home,
    /** Through the native menu, and in a turn of its own, since the debugger may break into other code. */
    menu: (action) =>
      app.evaluate(async ({ Menu }, id) => {
        await new Promise((resolve) => setImmediate(resolve));
        Menu.getApplicationMenu().getMenuItemById(id).click();
      }, action),
    /** Native dialogs cannot be clicked, so the next ones answer with these paths. */
    answerDialogs: (...paths) =>
      app.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ filePaths });
        dialog.showSaveDialog = async () => ({ filePath: filePaths[0] });
      }, paths),
    async close() {
      await app.close().catch(() => undefined);
      if (inChromium) await tools.page.context().browser().close();
    },
  };
}

/** With no debugger, which slows the start, until `attach`. Call that once the page has loaded. */
export async function launchUnwatched({ request, home, env, script = MAIN, triesGpu = false }) {
  const [program, port] = [await electronPath(), await freePort()];
  const startedAt = Date.now();
  const child = spawn(program, [...(triesGpu ? AS_A_USER : SWITCHES), `--remote-debugging-port=${port}`, script], {
    stdio: 'ignore',
    env: { ...environment(home, request), ...env },
  });
  const exited = once(child, 'exit');
  const address = `http://127.0.0.1:${port}`;
  return {
    pid: child.pid,
    startedAt,
    title: () =>
      fetch(`${address}/json`).then(
        async (answer) => (await answer.json()).find(({ type }) => type === 'page')?.title,
        () => undefined,
      ),
    attach: async () =>
      toolsFor((await chromium.connectOverCDP(address, { timeout: 120_000 })).contexts()[0].pages()[0]),
    close: () => (child.kill(), exited),
  };
}
