/** Several sources in one window. */
import { expect } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { heldBy } from '../support/holdings.js';
import { test } from './fixtures.js';

const SMALL = { width: 320, height: 180 };

/** A grey file whose every frame is flat, at `base` plus its number. */
const steps = (base, count) =>
  Uint8Array.from({ length: 64 * 48 * count }, (_, at) => base + Math.floor(at / (64 * 48)));

test('two files keep their own readings, and their zoom, probe and timeline can be linked', async ({ open, file }) => {
  const paths = [file('a_64x48_grey.raw', steps(10, 9))];
  const { page, cell, field, status, goTo, menu } = await open({
    paths,
    beside: [file('b_64x48_grey.raw', steps(100, 5))],
  });
  const caption = (place) => cell(place).getByTestId('caption');
  const link = (name) => page.getByRole('group', { name: 'Link the sources' }).getByRole('button', { name }).click();
  await expect(caption(2)).toContainText('GREY 64x48');

  await goTo('3,4');
  await expect(caption(1)).toContainText('3,4  Y 10');
  await expect(caption(2)).toContainText('b_64x48');
  await link('Probe');
  await expect(caption(2)).toContainText('3,4  Y 100');

  await link('Timeline');
  await cell(1).getByLabel('Frame', { exact: true }).fill('3');
  await expect(caption(2)).toContainText('Y 103');
  await cell(1).getByLabel('Frame', { exact: true }).fill('8');
  await expect(caption(1)).toContainText('Y 18');
  await expect(cell(2).getByTestId('position')).toHaveText('4 / 4');
  await link('Timeline');

  await link('Zoom');
  await menu('actualSize');
  await field('Range').selectOption({ label: 'Limited range' });
  await expect(status).toContainText('limited range');
  await menu('nextSource');
  await expect(page).toHaveTitle(/^b_64x48/);
  await expect(field('Zoom')).toHaveText('100%');
  await expect(status).toContainText('full range');

  await menu('sideBySide');
  await expect(page.getByTestId('picture')).toHaveCount(1);
});

test('two cameras record together, say how far apart they are, and outlast a source that hangs and one that fails', async ({
  open,
  folder,
  planescope,
}) => {
  const pipe = join(folder, 'silent');
  execFileSync('mkfifo', [pipe]);
  const { app, page, cell, menu, status } = await open({
    changes: { ...SMALL, format: 'YUYV' },
    beside: ['virtual', pipe, '/dev/video99'],
  });
  await expect(page.getByTestId('skew')).toHaveText(/\d+\.\d ms (before|after) 1/);
  await expect(cell(4).getByRole('alert')).toContainText('There is no device');

  await menu('addSource');
  await expect(page.getByText('4 sources are open already')).toBeVisible();
  await page.getByRole('button', { name: 'Close source 3' }).click();
  await expect(page.getByTestId('caption')).toHaveCount(3);
  await expect.poll(() => heldBy(app.process().pid).rings).toBe(3 * 2 + 2 * 2);

  await menu('recordAll');
  await expect(page.getByRole('img', { name: 'recording' })).toHaveCount(2);
  await expect(status).toContainText(/Recording: \d\d frames/);
  await menu('recordAll');
  await expect(page.getByText(/^Saved .*mcap/)).toHaveCount(2);
  const recordings = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.mcap'));
  expect(recordings.map((name) => planescope.json('info', [name]).findings)).toEqual([[], []]);
});

test('closing a source frees its descriptors, its workers and its shared memory', async ({ open, file }) => {
  const { app, page, cell, menu, drop, field, status, sharedBuffers } = await open({ changes: SMALL });
  const { pid } = app.process();
  await expect(status).toContainText('fps');
  await menu('addSource');
  await cell(2).getByRole('button', { name: 'Virtual camera', exact: true }).click();
  await field('Format').selectOption('MJPG');
  await expect(status).toContainText(/MJPG.*sequence/);
  await menu('pinFrame');
  await drop([file('a_64x48_grey.raw', steps(10, 9))], { withShift: true });
  await expect(cell(3)).toContainText('GREY 64x48');
  expect(heldBy(pid)).toMatchObject({ files: 1, rings: 12 });
  expect(await sharedBuffers()).toBeGreaterThan(3);

  for (const left of [2, 1, 1]) {
    await menu('closeSource');
    await expect(page.getByRole('region', { name: /^Source \d/ })).toHaveCount(left);
  }
  await expect(page.getByText('See what a camera really delivered')).toBeVisible();
  await expect.poll(() => heldBy(pid)).toMatchObject({ files: 0, rings: 2 });
  await expect.poll(() => page.workers().length).toBe(1);
  await expect.poll(sharedBuffers).toBe(0);
});

test('only the panels that apply are offered, and only the reading in use has a tick', async ({ open, file }) => {
  const { page, menu, drop, status } = await open({ changes: SMALL });
  const tabs = (name) => page.getByRole('tablist', { name }).getByRole('tab');
  await expect(tabs('Inspector')).toHaveText([/Reading/, /Pixel/, /Findings/, /Camera/]);
  await expect(status).toContainText('sequence');
  await menu('compareMatrices');
  await expect(page.getByTestId('pane-label')).toHaveCount(6);
  await expect(page.getByTestId('pane-label').filter({ has: page.getByLabel('In use') })).toHaveText([
    /BT.601, limited/,
  ]);

  await drop([file('a_64x48_grey.raw', steps(10, 1))]);
  await expect(tabs('Inspector')).toHaveText([/Reading/, /Pixel/, /Findings/]);
  await expect(tabs('Bytes and timing')).toHaveText([/Hex/, /Scopes/]);
});
