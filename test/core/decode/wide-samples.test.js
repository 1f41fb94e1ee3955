/** Expected values: arrays that NumPy wrote and read again, and frames that ffmpeg wrote. */
import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { frameErrors } from '../../../core/analysis/difference';
import { statisticsOf, storedHistograms } from '../../../core/analysis/histogram';
import { probe } from '../../../core/analysis/probe';
import { lineProfile } from '../../../core/analysis/scopes';
import { followed } from '../../../core/analysis/stretch-follow';
import { bytesOf, joinBytes, times } from '../../../core/common/numbers';
import { channelsOf } from '../../../core/decode/raster';
import { renderDeep } from '../../../core/decode/deep';
import { needsStretch, rangeInUse } from '../../../core/decode/stretch';
import { y4mEncoder } from '../../../core/export/arrays';
import { npyFile } from '../../../core/export/npy';
import { steadyStretch } from '../../../core/export/steady-stretch';
import { histogramCsv } from '../../../core/export/tables';
import { READING_FLAGS } from '../../../core/model/reading-flags';
import { spellOutStretch } from '../../../main/cli/bare-stretch';
import { largestDifference, noise, pixelAt } from '../../support/pixels';
import { ffmpeg } from '../../support/programs';
import { decoded, rasterFrom, rgbaOf } from '../../support/samples';
import { drawn } from '../../support/scenes';

const NO_DATA = [0x1c, 0x2f, 0x7a];

const floats = (values, more) =>
  rasterFrom(bytesOf(Float32Array.from(values)), { format: 'grayf32le', width: values.length, height: 1, ...more });

describe("NumPy's types", () => {
  const TYPES = {
    grayf16le: '<f2',
    grayf16be: '>f2',
    grayf32be: '>f4',
    grayf64le: '<f8',
    grays8: '|i1',
    grays16be: '>i2',
    grays32le: '<i4',
    gray32be: '>u4',
    rgbf16le: '<f2',
    rgbaf64be: '>f8',
    rgb96le: '<u4',
  };
  const script = `
import io, json, sys, numpy as np
def made(name, kind):
    depth = 4 if name.startswith('rgba') else 3 if name.startswith('rgb') else 1
    if 'f' in kind:
        ends = np.finfo(kind)
        values = [0.1, -0.0, 1, -273.15, ends.max, ends.tiny, ends.tiny / 8, np.nan, np.inf, -np.inf, 1 / 3, 2049]
    else:
        ends = np.iinfo(kind)
        values = [ends.min, ends.max, ends.min + 1, ends.max - 1, ends.max // 2, ends.min // 3, 0, 1, 2, 3, 99, 100]
    array = np.array(values, kind).reshape((1, -1, depth) if depth > 1 else (1, -1))
    saved = io.BytesIO()
    np.save(saved, array.astype(array.dtype.newbyteorder('<')))
    texts = [repr(value).replace('inf', 'Infinity') for value in array.ravel().tolist()]
    return dict(raw=array.tobytes().hex(), npy=saved.getvalue().hex(), width=array.shape[1], texts=texts)
print(json.dumps({name: made(name, kind) for name, kind in json.load(sys.stdin).items()}))`;
  const made = JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { input: JSON.stringify(TYPES) }));

  test.for(Object.keys(TYPES))('%s gives the probe its exact values, and npy the file that NumPy saves', (format) => {
    const { raw, npy, width, texts } = made[format];
    const raster = rasterFrom(Buffer.from(raw, 'hex'), { format, width, height: 1 });
    const values = times(width, (x) => probe(raster, x, 0).samples.map(({ value }) => value));
    expect(values.flat()).toEqual(texts.map(Number));
    expect(Buffer.from(joinBytes(npyFile(raster))).toString('hex')).toBe(npy);
  });
});

test.for([
  ['gbrpf32le', 'gbrp', 'gbrp'],
  ['gbrapf32be', 'gbrp', 'gbrp'],
  ['grayf32le', 'gray', 'GREY'],
  ['ya8', 'gray', 'GREY'],
  ['ya16be', 'gray', 'GREY'],
])('%s shows the picture that ffmpeg put in it', ([format, from, plain]) => {
  const size = { width: 16, height: 8 };
  const source = noise(16 * 8 * (from === 'gray' ? 1 : 3));
  const data = ffmpeg(`-f rawvideo -pix_fmt ${from} -s 16x8 -i - -pix_fmt ${format} -f rawvideo -`, source);
  const expected = decoded(source, { format: plain, ...size });
  expect(largestDifference(decoded(data, { format, ...size }).data, expected.data)).toBeLessThanOrEqual(1);
});

test.for(['rgbaf16be', 'gbrpf32le', 'rgbf64le', 'rgb96be'])('the test pattern is drawn in %s', (format) => {
  const [ours, plain] = [format, 'RGB6'].map((id) => ({ format: id, width: 32, height: 16 }));
  expect(largestDifference(decoded(drawn(ours), ours).data, decoded(drawn(plain), plain).data)).toBeLessThanOrEqual(1);
});

