/** Faults from public bug reports. Expected values are those that each report states. */
import { expect, test } from 'vitest';
import { statisticsOf, storedHistograms } from '../../../core/analysis/histogram';
import { probe } from '../../../core/analysis/probe';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { pixelAt } from '../../support/pixels';
import { decoded, rasterFrom, realSample } from '../../support/samples';
import { drawn, filled } from '../../support/scenes';
import { deep, expectNear } from '../../support/known-values';

test('samples at the top of the word get a warning and a shift of 6', () => {
  const reading = { format: 'RG10', width: 64, height: 48 };
  const [xavier, nano] = [
    [0x1004, 0x8020, 0xffff],
    [0x40, 0x200, 0x3ff],
  ].map((values) => deep(3072, (at) => values[at >> 10]));
  const faults = (data) =>
    pictureFindings(rasterFrom(data, reading), false).filter(({ severity }) => severity !== 'note');
  const values = (data, changes) =>
    [0, 16, 32].map((y) => probe(rasterFrom(data, { ...reading, ...changes }), 0, y).samples[0].value);
  expect([faults(xavier), faults(nano)]).toMatchObject([[{ code: 'shifted-samples', mend: { shift: 6 } }], []]);
  expect([values(xavier, { shift: 6 }), values(nano)]).toEqual([
    [64, 512, 1023],
    [64, 512, 1023],
  ]);
});

test('YUYV read as UYVY is green and pink, and is found out', () => {
  const data = filled(6144, (at) => (at & 1 ? 0x80 : at % 128 < 64 ? 0x32 : 0xc8));
  const halves = (format) => [8, 56].map((x) => pixelAt(decoded(data, { format, width: 64, height: 48 }), x, 9));
  expectNear(halves('YUYV'), [
    [40, 40, 40],
    [214, 214, 214],
  ]);
  expectNear(halves('UYVY'), [
    [6, 224, 0],
    [245, 44, 255],
  ]);
  const size = { width: 320, height: 240 };
  expect(
    pictureFindings(rasterFrom(drawn({ format: 'YUYV', ...size }), { format: 'UYVY', ...size }), false),
  ).toMatchObject([{ mend: { format: 'YUYV' } }]);
});

test.for(['indoor-2592x1536.grbg', 'outdoor-2592x1536.grbg', 'chart-1920x1080.rg10'])(
  "%s has its greens where its format says, and a sensor's green cast",
  (name, context) => {
    const { data, reading } = realSample(name, context);
    const [red, besideRed, besideBlue, blue] = storedHistograms(rasterFrom(data, reading)).map(
      (histogram) => statisticsOf(histogram).mean,
    );
    expect(Math.abs(besideRed / besideBlue - 1)).toBeLessThan(0.02);
    expect(besideRed).toBeGreaterThan(1.05 * Math.max(red, blue));
    expect(pictureFindings(rasterFrom(data, reading), false).filter(({ severity }) => severity === 'error')).toEqual(
      [],
    );
  },
);
