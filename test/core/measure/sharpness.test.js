/** Expected values: a Gaussian blur's MTF is exp(−2π²σ²f²). */
import { expect, test } from 'vitest';
import { SRGB } from '../../../core/color/transfer';
import { times } from '../../../core/common/numbers';
import { measurement } from '../../../core/measure/sharpness/measurement';
import { blurredStep, GAUSSIAN_MTF50, greyRaster, measured } from '../../support/optics';
import { rasterFrom, realSample } from '../../support/samples';
import { drawn } from '../../support/scenes';

const SIZE = 128;

function distanceAt(degrees, middle = SIZE / 2) {
  const angle = (degrees * Math.PI) / 180;
  return (x, y) => (x - middle) * Math.cos(angle) - (y - middle) * Math.sin(angle);
}

function edge({ sigma = 1, degrees = 5, dark = 40, bright = 200, extra = () => 0, ...rest } = {}) {
  const distance = distanceAt(degrees);
  const valueAt = (x, y) => dark + (bright - dark) * blurredStep(distance(x, y), sigma) + extra(x, y, distance(x, y));
  return greyRaster(SIZE, SIZE, valueAt, rest);
}

const sharpness = (frames, circumstances) => measured(measurement, [frames].flat(), circumstances);
const missOf = ({ mtf50 }, sigma) => Math.abs((mtf50 * sigma) / GAUSSIAN_MTF50 - 1);

test.each([0.5, 1, 2, 5])('a blur of %f pixels is measured within 1%%, any way round', (sigma) => {
  for (const [degrees, angle] of [
    [5, 5],
    [-3, 3],
    [98, 8],
    [185, 5],
    [268, 2],
    [20, 20],
  ]) {
    const result = sharpness(edge({ sigma, degrees }));
    expect(missOf(result, sigma)).toBeLessThan(0.01);
    expect(result.angle).toBeCloseTo(angle, 1);
    expect(result.codes).toEqual([]);
  }
});

test('the whole curve is the blur’s', () => {
  for (const { frequency, mtf } of sharpness(edge({ sigma: 0.7 })).curve)
    expect(Math.abs(mtf - Math.exp(-2 * (Math.PI * 0.7 * frequency) ** 2))).toBeLessThan(0.015);
});

test.each([0.6, 1, 3])('with noise, a blur of %f pixels is measured within 3%%', (sigma) => {
  for (const seed of [1, 2, 3, 4]) {
    const result = sharpness(edge({ sigma, noise: 2, seed }));
    expect(missOf(result, sigma)).toBeLessThan(0.03);
    expect(result.codes).toEqual([]);
  }
});

test('heavy noise is owned up to, and more frames take it out', () => {
  const frames = times(16, (seed) => edge({ noise: 12, seed, dark: 60 }));
  expect(sharpness(frames[0]).codes).toEqual(['edge-noisy']);
  expect(missOf(sharpness(frames), 1)).toBeLessThan(0.03);
  expect(sharpness(frames).codes).toEqual([]);
});

test.each(['YUYV', 'NV12', 'RGB3', 'RG10', 'pBAA', 'GB12', 'Y16 '])('%s is measured in linear light', (format) => {
  const isEncoded = ['YUYV', 'NV12', 'RGB3'].includes(format);
  const distance = distanceAt(6);
  const reading = { format, width: SIZE, height: SIZE };
  const data = drawn(reading, (x, y) => {
    const light = 0.1 + 0.6 * blurredStep(distance(x, y), 0.8);
    return times(3, () => (isEncoded ? SRGB.fromLinear(light) : light));
  });
  expect(missOf(sharpness(rasterFrom(data, reading)), 0.8)).toBeLessThan(0.015);
});

