/** Over a real ssh and dropbear on this machine. The driver's side is in test/driver/board.test.js. */
import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, startLocalBoard } from '../support/board.js';
import { installStandIn } from '../support/stand-in-tool.js';
import { test } from './fixtures.js';

const RED = Buffer.alloc(64 * 48 * 2, Buffer.from([81, 90, 81, 240]));

test('a board is connected to through its host key and password, and again after a cut', async ({ open, folder }, {
  outputDir,
}) => {
  installStandIn(folder, { frame: RED, width: 64, height: 48, pause: 0.1 });
  const board = await startLocalBoard(folder);
  try {
    const { page, menu, field, stage } = await open({}, { env: board.env });
    const question = page.getByRole('dialog', { name: 'ssh asks' });
    async function logIn() {
      await question.getByLabel(/password/).fill(PASSWORD);
      await page.keyboard.press('Enter');
    }
    await menu('connect');
    await field('Board').fill('-oProxyCommand=false');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('alert')).toContainText("is not a host's name");

    await field('Board').fill('pi@stranger/dev/video0');
    await page.keyboard.press('Enter');
    await expect(question).toContainText(/authenticity of host.*SHA256:/s);
    await page.screenshot({ path: join(outputDir, 'host-key.png') });
    await question.getByRole('button', { name: 'Yes' }).click();
    await question.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('alert')).toContainText('The login to ssh://pi@stranger was cancelled');

    await page.getByRole('button', { name: 'Connect', exact: true }).click();
    await expect(question).toContainText('password');
    await page.screenshot({ path: join(outputDir, 'password.png') });
    await logIn();
    await expect(page).toHaveTitle('<b>Far</b> camera – Planescope');
    const middle = async () => {
      const { data, width, height } = await stage(4 / 3);
      const at = 4 * ((height >> 1) * width + (width >> 1));
      return [...data.subarray(at, at + 3)].map((value) => Math.round(value / 255));
    };
    await expect.poll(middle).toEqual([1, 0, 0]);

    board.link.cut();
    await expect(page.getByText(/was lost.*trying again/).first()).toBeVisible();
    await page.screenshot({ path: join(outputDir, 'lost.png') });
    await logIn();
    await menu('showFindings');
    await expect(page.getByText(/was lost once, and the stream resumed/).first()).toBeVisible();
    await page.screenshot({ path: join(outputDir, 'resumed.png') });
    const settings = readFileSync(join(folder, '.config/planescope/settings.json'), 'utf8');
    expect(settings).toContain('ssh://pi@stranger');
    expect(settings).not.toContain(PASSWORD);
  } finally {
    await board.close();
  }
});
