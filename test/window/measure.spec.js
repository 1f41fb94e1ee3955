/** Expected values: the place of the chart that is drawn here, and the command line's files. */
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printedChart } from '../support/printed-chart.js';
import { openFile, test } from './fixtures.js';

const chartAt = printedChart(40, 40, 40);
const PIXELS = new Uint8Array(320 * 240 * 3).map((_, at) => {
  const pixel = Math.floor(at / 3);
  return chartAt(pixel % 320, Math.floor(pixel / 320))[at % 3];
});

test('a camera is followed, and a file is measured, dragged and saved as the command line does it', async ({
  open,
  file,
  folder,
  planescope,
}) => {
  const window = await open({ changes: { width: 320, height: 180 } });
  const { page, menu, answerDialogs, field } = window;
  const view = page.getByTestId('measure');
  const status = page.getByTestId('measure-status');
  await menu('showMeasure');
  await view.locator('button[value=chart]').click();
  await expect(view).toContainText('Not measured');
  await expect(status).toContainText('Live');
  await view.getByRole('button', { name: 'Place the corners' }).click();
  await expect(field('Corner 4')).toBeVisible();

  const path = file('chart_320x240.rgb', Buffer.concat([PIXELS, PIXELS, PIXELS, PIXELS, PIXELS]));
  await openFile(window, path);
  await expect(status).toHaveText('Frames 0 to 3');
  await field('All frames').check();
  await expect(status).toHaveText('Frames 0 to 4');
  for (const kind of ['csv', 'json']) {
    const output = join(folder, `window.${kind}`);
    planescope.ok('measure chart', [path], `-o command.${kind}`);
    await answerDialogs(output);
    await field(`Save as ${kind.toUpperCase()}`).click();
    const wanted = readFileSync(join(folder, `command.${kind}`), 'utf8');
    await expect.poll(() => existsSync(output) && readFileSync(output, 'utf8')).toBe(wanted);
  }
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('[data-testid=measure]').analyze();
  expect(violations).toEqual([]);

  const stage = await page.getByTestId('picture').boundingBox();
  const handle = await field('Corner 1').boundingBox();
  const row = ((handle.y + handle.height / 2 - stage.y) * 240) / stage.height;
  expect(Math.abs(row - 40)).toBeLessThan(5);
  await field('Corner 1').dragTo(field('Corner 3'), { force: true });
  await expect(view).toContainText('Not measured');
  await view.getByRole('button', { name: 'Find the corners again' }).click();
  await expect(view.getByRole('row', { name: 'dark skin' })).toBeVisible();
});
