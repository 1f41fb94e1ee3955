/** The window on a runtime that lacks something, each time with that really taken away. */
import { expect } from '@playwright/test';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { DIST } from '../../build/paths.js';
import { ffmpeg, freePort } from '../support/programs.js';
import { barError, openFile, test } from './fixtures.js';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
const SMALL = { changes: { width: 320, height: 180 } };
const BARS = '-f lavfi -i pal100bars=size=320x180 -frames:v 2';

/** Serves the page without the headers that allow shared memory, and with some code before each script. */
async function servePage(prelude) {
  const server = createServer(({ url }, response) => {
    const path = join(DIST, 'renderer', url === '/' ? 'index.html' : url);
    if (!existsSync(path)) return response.writeHead(404).end();
    response.writeHead(200, { 'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream' });
    if (path.endsWith('.js')) response.write(prelude);
    response.end(readFileSync(path));
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { PLANESCOPE_DEV_URL: `http://127.0.0.1:${server.address().port}/` };
}

/** Raw frames, JPEG, and video from a child process: the three ways that a picture takes. */
async function expectAllToWork(window, file) {
  const { page, field, status } = window;
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(2);
  await expect(page.getByTestId('statistics')).toContainText('235');
  await field('Format').selectOption('MJPG');
  await expect(status).toContainText(/MJPG.*sequence/);
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(8);
  await openFile(window, file('bars.h264', ffmpeg(`${BARS} -qp 1 -f h264 -`)));
  await expect(status).toContainText(/H264 320x180/);
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(8);
}

const remarks = ({ page }) => page.getByRole('button', { name: 'Slower mode' });

test('without shared memory and WebCodecs, it takes the slow way and says so', async ({ open, file }) => {
  const window = await open(SMALL, { env: await servePage('delete globalThis.VideoDecoder;') });
  expect(await window.page.evaluate(() => typeof SharedArrayBuffer)).toBe('undefined');
  await expect(remarks(window)).toHaveAttribute('title', /no shared memory[^]*no WebCodecs/);
  await expectAllToWork(window, file);
});

test('with nowhere to make the ring, frames come as messages', async ({ open, file }) => {
  const window = await open(SMALL, { env: { HIDDEN_FILES: 'planescope-[\\da-f-]{36}$' } });
  await expect(remarks(window)).toHaveAttribute('title', /come as messages/);
  await expectAllToWork(window, file);
});

test('when the page cannot open the ring, as without /proc, frames come as messages', async ({ open, file }) => {
  const window = await open(SMALL, { env: { RING_PATH: '/nowhere' } });
  await expect(remarks(window)).toHaveAttribute('title', /come as messages/);
  await expectAllToWork(window, file);
});

test("without Electron's deprecated file protocol, the page is served with shared memory all the same", async ({
  open,
}) => {
  const window = await open(SMALL, { env: { NO_FILE_PROTOCOL: '1' } });
  expect(await window.app.evaluate(({ protocol }) => typeof protocol.registerFileProtocol)).toBe('undefined');
  await expect.poll(() => barError(window)).toBeLessThanOrEqual(2);
  await expect(remarks(window)).toHaveCount(0);
});

test('a page that cannot be loaded, or whose script never runs, does not stay blank', async ({ open }) => {
  const nowhere = { PLANESCOPE_DEV_URL: `http://127.0.0.1:${await freePort()}/`, KEEP_MESSAGES: '1' };
  const { app } = await open(SMALL, { env: nowhere, starts: false });
  await expect.poll(() => app.evaluate(() => globalThis.message)).toMatch(/could not load its page .ERR_CONNECTION/);

  const { page } = await open(SMALL, { env: await servePage('await new Promise(() => {});'), starts: false });
  const lateText = () => {
    for (const animation of document.getAnimations()) animation.finish();
    return document.body && getComputedStyle(document.body, '::after').content;
  };
  await expect.poll(() => page.evaluate(lateText).catch(String)).toMatch(/has not started.*planescope doctor/);
});

test('without WebAssembly it says why it cannot start', async ({ open }) => {
  const env = await servePage('delete globalThis.WebAssembly;');
  const { page } = await open(SMALL, { env, starts: false });
  await expect(page.getByRole('alert')).toContainText(/cannot start.*no WebAssembly SIMD.*planescope doctor/);
});
