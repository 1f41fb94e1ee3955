import { expect } from '@playwright/test';
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { barColors, largestDifference } from '../support/pixels.js';
import { runWindowInGuest, VIVID } from '../support/vm.js';
import { test } from './fixtures.js';

test('the window shows the real driver, sets its controls, and survives an unplugging', async ({ folder, planescope }, {
  outputDir,
}) => {
  test.setTimeout(450_000);
  const seen = await runWindowInGuest(join(import.meta.dirname, 'vivid-guest.js'), folder, VIVID);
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
