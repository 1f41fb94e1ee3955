/** Expected values: the ends of the scenes that are written here, and the command line's picture. */
import { expect } from '@playwright/test';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from './fixtures.js';

const SIZE = { width: 160, height: 120 };

/** Rises from left to right. The top 20 rows hold `band`, if there is one. */
function ramp(low, high, band) {
  const values = new Uint16Array(160 * 120).map((_, at) => low + Math.round(((at % 160) * (high - low)) / 159));
  return new Uint8Array((band === undefined ? values : values.fill(band, 0, 160 * 20)).buffer);
}

test('depth opens stretched with its holes named, is exported as shown, and can be left as stored', async ({
  open,
  file,
  folder,
  planescope,
}) => {
  const path = file('room.raw', ramp(500, 3998, 0));
  const { page, field, menu, answerDialogs, status } = await open({
    paths: [path],
    changes: { format: 'Z16 ', ...SIZE },
  });
  const scale = page.getByRole('group', { name: 'Scale' });
  await expect(scale).toContainText('0: no data');
  await expect(field('Low')).toHaveValue('500');
  await expect(field('High')).toHaveValue('3998');

  const box = await page.getByTestId('picture').boundingBox();
  const height = Math.min(box.height, (box.width * 120) / 160);
  await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2 - 0.42 * height);
  await expect(status).toContainText('Z 0 → no data');

  await field('High').fill('3000');
  const output = join(folder, 'shown.png');
  await answerDialogs(output);
  await menu('export');
  await page.getByRole('dialog').getByRole('button', { name: 'Export…' }).click();
  const wanted = planescope.ok(
    'convert',
    [path],
    '--format Z16 --size 160x120 --stretch 500,3000 --colormap turbo --as png -o -',
  );
  await expect.poll(() => existsSync(output) && readFileSync(output).equals(wanted)).toBe(true);

  await scale.getByRole('checkbox').uncheck();
  await expect(field('High')).toHaveValue('65535');
});

test('the histogram names a spike, and counts clipping where the sensor saturates', async ({ open, file }) => {
  const path = file('bright.raw', ramp(1000, 4000, 4092));
  const { page } = await open({ paths: [path], changes: { format: 'Y12 ', ...SIZE } });
  await expect(page.getByTestId('spikes')).toContainText('16.7% at 4092');
  await expect(page.getByTestId('statistics')).toContainText('16.7');
  await expect(page.getByText('Saturates at 4092')).toBeVisible();
  await expect(page.getByRole('group', { name: 'Scale' })).toBeHidden();
});

test('a live depth camera opens stretched, and Refit takes back a typed range', async ({ open }) => {
  const { page, field } = await open({ changes: { format: 'Z16 ' } });
  await expect(page.getByRole('group', { name: 'Scale' })).toContainText(/Stretched\s*to the values in use/);
  await field('Low').fill('7');
  await expect(page.getByRole('img', { name: 'Colour scale from 7 to' })).toBeVisible();
  await page.getByRole('button', { name: 'Refit' }).click();
  await expect(page.getByRole('img', { name: 'Colour scale from 7 to' })).toBeHidden();
});
