import { expect } from '@playwright/test';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { barColors, largestDifference } from '../support/pixels.js';
import { runWindowInGuest, VM } from '../support/vm.js';
import { test } from './fixtures.js';

test(
  'on uvcvideo the window streams past a failing control, explains and mends faults, and restores a preset',
  { tag: '@guest' },
  async ({ folder }, { outputDir }) => {
    test.setTimeout(600_000);
    // An emulated processor cannot keep up with more.
    const webcam = JSON.parse(readFileSync(join(VM, 'profiles/webcam.json'), 'utf8'));
    const formats = [{ fourcc: 'MJPG', frames: [{ size: '320x240', fps: [2] }] }];
    writeFileSync(join(folder, 'slow.json'), JSON.stringify({ ...webcam, formats }));
    const keepPictures = () => {
      for (const name of readdirSync(folder))
        if (name.endsWith('.png')) cpSync(join(folder, name), join(outputDir, name));
    };
    const seen = await runWindowInGuest(join(import.meta.dirname, 'webcam-guest.js'), folder, {
      UVC_VM_CAMERAS: './slow.json',
    }).finally(keepPictures);
    const dimmedBars = barColors()
      .flat()
      .map((value) => 0.75 * value);
    expect(largestDifference(seen.bars.flat(), dimmedBars)).toBeLessThanOrEqual(20);
    expect(seen.kept).toMatch(/arrived damaged[^]*Cause: data lost on the USB link/);
    expect(seen).toMatchObject({ mended: 'exposure_dynamic_framerate: 0', gain: 'gain: 77', errors: [] });
    expect(seen).toMatchObject({ isUnitReadUnasked: false, warning: expect.stringMatching(/destroyed|firmware/) });
  },
);

test('the doctor explains a virtual camera in dim light, saves its report, and its remedy works', async ({
  open,
  folder,
}) => {
  const { page, status, answerDialogs } = await open({ paths: ['virtual:dim-light'] });
  await expect(status).toContainText('fps');
  await page.getByRole('button', { name: 'Doctor' }).click();
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByRole('row', { name: /too slow: the exposure/ }).first()).toBeVisible({ timeout: 60_000 });
  await dialog.getByRole('button', { name: 'Stop' }).click();
  await expect(dialog.getByRole('status')).toContainText(/Only \d+ of \d+ modes.*the cause is the exposure/);

  await answerDialogs(join(folder, 'report.html'));
  await dialog.getByLabel('Put the pictures in the report').check();
  await dialog.getByRole('button', { name: 'Save the report…' }).click();
  await expect(page.getByText(/^Saved .*report.html/)).toBeAttached();
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toMatch(/has pictures from the camera[^]*<img /);

  await dialog.getByRole('button', { name: 'Set it' }).click();
  await dialog.getByRole('button', { name: 'Done' }).click();
  await page.getByRole('tab', { name: 'Camera' }).click();
  await expect(page.getByLabel('Exposure, Dynamic Framerate')).not.toBeChecked();
});
