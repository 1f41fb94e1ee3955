/** The quick ways to the screen must not change a figure. Expected values: the pattern, and libjpeg-turbo. */
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pixelAt } from '../support/pixels.js';
import { barError, test } from './fixtures.js';

const [WIDTH, HEIGHT] = [2048, 1152];
const HEADER = `P5\n${WIDTH} ${HEIGHT}\n255\n`;

/** Stripes of one pixel, which a smaller decode turns into flat grey. */
function stripedJpeg() {
  const input = Buffer.concat([Buffer.from(HEADER), Buffer.alloc(WIDTH * HEIGHT, Uint8Array.of(60, 180))]);
  const jpeg = execFileSync('cjpeg', ['-quality', '100'], { input });
  const samples = execFileSync('djpeg', { input: jpeg, maxBuffer: 2 ** 23 }).subarray(HEADER.length);
  return { jpeg, ends: [samples[0], samples[1]] };
}

function noteRanges() {
  window.ranges = new Set();
  window.paints = 0;
  addEventListener('painted', () => {
    const [min, max] = document.querySelectorAll('[data-testid=statistics] tbody td');
    if (max) window.ranges.add(`${min.textContent} ${max.textContent}`);
    if (max) window.paints++;
  });
}

test('fast MJPEG has true figures and its damage counted, and ends on the true picture', async ({ open, folder }) => {
  const { jpeg, ends } = stripedJpeg();
  const fifo = join(folder, 'fifo');
  execFileSync('mkfifo', [fifo]);
  const window = await open({ paths: [fifo], changes: { format: 'MJPG' } });
  const { page } = window;
  const writer = createWriteStream(fifo);
  const send = (bytes) => new Promise((resolve) => writer.write(bytes, resolve)).then(() => sleep(20));
  await page.evaluate(noteRanges);
  while ((await page.evaluate(() => window.paints)) < 40) await send(jpeg);
  expect(await page.evaluate(() => [...window.ranges])).toEqual([ends.join(' ')]);

  const holed = Buffer.concat([jpeg.subarray(0, 5000), jpeg.subarray(9000)]);
  for (const bytes of [holed, jpeg, jpeg, holed, jpeg, jpeg, jpeg]) await send(bytes);
  writer.end();
  await expect(window.status).toContainText('Stream ended');
  await page.getByRole('tab', { name: /Findings/ }).click();
  await expect(page.getByText(/^2 of \d+ frames/)).toBeVisible();
  await window.menu('actualSize');
  const middle = async () => {
    const image = await window.stage();
    return [0, 1].map((step) => pixelAt(image, 200 + step, 100)[0]).sort((a, b) => a - b);
  };
  await expect.poll(middle).toEqual(ends);
});

test('live frames are painted from the ring itself, which the page cannot write to', async ({ open }) => {
  const window = await open({ changes: { width: 320, height: 180 } });
  const pid = await window.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
  );
  const mappings = () =>
    [...readFileSync(`/proc/${pid}/maps`, 'utf8').matchAll(/ (r[w-])-s .*planescope-[\da-f-]{36}/g)].map(
      ([, access]) => access,
    );
  await expect.poll(mappings).toEqual(['rw', 'r-']);
  await window.field('Format').selectOption('NV12');
  await expect(window.status).toContainText(/NV12.*sequence/);
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(2);
  await expect(window.status).not.toContainText('Slower mode');
  await window.menu('closeSource');
  await expect.poll(mappings).toEqual([]);
});
