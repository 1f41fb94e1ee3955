/** Expected values: the samples that are written here. */
import { expect } from '@playwright/test';
import { gzipSync } from 'node:zlib';
import { openFile, test } from './fixtures.js';

const pnm = (header, samples) => Buffer.concat([Buffer.from(header), Buffer.from(samples.buffer)]);

test('picture files open, drop and are read as mosaics, with their levels and floats', async ({
  open,
  file,
  planescope,
}) => {
  const levels = new Uint8Array(3 * 16 * 12).map((_, at) => Math.floor(at / 3));
  const colors = file('colors.ppm', pnm('P6 16 12 255\n', levels));
  const window = await open({ paths: [colors] });
  const { page, field, status, goTo, drop } = window;
  await expect(status).toContainText('RGB3 16x12');
  await field('Read as format').selectOption('RGGB');
  await expect(status).toContainText('192 bytes');
  await goTo('3,1');
  await expect(status).toContainText('B 19');

  const flags = '--format RGGB --black-level 16 --white-level 150 --as dng -o -';
  await drop([file('shot.dng.gz', gzipSync(planescope.ok('convert', [colors], flags)))]);
  await expect(page).toHaveTitle(/^shot\.dng/);
  await expect(field('Black level')).toHaveValue('16');
  await expect(field('White level')).toHaveValue('150');

  const metres = new Float32Array(16 * 12).map((_, at) => 2.5 + (at % 16) / 10);
  await openFile(window, file('depth.pfm', pnm('Pf 16 12 -1\n', metres)));
  await expect(field('High')).toHaveValue('4');
  await goTo('1,1');
  await expect(status).toContainText('Y 2.6 ');
  await expect(page.getByTestId('statistics')).toContainText('3.25');
});
