import { expect } from '@playwright/test';
import { execFile } from 'node:child_process';
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../../build/paths.js';
import { barColors, largestDifference } from '../support/pixels.js';
import { test } from './fixtures.js';

test('the window shows the real driver, sets its controls, and survives an unplugging', async ({ folder, planescope }, {
  outputDir,
}) => {
  test.setTimeout(450_000);
  const command = [
    'xvfb-run',
    '-a',
    '-s',
    '-screen 0 1400x900x24',
    process.execPath,
    join(import.meta.dirname, 'vivid-guest.js'),
  ];
  const { stdout } = await promisify(execFile)(join(ROOT, 'test/vivid/vivid-vm'), command, {
    cwd: folder,
    env: { ...process.env, VIVID_VM_TIMEOUT: '400', VIVID_VM_CPUS: '2', VIVID_VM_MEMORY: '3072' },
  });
  const seen = JSON.parse(stdout);
  mkdirSync(outputDir, { recursive: true });
  copyFileSync(join(folder, 'vivid.png'), join(outputDir, 'vivid.png'));
  expect(largestDifference(seen.bars.flat(), barColors().flat())).toBeLessThanOrEqual(5);
  // The controls have changed the picture a little by then.
  expect(largestDifference(seen.barsWhenUnplugged.flat(), barColors().flat())).toBeLessThanOrEqual(30);
  expect(seen).toMatchObject({ sizes: '3840x2160', brightness: 'brightness: 140', errors: [] });
  expect(planescope.json('info', [seen.recording])).toMatchObject({
    fourcc: 'NV12',
    findings: [],
    device: { driver: 'vivid' },
  });
});