test('0 to 1 is black to white, and what is not finite is no data', () => {
  const raster = floats([-1, 0, 0.2, 1, 7, NaN, -Infinity]);
  const image = rgbaOf(raster);
  expect(times(5, (x) => pixelAt(image, x, 0)[0])).toEqual([0, 0, 51, 255, 255]);
  expect([pixelAt(image, 5, 0), pixelAt(image, 6, 0)]).toEqual([NO_DATA, NO_DATA]);
  expect(renderDeep(raster).data[8]).toBe(13107);
  expect(probe(raster, 2, 0).samples).toMatchObject([{ text: '0.2', hex: '3E4CCCCD' }]);
  expect(probe(raster, 5, 0)).toMatchObject({ noData: true, samples: [{ text: 'NaN' }] });
  const channel = rgbaOf(raster, { channel: channelsOf(raster)[0], style: { window: [0, 0.25] } });
  expect([pixelAt(channel, 2, 0), pixelAt(channel, 5, 0)]).toEqual([[204, 204, 204], NO_DATA]);
});

describe('a stretch', () => {
  const metres = [...times(401, (step) => 2.5 + step / 100), 0, 0, NaN, Infinity, 3e38];

  test('is fitted to the measurements, without holes and strays', () => {
    expect(rangeInUse(floats(metres)).range).toEqual([2.5, 6.5]);
    expect(pixelAt(rgbaOf(floats(metres, { stretch: 'auto' })), 100, 0)).toEqual([64, 64, 64]);
    const degrees = Int16Array.from(times(300, (step) => step - 200));
    expect(rangeInUse(rasterFrom(bytesOf(degrees), { format: 'grays16le', width: 300, height: 1 })).range).toEqual([
      -200, 99,
    ]);
  });

  test('is called for by measurements, and not by a picture or by nothing', () => {
    expect(needsStretch(floats(metres))).toEqual([2.5, 6.5]);
    expect(needsStretch(floats([1e-9, 2e-9, 3e-9]))).toEqual([1e-9, 3e-9]);
    for (const values of [
      [0, 0.4, 1.02],
      [NaN, NaN],
      [5, 5],
    ])
      expect(needsStretch(floats(values))).toBeUndefined();
    const remarks = [];
    steadyStretch((text) => remarks.push(text))(floats(metres).picture);
    expect(remarks).toEqual([expect.stringMatching(/from 2\.5 to 6\.5.*--stretch/)]);
  });

  test('takes fractions and negative numbers', () => {
    const { stretch } = READING_FLAGS.find(({ name }) => name === 'stretch').parse('-0.5,1.5');
    expect(pixelAt(rgbaOf(floats([0], { stretch })), 0, 0)).toEqual([64, 64, 64]);
    expect(spellOutStretch(['convert', '--stretch', '-1e-3,2.5'])).toEqual(['convert', '--stretch', '-1e-3,2.5']);
  });

  test('follows a scene in fractions', () => {
    expect(followed([0, 0.5], [0, 0.75], [0, 0.75])).toEqual([0, 0.575]);
  });
});

test("the histogram has the samples' own statistics, and counts no data apart", () => {
  const raster = floats([-2, 0.5, 0.5, 5, NaN, Infinity]);
  const [histogram] = storedHistograms(raster);
  const { counts, bins, noData } = histogram;
  expect(statisticsOf(histogram)).toMatchObject({ count: 4, min: -2, max: 5, mean: 1, deviation: Math.sqrt(6.375) });
  expect(noData).toBe(2);
  expect(bins.first + bins.step * counts.indexOf(2)).toBeCloseTo(0.5, 1);
  expect(histogramCsv(raster)).toBe('value,Y\n-2,1\n0.5,2\n5,1\nInfinity,1\nNaN,1\n');
  expect([...lineProfile(raster, 0)[0].values]).toEqual([-2, 0.5, 0.5, 5, NaN, NaN]);
});

test('a comparison sees a difference that the picture hides, and NaN as equal to itself', () => {
  const first = floats([3, NaN, 4]);
  expect(frameErrors(first, floats([3, NaN, 4])).planes).toMatchObject([{ maxError: 0, differing: 0 }]);
  expect(frameErrors(first, floats([3, NaN, 4.25]))).toMatchObject({
    rgb: { maxError: 0 },
    planes: [{ maxError: 0.25, differing: 1, peak: 1, at: { x: 2, y: 0 } }],
  });
  expect(frameErrors(first, floats([3, 0, 4])).planes).toMatchObject([{ differing: 1, at: { x: 1, y: 0 } }]);
});

test('what cannot hold floats, or be done to them, is refused with a remedy', () => {
  expect(() => y4mEncoder({})({ picture: floats([0.5]).picture })).toThrow(/Y4M holds unsigned samples/);
  expect(() => floats([0.5], { shift: 2 })).toThrow(/cannot be shifted/);
});

test("grey's alpha is kept under a stretch", () => {
  const reading = { format: 'ya8', width: 1, height: 1, alpha: 'straight', stretch: [0, 100] };
  expect([...decoded(Uint8Array.of(20, 77), reading).data]).toEqual([51, 51, 51, 77]);
});
