/** Starts the real window, as `planescope ARGS` would, with a home folder of its own. */
import { _electron } from '@playwright/test';
import { decode } from 'fast-png';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findElectron } from '../../build/electron-runtime.js';
import { DIST } from '../../build/paths.js';
import { fromRgb } from './pixels.js';

export const sandboxFlags = () => (process.getuid() === 0 ? ['--no-sandbox'] : []);

let runtime;

export const electronPath = async () => (runtime ??= await findElectron()).executable;

export async function launch({ request = {}, size = [1280, 800], home: ownHome, args = [], timeout = 60_000 } = {}) {
  const home = ownHome ?? mkdtempSync(join(tmpdir(), 'planescope-window-'));
  const app = await _electron.launch({
    executablePath: await electronPath(),
    args: [...sandboxFlags(), '--disable-gpu', ...args, join(DIST, 'main/electron.js')],
    env: {
      ...process.env,
      HOME: home,
      XDG_CONFIG_HOME: join(home, '.config'),
      PLANESCOPE_OPEN: JSON.stringify({ paths: ['virtual'], changes: {}, ...request }),
    },
    timeout,
  });
  const page = await app.firstWindow({ timeout });
  const errors = [];
  page.setDefaultTimeout(timeout / 4);
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  await app.evaluate(
    ({ BrowserWindow }, [width, height]) => BrowserWindow.getAllWindows()[0].setContentSize(width, height),
    size,
  );

  await page.getByRole('banner').waitFor({ timeout });

  const field = (label) => page.getByLabel(label, { exact: true });
  return {
    app,
    page,
    home,
    errors,
    field,
    status: page.getByTestId('status'),
    /** Through the native menu. */
    menu: (action) => app.evaluate(({ Menu }, id) => Menu.getApplicationMenu().getMenuItemById(id).click(), action),
    /** Native dialogs cannot be clicked, so the next ones answer with these paths. */
    answerDialogs: (...paths) =>
      app.evaluate(({ dialog }, filePaths) => {
        dialog.showOpenDialog = async () => ({ filePaths });
        dialog.showSaveDialog = async () => ({ filePath: filePaths[0] });
      }, paths),
    async goTo(query) {
      await field('Go to or find').fill(query);
      await field('Go to or find').press('Enter');
    },
    /** What the screen shows of the stage, or of the middle part that a fitted picture of this shape takes. */
    async stage(aspect) {
      const box = await page.getByTestId('picture').boundingBox();
      const width = aspect ? Math.min(box.width, box.height * aspect) : box.width;
      const height = aspect ? width / aspect : box.height;
      const png = decode(
        await page.screenshot({
          clip: { x: box.x + (box.width - width) / 2, y: box.y + (box.height - height) / 2, width, height },
        }),
      );
      return png.channels === 4 ? png : fromRgb(png.width, png.height, png.data);
    },
    async close() {
      await app.close().catch(() => undefined);
      if (!ownHome) rmSync(home, { recursive: true, force: true });
    },
  };
}
