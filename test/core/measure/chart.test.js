/** Expected values: the matrix, gains and homography that made each picture, Sharma's pairs, and LibRaw's reading. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SRGB } from '../../../core/color/transfer';
import { joinBytes } from '../../../core/common/numbers';
import { plainDecoder } from '../../../core/decode/plain';
import { dngFile } from '../../../core/export/dng';
import { measurement } from '../../../core/measure/chart/measurement';
import { deltaE2000 } from '../../../core/measure/chart/reference';
import { Run } from '../../../core/measure/run';
import { flagsOf, READING_FLAGS } from '../../../core/model/reading-flags';
import { bareFrame } from '../../../core/model/frame';
import { CHART_COLORS, chartScene, mosaicOf, pose, processedOf, SENSOR } from '../../support/charts';
import { largestDifference, parsePpm, pixelAt } from '../../support/pixels';
import { pictureOf, rasterFrom, realSample, rgbaOf, scratchFolder } from '../../support/samples';

function measured(rasters, circumstances = {}) {
  const run = new Run(measurement, circumstances);
  for (const raster of [rasters].flat()) run.add({ raster, sequence: run.frames });
  const { result, findings } = run.read();
  return { ...result, findings, codes: findings.map(({ code }) => code) };
}

const reread = ({ picture }, changes) => rasterFrom(picture.data, { ...picture.reading, ...changes });

function expectPlaced({ patches }, { pixelOf }, pixels = 1.5) {
  const misses = patches.map(({ x, y }, patch) => {
    const wanted = pixelOf(patch % 6, Math.floor(patch / 6));
    return Math.hypot(x - wanted.x, y - wanted.y);
  });
  expect(Math.max(...misses)).toBeLessThan(pixels);
}

function expectSensor({ whiteBalance, matrix, meanDeltaE }, tolerance = 0.03) {
  expect(Math.abs(whiteBalance[0] / SENSOR.gains[0] - 1)).toBeLessThan(tolerance / 2);
  expect(Math.abs(whiteBalance[1] / SENSOR.gains[2] - 1)).toBeLessThan(tolerance / 2);
  expect(largestDifference(matrix.flat(), SENSOR.matrix.flat())).toBeLessThan(tolerance);
  expect(meanDeltaE).toBeLessThan(30 * tolerance);
}

const upright = mosaicOf(chartScene());

test("ΔE2000 is Sharma's, across the turn of the hue too", () => {
  expect(deltaE2000([50, 2.6772, -79.7751], [50, 0, -82.7485])).toBeCloseTo(2.0425, 4);
  expect(deltaE2000([50, 2.49, -0.001], [50, -2.49, 0.0011])).toBeCloseTo(7.2195, 4);
  expect(deltaE2000([50, 2.5, 0], [73, 25, -18])).toBeCloseTo(27.1492, 4);
});

describe('finding the chart among tiles', () => {
  test.for([
    ['upright', {}],
    ['upside down and in perspective', { degrees: 187, tilt: [0.06, -0.04] }],
    ['on its side and mirrored', { degrees: 80, isMirrored: true }],
    ['turned and leaning back', { degrees: -40, squash: 0.65, pitch: 30 }],
  ])('%s', ([, how]) => {
    const result = measured(mosaicOf(chartScene(pose(how)), { grain: 6 }));
    expectPlaced(result, pose(how));
    expectSensor(result);
    expect(result.isMirrored).toBe(!!how.isMirrored);
    expect(result.codes).toEqual([]);
  });

  test('a tiny one is found, with a warning', () => {
    const tiny = pose({ x: 250, y: 60, pitch: 12, degrees: 10 });
    const result = measured(mosaicOf(chartScene(tiny)));
    expectPlaced(result, tiny);
    expect(result.codes).toEqual(['chart-small']);
  });

  test('through a fisheye lens', () => {
    const scene = chartScene(pose({ pitch: 50 }));
    const stretch = (x, y) => 1 / Math.max(0.1, 1 - (1.4 * ((x - 160) ** 2 + (y - 120) ** 2)) / 200 ** 2);
    expectSensor(measured(mosaicOf((x, y) => scene(160 + (x - 160) * stretch(x, y), 120 + (y - 120) * stretch(x, y)))));
  });

  test('in a region, and not outside it', () => {
    expectPlaced(measured(upright, { region: { x: 51, y: 41, width: 220, height: 160 } }), pose());
    expect(() => measured(upright, { region: { x: 0, y: 0, width: 150, height: 240 } })).toThrow(/No 24-patch/);
  });

  test('between corners that come in any order', () => {
    const [a, b, c, d] = measured(upright).corners;
    expectPlaced(measured(upright, { corners: [c, a, b, d] }), pose());
    const beside = [a, b, c, d].map(({ x, y }) => ({ x: x - 60, y }));
    for (const corners of [beside, [a, a, a, a]]) expect(() => measured(upright, { corners })).toThrow(/not a whole/);
  });

  test('other colours over the same greys, a grey picture and a single pixel are refused', () => {
    const shuffled = CHART_COLORS.map((color, patch) => (patch < 18 ? CHART_COLORS[(7 * patch + 3) % 18] : color));
    const grey = CHART_COLORS.map(([, green]) => [green, green, green]);
    expect(() => measured(mosaicOf(chartScene(pose(), { colors: shuffled })))).toThrow(/No 24-patch/);
    expect(() => measured(mosaicOf(chartScene(pose(), { colors: grey }), { grain: 4 }))).toThrow(/patches are grey/);
    expect(() => measured(reread(upright, { format: 'Y12 ' }))).toThrow(/picture is grey/);
    expect(() => measured(reread(upright, { width: 1, height: 1 }))).toThrow(/No 24-patch/);
  });
});

describe('a mosaic', () => {
  const dark = mosaicOf(chartScene(), { exposure: 0.05, black: 256, grain: 3 });

  test('that is dark gives its pedestal, and a wrong one is doubted', () => {
    const result = measured(dark);
    expectSensor(result, 0.08);
    expect(Math.abs(result.findings[0].mend.blackLevel - 256)).toBeLessThanOrEqual(1);
    expect(measured(reread(dark, { blackLevel: 256 })).codes).toEqual([]);
    expect(measured(reread(dark, { blackLevel: 240 })).codes).toContain('chart-black-level');
  });

  test.for(['BGGR', 'GRBG', 'GBRG'])('read as %s gives its true order', (bayerOrder) => {
    const result = measured(reread(upright, { bayerOrder }));
    expect(result.findings).toMatchObject([{ code: 'chart-swapped-colors', mend: { bayerOrder: 'RGGB' } }]);
    expectSensor(result);
  });

  test.for([4095, 3600])('that clips at %i is fitted without those patches', (white) => {
    const result = measured(mosaicOf(chartScene(), { exposure: 1.3, white, grain: 5 }));
    expect(result.codes).toEqual(['chart-clipped']);
    expect(result.patches[18].leftOut).toBe('clipped');
    expectSensor(result);
  });

  test('is refused when most of it is clipped', () => {
    expect(() => measured(mosaicOf(chartScene(), { exposure: 3.8 }))).toThrow(/overexposed|clipped at white/);
  });

  test('in uneven light says how uneven', () => {
    const result = measured(mosaicOf(chartScene(pose(), { light: (column) => 0.6 ** (column / 5) })));
    expect(result.codes).toContain('chart-uneven-light');
    expect(result.evenness).toBeCloseTo(0.6, 1);
  });

  test('with a patch covered is fitted without it', () => {
    const result = measured(mosaicOf(chartScene(pose(), { colors: CHART_COLORS.with(2, CHART_COLORS[1]) })));
    expect(result.findings).toMatchObject([{ code: 'chart-odd-patches', message: expect.stringMatching(/blue sky/) }]);
    expect(largestDifference(result.matrix.flat(), SENSOR.matrix.flat())).toBeLessThan(0.03);
  });

  test('that moves is measured where it stayed longest', () => {
    const result = measured([mosaicOf(chartScene(pose({ x: 175 }))), upright, upright, dark]);
    expectPlaced(result, pose());
    expect(result.findings).toMatchObject([{ code: 'chart-changed', message: expect.stringMatching(/2 of 4/) }]);
  });
});

describe('processed colour', () => {
  const small = { width: 200, height: 144 };
  const scene = chartScene(pose({ x: 100, y: 72, degrees: 5 }));

  test.for([
    ['YUYV', 'YVYU'],
    ['NV12', 'NV21'],
    ['RGB3', 'BGR3'],
  ])('%s is true as delivered, and mended when read as %s', ([format, twin]) => {
    const raster = processedOf(scene, format, small);
    const result = measured(raster);
    expect(result.meanDeltaE).toBeLessThan(0.8);
    expect(result.codes).toEqual([]);
    expect(measured(reread(raster, { format: twin })).findings).toMatchObject([{ mend: { format } }]);
  });

  test('red and blue that were swapped before encoding are not blamed on U and V', () => {
    const [found] = measured(processedOf((x, y) => scene(x, y).toReversed(), 'YUYV', small)).findings;
    expect(found.message).toMatch(/^Red and blue are swapped/);
    expect(found.mend).toBeUndefined();
  });

  test('a cast counts against a JPEG, and the white balance gives its size', () => {
    const warm = (x, y) => scene(x, y).map((level, channel) => level * [1, 0.85, 0.6][channel]);
    const { data } = processedOf(warm, 'RGB3', small).picture;
    const jpeg = execFileSync('cjpeg', { input: joinBytes([Buffer.from('P6 200 144 255\n'), data]) });
    const { picture } = pictureOf(bareFrame(jpeg), { format: 'MJPG', ...small });
    const result = measured(rasterFrom(picture.data, picture.reading), { isCompressed: true });
    expect(result.meanDeltaE).toBeGreaterThan(5);
    expect(result.balancedDeltaE).toBeLessThan(1.5);
    expect(largestDifference(result.whiteBalance, [0.85, 0.85 / 0.6])).toBeLessThan(0.04);
  });

  test('linear samples are noticed', () => {
    const linear = processedOf(scene, 'RGB3', { ...small, curve: Number });
    const { mend } = measured(linear).findings.find(({ code }) => code === 'chart-curve');
    expect(measured(reread(linear, mend)).meanDeltaE).toBeLessThan(1.5);
  });
});

describe('the offered matrix', () => {
  const { changes } = measurement.show(measured(upright)).offers[0];
  const developed = reread(upright, changes);
  const centres = measured(upright).patches.map(({ x, y }) => [Math.floor(x), Math.floor(y)]);
  const colorsIn = (image) => centres.flatMap((centre) => pixelAt(image, ...centre));
  const wanted = CHART_COLORS.flat().map((level) => 255 * Math.max(0, 0.8 * level));

  test('develops the reference, by the kernels as by the plain decoder', () => {
    const shown = colorsIn(rgbaOf(developed));
    const decode = plainDecoder(developed);
    const plain = centres.flatMap((centre) => decode(...centre).rgb.map((level) => 255 * level));
    expect(largestDifference(shown, plain)).toBeLessThanOrEqual(1);
    const linear = shown.map((level) => 255 * SRGB.toLinear(level / 255));
    expect(largestDifference(linear, wanted)).toBeLessThan(4);
  });

  test('leaves a clipped highlight white', () => {
    const blown = mosaicOf(() => [9, 9, 9], { width: 8, height: 8, reading: changes });
    expect(pixelAt(rgbaOf(blown), 4, 4)).toEqual([255, 255, 255]);
  });

  test('gives the reference when LibRaw develops the DNG', () => {
    const path = join(scratchFolder(), 'chart.dng');
    writeFileSync(path, joinBytes(dngFile(developed)));
    const linear = execFileSync('dcraw_emu', ['-w', '-W', '-g', '1', '1', '-c', '0', '-q', '0', '-Z', '-', path]);
    expect(largestDifference(colorsIn(parsePpm(linear)), wanted)).toBeLessThan(4);
  });

  test('survives as a flag, which refuses what is no matrix', () => {
    const { parse } = READING_FLAGS.find(({ name }) => name === 'color-matrix');
    const { colorMatrix } = changes;
    expect(parse(flagsOf({ colorMatrix })[1])).toEqual({ colorMatrix });
    expect(parse(JSON.stringify(colorMatrix))).toEqual({ colorMatrix });
    for (const text of ['', '1,0,0', '1,0,0,0,1,0,0,0,x', '256,0,0,0,256,0,0,0,256'])
      expect(() => parse(text)).toThrow(/not a valid value/);
    expect(() => dngFile(reread(upright, parse('1,0,0,1,0,0,1,0,0')))).toThrow(/have none/);
  });
});

describe('real pictures', { tags: ['slow'] }, () => {
  function real(name, context) {
    const { data, reading } = realSample(name, context);
    return rasterFrom(data, reading);
  }

  test.for(['indoor', 'outdoor'])('the %s chart is found, with the black level of about 13', (place, context) => {
    const result = measured(real(`${place}-2592x1536.grbg`, context));
    expect(result.meanDeltaE).toBeLessThan(3);
    expect(result.codes).toEqual(['chart-black-level']);
    expect(Math.abs(result.sensor.blackLevel - 13)).toBeLessThanOrEqual(1);
  });

  test.for(['chart-1920x1080.rg10', 'puppets-480x288.nv12'])('%s is refused', (name, context) => {
    const raster = real(name, context);
    expect(() => measured(raster)).toThrow(/No 24-patch chart/);
  });
});
