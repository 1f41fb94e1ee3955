import { describe, expect, test } from 'vitest';
import { statisticsOf, storedHistograms } from '../../../core/analysis/histogram';
import { probe } from '../../../core/analysis/probe';
import { joinBytes, times } from '../../../core/common/numbers';
import { channelsOf } from '../../../core/decode/raster';
import { renderDeep } from '../../../core/decode/deep';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { npyFile } from '../../../core/export/npy';
import { sliceFile } from '../../../core/files/identify';
import { bareFrame } from '../../../core/model/frame';
import { pixelAt } from '../../support/pixels';
import { decoded, rasterFrom, rgbaOf } from '../../support/samples';
import { drawn, filled } from '../../support/scenes';

const countsOf = (raster) => storedHistograms(raster).map((histogram) => statisticsOf(histogram).count);

describe("Android's planes, which stop at their last sample", () => {
  const reading = { format: 'NV21', width: 864, height: 480, strides: [896] };
  const sizes = [430_048, 215_007];
  const data = joinBytes([filled(sizes[0], () => 81), filled(sizes[1], (at) => (at & 1 ? 90 : 240))]);
  const raster = rasterFrom(data, reading, sizes);

  test('are red but for the last 2x2 pixels', () => {
    const image = rgbaOf(raster);
    const others = times(864 * 480, (at) => at).filter((at) => image.data[4 * at + 2] > 0 || image.data[4 * at] < 254);
    expect(others).toEqual([478, 479].flatMap((y) => [864 * y + 862, 864 * y + 863]));
    expect(probe(raster, 863, 479).samples.map(({ value }) => value)).toEqual([81, null, 240]);
    expect(countsOf(raster)).toEqual([864 * 480, 432 * 240 - 1, 432 * 240]);
  });

  test('get a note, and an error only if more is missing', () => {
    expect(frameFindings(bareFrame(data, 0, sizes), reading)).toMatchObject([
      { severity: 'note', message: expect.stringMatching(/^One byte is missing, as is usual for Android.*the U/) },
    ]);
    const shorter = bareFrame(data.subarray(1), 0, [sizes[0] - 1, sizes[1]]);
    expect(frameFindings(shorter, reading)).toMatchObject([
      { severity: 'error', code: 'short-frame', message: expect.stringContaining('2 bytes too soon') },
    ]);
  });
});

test("a plane's own buffer never borrows from the next", () => {
  const raster = rasterFrom(Uint8Array.of(1, 2, 3, 9, 9), { format: 'NM12', width: 2, height: 2 }, [3, 2]);
  expect(probe(raster, 1, 1).samples[0]).toMatchObject({ value: null, bytes: [{ byte: null }] });
  expect(probe(raster, 0, 1).samples[0].value).toBe(3);
});

test.for([
  ['GREY', 1],
  ['RGB3', 1],
  ['YUYV', 1],
  ['P010', 1],
  ['VT12', 1],
  ['RG10', 1],
  ['pRAA', 4],
  ['grayf32le', 1],
])('%s loses only the %i samples that its last byte serves', ([format, lost]) => {
  const reading = { format, width: 32, height: 16 };
  const data = drawn(reading);
  const whole = rasterFrom(data, reading);
  const cut = rasterFrom(data.subarray(0, -1), reading);
  const total = (raster) => countsOf(raster).reduce((all, count) => all + count);
  expect(total(whole) - total(cut)).toBe(lost);
  const last = { channel: channelsOf(cut).at(-1) };
  for (const options of [{}, last]) {
    const [ours, theirs] = [cut, whole].map((raster) => rgbaOf(raster, options));
    const errors = pixelAt(ours, 8, ours.height - 1).map(
      (value, at) => value - pixelAt(theirs, 8, ours.height - 1)[at],
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThanOrEqual(1);
  }
  const lastRow = (raster) => renderDeep(raster).data.slice(4 * 32 * 15, 4 * (32 * 15 + 24));
  expect(lastRow(cut)).toEqual(lastRow(whole));
  const [short, full] = [cut, whole].map((raster) => npyFile(raster)[1]);
  expect(short.filter((byte, at) => byte !== full[at]).length).toBeLessThanOrEqual(8);
});

test('a picture whose alpha plane is lost is opaque', () => {
  const reading = { format: 'yuva444p', width: 1, height: 1, alpha: 'straight' };
  expect([...decoded(Uint8Array.of(235, 128, 128), reading).data]).toEqual([255, 255, 255, 255]);
});

describe('a raw file', () => {
  const reading = { format: 'NV12', width: 640, height: 480 };
  const findingsAt = (size) => sliceFile('a.raw', size, reading).findings;

  test('opens when it is a few bytes short, and is refused when a row or more is', () => {
    expect(findingsAt(460_799)).toEqual([]);
    expect(findingsAt(460_788)).toMatchObject([{ message: 'The file is 12 bytes short of one frame.' }]);
    expect(() => findingsAt(460_160)).toThrow(/too short/);
  });

  test('of frames that each lack their last byte gets the flag that steps through them', () => {
    const [{ mend }] = findingsAt(3 * 460_799);
    expect(sliceFile('a.raw', 3 * 460_799, { ...reading, ...mend })).toMatchObject({
      container: { step: 460_799 },
      findings: [],
    });
  });
});
