/** Over a real ssh and dropbear on this machine. The driver's side is in test/driver/board.test.js. */
import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, startGuestBoard, startLocalBoard } from '../support/board.js';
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

test(
  "a board's pipeline that will not start is reached from Findings, and Configure starts it",
  { tag: '@guest' },
  async ({ open, folder }, { outputDir }) => {
    test.setTimeout(600_000);
    const board = await startGuestBoard(folder, { UVC_VM_CAMERAS: '', UVC_VM_MODULES: 'vimc' });
    try {
      const { page, menu, status } = await open({ paths: ['ssh://direct/dev/video0'] }, { env: board.env });
      page.setDefaultTimeout(200_000);
      const view = page.getByTestId('pipeline');
      await expect(view).toContainText('"Sensor A":0 sends', { timeout: 200_000 });
      await view.getByRole('button', { name: 'Close the pipeline' }).click();
      await menu('showFindings');
      await page.getByRole('button', { name: 'Open the media pipeline' }).click();
      await page.getByLabel('Format to give').selectOption({ label: 'Any format' });
      await view.getByRole('button', { name: 'Configure', exact: true }).click();
      await expect(status).toContainText('fps', { timeout: 200_000 });
      await view.getByRole('button', { name: 'Close the pipeline' }).click();
      await expect(status).toContainText(/640x480.*sequence \d+/);
      await page.screenshot({ path: join(outputDir, 'configured.png') });
    } finally {
      await board.close();
    }
  },
);
