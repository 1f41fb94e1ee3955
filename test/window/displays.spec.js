/** The window on displays other than a plain X11 one. */
import { expect } from '@playwright/test';
import { decode } from 'fast-png';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { noise } from '../support/pixels.js';
import { commandLine } from '../support/programs.js';
import { test } from './fixtures.js';

const SIDE = 64;
const GREYS = Buffer.from(noise(SIDE * SIDE));
const PICTURE = Buffer.concat([Buffer.from(`P5 ${SIDE} ${SIDE} 255\n`), GREYS]);

const redsOf = ({ data, channels }) => Buffer.from(data.filter((_, at) => at % channels === 0));

/** Where a screenshot has every pixel of the picture, unscaled and unblurred. */
function cornerOfPicture(png) {
  const reds = redsOf(png);
  const rowOf = (y) => GREYS.subarray(y * SIDE, (y + 1) * SIDE);
  const first = reds.indexOf(rowOf(0));
  const starts = Array.from({ length: SIDE }, (_, y) => first + y * png.width);
  const isWhole = first >= 0 && starts.every((start, y) => rowOf(y).equals(reds.subarray(start, start + SIDE)));
  return isWhole ? { x: first % png.width, y: Math.floor(first / png.width) } : undefined;
}

function magentaPixels({ data, channels }) {
  let count = 0;
  for (let at = 0; at < data.length; at += channels)
    if (data[at] > 250 && data[at + 1] < 5 && data[at + 2] > 250) count++;
  return count;
}

test('it opens on Wayland with no X server, and no word of the session type', async ({ folder }) => {
  const session = {
    XDG_RUNTIME_DIR: folder,
    WAYLAND_DISPLAY: 'weston',
    DISPLAY: undefined,
    XDG_SESSION_TYPE: undefined,
  };
  const env = { ...process.env, ...session };
  const flags = '--backend=headless-backend.so --use-pixman --debug --no-config --idle-time=0 --socket=weston';
  const weston = spawn('weston', flags.split(' '), { env, stdio: 'ignore' });

  function screenshot() {
    const cwd = mkdtempSync(join(folder, 'shot-'));
    execFileSync('weston-screenshooter', { cwd, env, timeout: 60_000 });
    return decode(readFileSync(join(cwd, readdirSync(cwd)[0])));
  }

  let window;
  try {
    await expect.poll(() => readdirSync(folder)).toContain('weston');
    window = commandLine(folder, session).start('virtual --size 320x180');
    await expect.poll(() => magentaPixels(screenshot()), { timeout: 120_000 }).toBeGreaterThan(2000);
  } finally {
    window?.child.kill();
    await window?.ended;
    weston.kill();
    await once(weston, 'exit');
  }
});

test('a display that nothing listens at is named as the cause', ({ folder }) => {
  const session = { XDG_RUNTIME_DIR: folder, WAYLAND_DISPLAY: 'gone', DISPLAY: undefined };
  const { status, stderr } = commandLine(folder, session).run('virtual');
  expect(status).toBe(1);
  expect(stderr).toMatch(/No display server listens at gone; use "planescope record"/);
});

test('on a screen scaled by 125%, 1:1 is exact and the probe reads the pixel under the pointer', async ({
  open,
  file,
}) => {
  const scale = 1.25;
  const { page } = await open(
    { paths: [file('noise.pgm', PICTURE)] },
    { args: [`--force-device-scale-factor=${scale}`] },
  );
  expect(await page.evaluate(() => devicePixelRatio)).toBe(scale);
  await page.keyboard.press('1');
  let corner;
  await expect.poll(async () => (corner = cornerOfPicture(decode(await page.screenshot())))).toBeDefined();
  await page.getByRole('tab', { name: 'Pixel' }).click();
  await page.mouse.move((corner.x + 21.5) / scale, (corner.y + 42.5) / scale);
  await expect(page.getByTestId('probe')).toContainText('Pixel 21, 42');
});
