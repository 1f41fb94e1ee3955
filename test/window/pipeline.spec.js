import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crossbarBoard, smallBoard } from '../support/board-graphs.js';
import { test } from './fixtures.js';

test('saved and pasted media-ctl text is drawn and explained, and its names stay text', async ({
  open,
  file,
  folder,
}) => {
  const { page, app, field, answerDialogs } = await open({
    paths: [file('board.txt', smallBoard('<b>cam</b> 1-0010'))],
  });
  const view = page.getByTestId('pipeline');
  const findings = page.getByTestId('pipeline-findings');
  const press = (name) => view.getByRole('button', { name, exact: true }).first().click();
  const clipboard = () => app.evaluate((electron) => electron.clipboard.readText());
  await expect(findings).toContainText(/"<b>cam<\/b> 1-0010":0 sends SRGGB10_1X10 3280x2464.*"csi2":0.*640x480/s);
  await expect(view.locator('.sensor .name')).toHaveText('<b>cam</b> 1-0010');
  await expect(view.locator('.wrong-error')).toHaveText(['3280x2464', '640x480']);
  await expect(view.getByRole('button', { name: /^Apply|Configure/ })).toHaveCount(0);

  await page.keyboard.press('1');
  await page.keyboard.press('=');
  await expect(field('Zoom')).toHaveText('125%');
  for (const key of ['ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
  await expect(view.locator('.entity.selected .name')).toHaveText('csi2');
  const sink = view.getByRole('form', { name: 'Format of pad 0' });
  await sink.getByLabel('Pad size').fill('3280x2464');
  await sink.getByLabel('Pad size').press('Enter');
  await expect.poll(clipboard).toMatch(/^media-ctl -d platform:receiver -V '"csi2":0\[fmt:SRGGB10_1X10\/3280x2464 /);
  expect(
    (await new AxeBuilder({ page }).setLegacyMode().include('[data-testid=pipeline]').analyze()).violations,
  ).toEqual([]);

  await view.getByRole('tab', { name: /Findings/ }).click();
  await field('Path to').selectOption({ label: 'csi2_ch0 · /dev/video0' });
  await field('Format to give').selectOption('BA81');
  await press('Check');
  await expect(findings).toContainText('SRGGB10_1X10 cannot become BA81');
  await view.locator('.sensor').click();
  await expect(view.getByLabel('Crop')).toHaveValue('3280x2464+8+8');

  await app.evaluate(
    (electron, text) => electron.clipboard.writeText(text),
    `It fails:\n${crossbarBoard()}\nAny idea?`,
  );
  await page.keyboard.press('Control+V');
  await expect(view).toContainText(/Pasted text.*5 of 62 entities/s);
  await press('All');
  await expect(view.locator('.entity')).toHaveCount(62);
  await answerDialogs(join(folder, 'saved.svg'));
  await press('SVG');
  await expect(page.getByText(/^Saved /)).toBeVisible();
  expect(readFileSync(join(folder, 'saved.svg'), 'utf8').match(/class="name"/g)).toHaveLength(62);

  await press('Close the pipeline');
  await expect(page.getByText('See what a camera really delivered')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('elk'))).toEqual([]);
});
