/** Expected values: the pictures that come with the sample frames. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decoderOf } from '../../core/formats/format';
import { formatOf } from '../../core/formats/table';
import { parsePpm, psnr } from '../support/pixels';
import { pictureOf, rgbaOf, vendorSamples } from '../support/samples';
import { rasterOf } from '../../core/decode/raster';

const builtin = vendorSamples().filter(({ fourcc }) => decoderOf(formatOf(fourcc)) === 'builtin');

test.for(builtin)('$file reaches its PSNR', (entry) => {
  const { picture, findings } = pictureOf(entry.frame(), entry.reading);
  expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(psnr(rgbaOf(rasterOf(picture)), parsePpm(readFileSync(entry.expected)))).toBeGreaterThanOrEqual(
    entry.min_psnr,
  );
});
