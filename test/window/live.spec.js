/** The virtual camera in the real window. */
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { unzipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { barColors, barsIn, largestDifference } from '../support/pixels.js';
import { barError, hexAt, test } from './fixtures.js';

const recordings = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith('.mcap'))
    .map((name) => join(folder, name));

test("the picture moves and has the pattern's colours, in any mode, and pauses", async ({ open }) => {
  const window = await open({ paths: [] });
  const { page, field, status } = window;
  await expect(status).toContainText(/VIRTUAL.*YUYV 1280x720.*\d+\.\d fps/);
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(2);
  const first = await window.stage();
  await expect.poll(async () => largestDifference((await window.stage()).data, first.data)).toBeGreaterThan(200);
  expect(await Promise.all([0, 1, 2, 3].map((offset) => hexAt(page, offset).textContent()))).toEqual([
    'EB',
    '80',
    'EB',
    '80',
  ]);

  await field('Format').selectOption('NM12');
  await field('Size').selectOption('640x360');
  await expect(status).toContainText('NM12 640x360');
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(2);
  await page.getByRole('tab', { name: 'Plane 1' }).click();
  await expect(hexAt(page, 640 * 360)).toHaveText('80');

  await page.getByRole('button', { name: 'Pause' }).click();
  await page.waitForTimeout(600);
  const paused = await window.stage();
  await page.waitForTimeout(300);
  expect(largestDifference((await window.stage()).data, paused.data)).toBe(0);
});

test('a recording made with the button converts back, and plays', async ({ open, folder, planescope }) => {
  const { page, status } = await open({ changes: { width: 640, height: 360 } });
  await page.getByRole('button', { name: 'Record', exact: true }).click();
  await expect(status).toContainText(/Recording: \d\d frames.*disk full in/);
  await page.getByRole('button', { name: 'Stop' }).click();
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  const [path] = recordings(folder);
  expect(
    largestDifference(barsIn(planescope.picture([path], '--frame 9'), 40).flat(), barColors().flat()),
  ).toBeLessThanOrEqual(2);
  await expect(page.getByTestId('position')).toHaveText(`0 / ${planescope.json('info', [path]).frames - 1}`);
  await page.keyboard.press('.');
  await expect(page.getByTestId('position')).toHaveText(/^1 /);
  await page.getByRole('button', { name: 'Play' }).click();
  await expect(page.getByTestId('position')).toHaveText(/^[4-9] |^\d\d /);
});

test('a recording outlasts a crash of the page, and closing the window finishes it', async ({
  open,
  folder,
  planescope,
}) => {
  const { app, page, status } = await open({ changes: { width: 320, height: 180 } });
  await page.getByRole('button', { name: 'Record', exact: true }).click();
  await expect(status).toContainText('Recording:');
  const inPage = (code) =>
    app.evaluate(
      ({ BrowserWindow }, script) => BrowserWindow.getAllWindows()[0].webContents.executeJavaScript(script),
      code,
    );
  await app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    return new Promise((resolve) => webContents.once('did-finish-load', () => resolve()));
  });
  const [path] = recordings(folder);
  const size = statSync(path).size;
  await expect.poll(() => inPage('document.body.innerText')).toMatch(/sequence \d+[^]*Recording:/);
  await expect.poll(() => statSync(path).size).toBeGreaterThan(size);
  const exited = new Promise((resolve) => app.process().once('exit', resolve));
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await exited;
  expect(planescope.json('info', [path])).toMatchObject({ findings: [], lost: 0 });
  expect(readdirSync('/dev/shm').filter((name) => /^planescope-[\da-f-]{36}$/.test(name))).toEqual([]);
});

test('a pre-roll saves what came before the button, and a report says that it has pictures', async ({
  open,
  folder,
  planescope,
}) => {
  const { page, menu, field, status, answerDialogs } = await open({ changes: { width: 320, height: 180 } });
  await expect(status).toContainText('fps');
  await menu('recordOptions');
  await field('Seconds of pre-roll').fill('1');
  await field('Frames').fill('2');
  await page.getByRole('button', { name: 'Done' }).click();
  await page.waitForTimeout(1500);
  await menu('record');
  await expect(page.getByText(/^Saved .*mcap/)).toBeVisible();
  expect(planescope.json('info', recordings(folder)).seconds).toBeCloseTo(1.07, 0);

  await answerDialogs(join(folder, 'report.zip'));
  await menu('report');
  await expect(page.getByRole('dialog')).toContainText('The report contains pictures');
  await page.getByRole('button', { name: 'Save…' }).click();
  await expect(page.getByText(/^Saved .*report.zip/)).toBeVisible();
  const files = unzipSync(readFileSync(join(folder, 'report.zip')));
  expect(Object.keys(files).sort()).toEqual(['README.txt', 'frame.png', 'frames.mcap', 'report.json']);
  expect(JSON.parse(Buffer.from(files['report.json'])).log.map(({ name }) => name)).toContain('VIDIOC_STREAMON');
});

test('the page has no Node, cannot navigate or fetch, and cannot reach a file that was not chosen', async ({
  open,
  file,
}) => {
  const { page, app, status } = await open();
  await expect(status).toContainText('YUYV');
  const unchosen = file('unchosen_2x2_grey.raw', 'abcd');
  const tried = await page.evaluate(async (path) => {
    const { call, adopt } = window.planescope;
    return {
      node: [typeof require, typeof process],
      file: [await call('open', [{ paths: [path] }], 1), await call('guess', [path], 1)].map(
        ({ problem }) => problem.code,
      ),
      forged: await adopt([new File(['x'], path)]),
      malformed: [await call('seek', ['x'], 1), await call('constructor', [])].map(({ problem }) => problem.code),
      fetched: await fetch(`file://${path}`).then(
        () => true,
        () => false,
      ),
      popup: window.open('about:blank'),
    };
  }, unchosen);
  expect(tried).toEqual({
    node: ['undefined', 'undefined'],
    file: ['forbidden', 'forbidden'],
    forged: [],
    malformed: ['internal', 'internal'],
    fetched: false,
    popup: null,
  });
  await page.evaluate(() => (location.href = 'app://planescope/elsewhere'));
  await page.waitForTimeout(300);
  expect(
    await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows().map(({ webContents }) => webContents.getURL()),
    ),
  ).toEqual(['app://planescope/']);
});

test('a source that will not open says why, with the remedy', async ({ open }) => {
  const { page } = await open({ paths: ['/dev/video99'] });
  await expect(page.getByRole('alert')).toHaveText(/There is no device \/dev\/video99; plug the camera in/);
  await page.getByRole('button', { name: 'Virtual camera' }).click();
  await expect(page.getByTestId('status')).toContainText('VIRTUAL');
});

test('a second window runs beside the first, opens a dropped file, and copies its picture', async ({ open, file }) => {
  const first = await open({ changes: { width: 320, height: 180 } });
  const { page, status, menu, drop } = await open({ changes: { width: 640, height: 360 } });
  await expect(status).toContainText('YUYV 640x360');
  await drop([file('-caméra 2_2x1_rgb24.raw', Uint8Array.of(10, 20, 30, 40, 50, 60))]);
  await expect(status).toContainText('RGB3 2x1');
  await menu('copyPicture');
  await expect(page.getByText('The picture is on the clipboard.')).toBeVisible();
  const pasted = decode(execFileSync('xclip', ['-o', '-selection', 'clipboard', '-t', 'image/png']));
  expect([...pasted.data].filter((byte) => byte < 255)).toEqual([10, 20, 30, 40, 50, 60]);
  await expect(first.status).toContainText(/YUYV 320x180.*fps/);
});
