import { expect } from '@playwright/test';
import { once } from 'node:events';
import { test } from './fixtures.js';

const SMALL = { changes: { width: 320, height: 180 } };

/** Playwright's own page ends with the first crash. */
const textOf = (app) =>
  app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.executeJavaScript('document.body.innerText'),
  );

/** Resolves once the page has loaded again, or the window has closed. */
const crashPage = (app) =>
  app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    return new Promise((resolve) => webContents.once('did-finish-load', () => resolve()));
  });

test('after a crash the page stops mapping frames, and after four it asks whether to go on', async ({ open }) => {
  const { app, status } = await open(SMALL);
  await expect(status).toContainText('sequence');
  await app.evaluate(({ dialog }) => {
    // So that the crashes fall within a minute on any machine.
    const now = Date.now();
    Date.now = () => now;
    globalThis.asked = [];
    dialog.showMessageBox = async (_, { message, buttons }) => {
      const answer = globalThis.asked.push(message) === 1 ? 'Try again' : 'Quit';
      return { response: buttons.indexOf(answer) };
    };
  });

  await crashPage(app);
  await expect.poll(() => textOf(app)).toMatch(/has crashed, so it copies each once more/);
  await crashPage(app);
  await crashPage(app);
  expect(await app.evaluate(() => globalThis.asked)).toEqual([]);
  await crashPage(app);
  expect(await app.evaluate(() => globalThis.asked)).toEqual([expect.stringMatching(/keeps crashing \(killed\)/)]);
  await expect.poll(() => textOf(app)).toMatch(/sequence \d+/);

  const exited = once(app.process(), 'exit');
  crashPage(app).catch(() => undefined);
  expect(await exited).toEqual([0, null]);
});
