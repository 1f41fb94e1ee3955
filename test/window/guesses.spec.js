/** What the window offers for a file with no header. */
import { expect } from '@playwright/test';
import { noise } from '../support/pixels.js';
import { ffmpeg } from '../support/programs.js';
import { test } from './fixtures.js';

test('twins are shown together, unlikely readings on request, and noise gets no picture', async ({ open, file }) => {
  const picture = ffmpeg('-f lavfi -i mandelbrot=size=640x480 -frames:v 1 -pix_fmt yvyu422 -f rawvideo -');
  const { cell, status } = await open({ paths: [file('dump', picture)], beside: [file('noise', noise(640 * 480))] });
  const choices = (place) => cell(place).getByRole('button', { name: /stride/ });

  await expect(cell(2).getByText('shows no picture')).toBeVisible();
  await expect(choices(2)).toHaveCount(0);

  await expect(cell(1).getByRole('group', { name: 'A likely reading' })).toContainText('cannot tell Cb from Cr');
  await expect(choices(1)).toHaveText([/YUYV 640x480 \d+%/, /YVYU 640x480 \d+%/]);
  await cell(1)
    .getByRole('button', { name: /Show \d unlikely reading/ })
    .click();
  await expect(choices(1).nth(2)).toBeVisible();
  await choices(1).nth(1).click();
  await expect(status).toContainText('YVYU 640x480');
});
