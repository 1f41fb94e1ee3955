import { expect, test } from 'vitest';
import { clippingOf } from '../../../core/analysis/clipping';
import { storedHistograms } from '../../../core/analysis/histogram';
import { joinBytes, times } from '../../../core/common/numbers';
import { dngFile } from '../../../core/export/dng';
import { pixelAt } from '../../support/pixels';
import { rasterFrom, rgbaOf } from '../../support/samples';
import { words } from '../../support/scenes';

const flat = (format, value, more) =>
  rasterFrom(words(times(64, () => value)), {
    format,
    width: 8,
    height: 8,
    blackLevel: 100,
    whiteLevel: 1100,
    ...more,
  });

test.for(['RG16', 'Y16 '])('%s runs from its black level to its white level, and stops there', (format) => {
  expect([100, 300, 1100, 9000].map((value) => pixelAt(rgbaOf(flat(format, value)), 3, 3)[1])).toEqual([
    0, 51, 255, 255,
  ]);
  // sRGB encodes 0.2 as 0.4845.
  expect(pixelAt(rgbaOf(flat(format, 300, { develop: true })), 3, 3)).toEqual([124, 124, 124]);
});

test('samples at the white level are clipped', () => {
  expect(clippingOf(storedHistograms(flat('RG16', 1100))[0])).toEqual({ level: 1100, share: 1 });
});

test('a DNG carries it', () => {
  const whiteLevelTag = '1dc6' + '0400' + '01000000' + '4c040000';
  expect(Buffer.from(joinBytes(dngFile(flat('RG16', 300)))).toString('hex')).toContain(whiteLevelTag);
});

test('it must be above the black level', () => {
  expect(() => flat('RG16', 0, { whiteLevel: 100 })).toThrow(/not below the white level of 100/);
});
