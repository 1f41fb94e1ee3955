import { expect } from '@playwright/test';
import { join } from 'node:path';
import { lsusbTextOf } from '../support/usb-samples.js';
import { test } from './fixtures.js';

test('saved and pasted lsusb text is shown with no camera, and its strings stay text', async ({ open, file }, {
  outputDir,
}) => {
  const { page, app } = await open({ paths: [file('lsusb.txt', lsusbTextOf('Thermal'))] });
  const sheet = page.getByTestId('usb-sheet');
  await expect(sheet).toContainText(/Test Thermal Module.*TW14.*hidden.*Unit 4/s);
  await expect(sheet.getByRole('button', { name: /Read/ })).toHaveCount(0);
  await page.screenshot({ path: join(outputDir, 'usb-text.png') });

  const pasted = lsusbTextOf('Test Webcam').replaceAll('Test Webcam', '<b>Mine</b>');
  await app.evaluate(({ clipboard }, text) => clipboard.writeText(text), pasted);
  await page.keyboard.press('Control+V');
  await expect(sheet).toContainText(/Pasted text.*<b>Mine<\/b>/s);
  await sheet.getByRole('button', { name: 'Close' }).click();
  await expect(page.getByText('See what a camera really delivered')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});
