import { expect } from '@playwright/test';
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readJson } from '../../build/paths.js';
import { test } from './fixtures.js';

test('the window has our desktop name, and its dialogs start where the last ones ended', async ({
  open,
  folder,
  file,
}) => {
  for (const name of ['dumps', 'reports']) mkdirSync(join(folder, name));
  const picture = file('dumps/a.pgm', `P5 4 2 255\n${'a'.repeat(8)}`);
  const { app, page, menu } = await open({ paths: [file('first.pgm', readFileSync(picture))] });
  expect(await app.evaluate(() => process.env.CHROME_DESKTOP)).toBe(readJson('package.json').desktopName);
  await expect(page).toHaveTitle(/^first.pgm/);

  /** Answers the dialog that an action opens, and gives the path that it started with. */
  async function startOf(action, answer) {
    await app.evaluate(({ dialog }, path) => {
      globalThis.started = new Promise((resolve) => {
        dialog.showOpenDialog = dialog.showSaveDialog = async (_, { defaultPath }) => {
          resolve(defaultPath);
          return { filePaths: path ? [path] : [], filePath: path };
        };
      });
    }, answer);
    await menu(action);
    if (action === 'report') await page.getByRole('button', { name: 'Save…' }).click();
    return app.evaluate(() => globalThis.started);
  }
  const settings = () => JSON.parse(readFileSync(join(folder, '.config/planescope/settings.json'), 'utf8'));

  expect(await startOf('openFile', picture)).toBe(folder);
  await expect(page).toHaveTitle(/^a.pgm/);
  expect(await startOf('openFile')).toBe(join(folder, 'dumps'));
  expect(await startOf('report', join(folder, 'reports/a.zip'))).toBe(join(folder, 'dumps/planescope-report.zip'));
  await expect.poll(() => settings().folders).toEqual({ open: join(folder, 'dumps'), save: join(folder, 'reports') });
  expect(await startOf('report')).toBe(join(folder, 'reports/planescope-report.zip'));
  rmSync(join(folder, 'reports'), { recursive: true });
  expect(await startOf('report')).toBe(join(folder, 'dumps/planescope-report.zip'));
});
