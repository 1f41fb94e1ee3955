/** A newcomer with no camera sees a diagnosis, and mends it. */
import { expect } from '@playwright/test';
import { test } from './fixtures.js';

test('the welcome page offers a fault, which is explained and then mended', async ({ open }) => {
  const { page, status, field } = await open({ paths: ['/dev/video99'] });
  await page.getByRole('button', { name: 'Flicker' }).click();
  await expect(status).toContainText(/VIRTUAL.*YUYV 640x480/);
  await page.getByRole('tab', { name: /Findings/ }).click();
  const bands = page.getByText(/Bands roll through the picture.*50 Hz mains/);
  await expect(bands).toBeVisible({ timeout: 60_000 });
  await page.getByRole('button', { name: 'Set it' }).click();
  await expect(bands).toBeHidden();

  await field('Source').selectOption('virtual:lost-packets');
  await expect(page.getByText(/frames .* arrived damaged/)).toBeVisible({ timeout: 60_000 });
});