test('a mosaic is measured by its greens, wherever the region starts', () => {
  const distance = distanceAt(95);
  const valueAt = (x, y) => ((x + y) % 2 ? 1 : 0.4) * (40 + 160 * blurredStep(distance(x, y), (x + y) % 2 ? 0.7 : 2));
  const raster = greyRaster(SIZE, SIZE, valueAt, { format: 'RGGB' });
  for (const x of [20, 21])
    expect(missOf(sharpness(raster, { region: { x, y: 45, width: 60, height: 41 } }), 0.7)).toBeLessThan(0.02);
});

test('each side of two squares is found and marked with its own figure, under vignetting', () => {
  const square = (x, y, sigma) => {
    const inside = [5, 95].map((degrees) => blurredStep(40 - Math.abs(distanceAt(degrees, 0)(x, y)), sigma));
    return inside[0] * inside[1];
  };
  const valueAt = (x, y) => (1 - x / 1200) * (200 - 150 * (square(x - 80, y - 80, 0.8) + square(x - 240, y - 80, 1.6)));
  const { edges, sheet, codes } = sharpness(greyRaster(320, 160, valueAt, { noise: 0.5 }));
  expect(edges).toHaveLength(8);
  for (const found of edges) expect(missOf(found, found.x < 160 ? 0.8 : 1.6)).toBeLessThan(0.03);
  expect(sheet.markings.map(({ label }) => label)).toEqual(edges.map(({ mtf50 }) => mtf50.toFixed(3)));
  expect(codes).toEqual(['edges-differ']);
});

test.each([
  ['edge-sharpened', { extra: (x, y, d) => 140 * (blurredStep(d, 1) - blurredStep(d, 2)) }],
  ['edge-clipped', { bright: 330 }],
  ['edge-low-contrast', { dark: 100, bright: 130 }],
  ['edge-uneven', { extra: (x, y) => 18 * Math.sin(x / 3) * Math.sin(y / 5) }],
])('%s is warned of', (code, options) => {
  const region = { x: 0, y: 0, width: SIZE, height: SIZE };
  expect(sharpness(edge(options), { region }).codes).toEqual([code]);
});

test.each([
  ['a blank picture', { bright: 40, noise: 3 }, /No edge was found/],
  ['a faint edge', { dark: 120, bright: 127 }, /too little contrast/],
  ['an upright edge', { degrees: 0 }, /slant of 0.0°/],
  ['a diagonal edge', { degrees: 45 }, /slant of 45.0°/],
  ['a drawn edge', { sigma: 0.001 }, /no blur/],
])('%s is refused', (_, options, message) => {
  expect(() => sharpness(edge(options))).toThrow(message);
});

test('a disc and a thin line are refused', () => {
  const disc = greyRaster(SIZE, SIZE, (x, y) => 40 + 160 * blurredStep(Math.hypot(x - 64, y - 64) - 40, 1));
  expect(() => sharpness(disc)).toThrow(/curved/);
  const line = edge({ extra: (x, y, d) => -160 * blurredStep(d - 4, 1) });
  expect(() => sharpness(line)).toThrow(/No edge/);
});

test('a moving edge is warned of, and not smeared', () => {
  const distance = distanceAt(5);
  const frames = times(4, (frame) =>
    greyRaster(SIZE, SIZE, (x, y) => 40 + 160 * blurredStep(distance(x - 2 * frame, y), 1)),
  );
  const result = sharpness(frames);
  expect(result.codes).toEqual(['edge-moved']);
  expect(missOf(result, 1)).toBeLessThan(0.01);
});

test('all five slanted squares of a real chart are found', (context) => {
  const { data, reading } = realSample('chart-1920x1080.rg10', context);
  const { edges } = sharpness(rasterFrom(data, reading));
  expect(edges.length).toBeGreaterThanOrEqual(12);
  for (const [x, y] of [
    [330, 230],
    [1495, 205],
    [920, 555],
    [345, 910],
    [1510, 880],
  ])
    expect(edges.some((found) => Math.hypot(found.x - x, found.y - y) < 100)).toBe(true);
  expect(new Set(edges.map(({ direction }) => direction)).size).toBe(2);
});
