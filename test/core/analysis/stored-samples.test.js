/** Faults from public bug reports. Expected values are those that each report states. */
import { expect, test } from 'vitest';
import { amend } from '../../../core/model/amend';
import { statisticsOf, storedHistograms } from '../../../core/analysis/histogram';
import { samplesInByte } from '../../../core/formats/byte-map';
import { decoded, rasterFrom } from '../../support/samples';
import { filled } from '../../support/scenes';
import { deep } from '../../support/known-values';

const statistics = (data, reading) => statisticsOf(storedHistograms(rasterFrom(data, reading))[0]);

test('padding stays out of the histogram and is marked as padding', () => {
  const reading = { format: 'Z16 ', width: 848, height: 480, strides: [1728] };
  const data = deep(864 * 480, (at) => (at % 864 < 848 ? 500 + (at % 3501) : 0xffff));
  const { format, layout } = rasterFrom(data, reading);
  expect(statistics(data, reading)).toMatchObject({ min: 500, max: 4000 });
  expect(
    filled(1728, (at) => samplesInByte(format, layout, reading, 1728 + at).length).filter((count) => count === 0)
      .length,
  ).toBe(32);
});

test('rows that are not picture can be read as something else', () => {
  const data = deep(256 * 386, (at) => (at >= 256 * 194 ? 18000 + (at % 2001) : 0x8040));
  const claim = { format: 'YUYV', width: 256, height: 386, strides: [512] };
  expect(decoded(data, claim).height).toBe(386);
  expect(statistics(data, amend(claim, { format: 'Y16 ', height: 192, offsets: [99328] }))).toMatchObject({
    min: 18000,
    max: 20000,
  });
});

test('packed and unpacked samples give the same histograms', () => {
  const size = { width: 1296, height: 972 };
  const valueAt = (at) => (at * 7) % 1024;
  const packed = filled(1586304, (at) => {
    const [column, first] = [at % 1632, Math.floor(at / 1632) * 1296 + 4 * Math.floor((at % 1632) / 5)];
    return column >= 1620
      ? 255
      : column % 5 < 4
        ? valueAt(first + (column % 5)) >> 2
        : [0, 1, 2, 3].reduce((low, index) => low | ((valueAt(first + index) & 3) << (2 * index)), 0);
  });
  expect(storedHistograms(rasterFrom(packed, { format: 'pGAA', ...size, strides: [1632] }))).toEqual(
    storedHistograms(rasterFrom(deep(1296 * 972, valueAt), { format: 'GB10', ...size })),
  );
  expect(rasterFrom(packed, { format: 'pGAA', width: 640, height: 480 }).layout.planes[0].stride).toBe(800);
});
