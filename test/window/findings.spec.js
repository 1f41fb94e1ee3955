/** Faults in a picture, found and mended in the real window. Expected values: what was planted. */
import { expect } from '@playwright/test';
import { join } from 'node:path';
import { ffmpeg } from '../support/programs.js';
import { test } from './fixtures.js';

test('a frame behind a header wraps around, and one click skips the header', async ({ open, file }, { outputDir }) => {
  const scene = 'mandelbrot=size=320x240:start_scale=0.02,hue=s=0.6,noise=alls=3';
  const frame = ffmpeg(`-f lavfi -i ${scene} -frames:v 1 -pix_fmt uyvy422 -f rawvideo -`);
  const path = file('dump_320x240_uyvy.raw', Buffer.concat([Buffer.alloc(200), frame]));
  const { page, menu } = await open({ paths: [path] });
  await menu('showFindings');
  const wrap = page.getByText(/wraps around, with a seam at column 100/);
  await expect(wrap).toBeVisible();
  await page.screenshot({ path: join(outputDir, 'wrapped.png') });
  await page.getByRole('button', { name: 'Apply --skip 200' }).click();
  await expect(wrap).toBeHidden();
});

test('a dump of another format and size gets the answer that "check" gives', async ({ open, file, planescope }, {
  outputDir,
}) => {
  const scene = 'mandelbrot=size=640x360:start_scale=0.02,hue=s=0.6,noise=alls=3';
  const path = file('dump_320x240_uyvy.raw', ffmpeg(`-f lavfi -i ${scene} -frames:v 2 -pix_fmt nv12 -f rawvideo -`));
  const [{ message, fix }] = planescope.json('check', [path]).findings;
  expect(fix.join(' ')).toBe('--format NV12 --size 640x360');
  const { page, menu, status } = await open({ paths: [path] });
  await menu('showFindings');
  await expect(page.getByText(message)).toBeVisible();
  await page.screenshot({ path: join(outputDir, 'second-opinion.png') });
  await page.getByRole('button', { name: /^Apply/ }).click();
  await expect(status).toContainText('NV12 640');
  await expect(page.getByText(message)).toBeHidden();
});

test('colour bars give each pane its error, and one click mends the matrix', async ({ open, file }, { outputDir }) => {
  const frame = ffmpeg('-f lavfi -i smptehdbars=size=640x360 -frames:v 1 -pix_fmt yuyv422 -f rawvideo -');
  const { page, menu, status } = await open({ paths: [file('bars_640x360_yuyv.raw', frame)] });
  await menu('showFindings');
  await menu('compareMatrices');
  const errors = page.getByTestId('pane-error');
  const truest = page.locator('.tile').filter({ hasText: 'the least' });
  await expect(truest).toHaveText(/BT.709, limited range.*error 0\.\d/s);
  await expect(errors).toHaveCount(await page.getByTestId('pane-label').count());
  await page.screenshot({ path: join(outputDir, 'bars.png') });
  await page.getByRole('button', { name: 'Apply --ycbcr-enc 709' }).click();
  await expect(status).toContainText('BT.709');
  await expect(page.getByText(/The colour bars show/)).toBeHidden();
});
