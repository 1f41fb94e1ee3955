/** A bus capture in the real window. Expected values: test/vm/README.md. */
import { expect } from '@playwright/test';
import { join } from 'node:path';
import { plainCapture, unpackCases } from '../support/captures.js';
import { openFile, test } from './fixtures.js';

test("a capture's lost payloads are on the timeline, and its camera's clock in Timing", async ({
  open,
  file,
  folder,
}) => {
  const window = await open({ paths: [file('lossy.pcap', plainCapture('isochronous-yuyv'))] });
  const { page, menu } = window;
  await page.getByLabel('An error in frame 5').click();
  await menu('showFindings');
  await expect(page.getByText('Payloads were lost, 500 bytes in all.')).toBeVisible();
  await menu('showTiming');
  await expect(page.getByTestId('clock').getByRole('row', { name: /Sensor's rate/ })).toContainText(/30\.\d\d fps/);

  unpackCases(folder);
  await openFile(window, join(folder, 'no-timestamps.pcap'));
  await expect(page.getByTestId('clock')).toContainText('The camera sends no clock');
});
