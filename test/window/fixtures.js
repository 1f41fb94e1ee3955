import { test as base, expect } from '@playwright/test';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { barColors, barsIn, largestDifference } from '../support/pixels.js';
import { commandLine } from '../support/programs.js';
import { launch } from '../support/window.js';

/** `open` starts windows that are closed afterwards, and must have had no uncaught error. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern
  async folder({}, use) {
    const folder = mkdtempSync(join(tmpdir(), 'planescope-test-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  file: ({ folder }, use) => use((name, data) => (writeFileSync(join(folder, name), data), join(folder, name))),
  planescope: ({ folder }, use) => use(commandLine(folder)),
  inChromium: [false, { option: true }],
  async open({ folder, inChromium }, use) {
    const windows = [];
    await use(
      async (request, options) =>
        windows[windows.push(await launch({ request, home: folder, inChromium, ...options })) - 1],
    );
    for (const window of windows) await window.close();
    expect(windows.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

/** Opens another file in a window, as File > Open does. */
export async function openFile({ answerDialogs, menu, page }, path) {
  await answerDialogs(path);
  await menu('openFile');
  await expect(page).toHaveTitle(`${path.split('/').at(-1)} – Planescope`);
}

/** How far the colour bars on the stage are from true. */
export const barError = async (window) =>
  largestDifference(barsIn(await window.stage(16 / 9), 40).flat(), barColors().flat());

export const hexAt = (page, offset) => page.locator(`[data-offset="${offset}"]`);
