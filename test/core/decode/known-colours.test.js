/** Faults from public bug reports. Expected values are those that each report states. */
import { expect, test } from 'vitest';
import { probe } from '../../../core/analysis/probe';
import { largestDifference, pixelAt, psnr } from '../../support/pixels';
import { decoded, rasterFrom, realSample, rgbaOf } from '../../support/samples';
import { bytes } from '../../support/scenes';
import { deep, expectNear } from '../../support/known-values';

test('the Bayer order decides between red and blue', () => {
  const data = deep(64 * 48, (at) => (at & 1 && (at >> 6) & 1 ? 4095 : 0));
  const shown = (changes) => pixelAt(decoded(data, { format: 'BG12', width: 64, height: 48, ...changes }), 20, 20);
  expect([shown({}), shown({ bayerOrder: 'RGGB' }), shown({ format: 'RG12' })]).toEqual([
    [255, 0, 0],
    [0, 0, 255],
    [0, 0, 255],
  ]);
});

test('the black level comes off before any gain', () => {
  const data = deep(4096, (at) => [64, 544, 1023, 10][at >> 10]);
  const reading = { format: 'RG10', width: 64, height: 64, blackLevel: 64 };
  const bands = (changes) => [8, 24, 40, 56].map((y) => pixelAt(decoded(data, { ...reading, ...changes }), 9, y));
  expect(bands({}).map(([red]) => red)).toEqual([0, 128, 255, 0]);
  expect(bands({ develop: true, whiteBalance: [2, 1.5] })[0]).toEqual([0, 0, 0]);
  expect(probe(rasterFrom(data, reading), 9, 8).samples[0].value).toBe(64);
});

test('the colourspace picks BT.709, and BT.601 beside it differs', () => {
  const data = bytes('3F 3F AD AD 3F 3F AD AD 66 F0 2A 1A');
  const patches = (changes) =>
    [0, 2].map((x) => pixelAt(decoded(data, { format: 'NV12', width: 4, height: 2, colorspace: 3, ...changes }), x, 0));
  expectNear(patches({}), [
    [255, 1, 0],
    [0, 255, 1],
  ]);
  expectNear(patches({ ycbcrEnc: 1 }), [
    [233, 0, 2],
    [20, 255, 9],
  ]);
});

test('real frames of one scene in different formats agree', (context) => {
  const image = (name, changes) => {
    const { data, reading } = realSample(name, context);
    return rgbaOf(rasterFrom(data, { ...reading, ...changes }));
  };
  for (const name of ['mm21', 'yu12'])
    expect(largestDifference(image(`puppets-480x288.${name}`).data, image('puppets-480x288.nv12').data)).toBe(0);
  for (const name of ['nv21', 'rgbp', '422p'])
    expect(psnr(image(`balls-1000x750.${name}`), image('balls-1000x750.uyvy'))).toBeGreaterThan(30);
  expect(psnr(image('rose-768x512.rg14'), image('rose-768x512.gb14'))).toBeGreaterThan(28);
});
