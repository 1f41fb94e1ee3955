import fc from 'fast-check';
import { expect, test } from 'vitest';
import { missingShade, plainDecoder } from '../../../core/decode/plain';
import { rasterOf } from '../../../core/decode/raster';
import { layoutOf } from '../../../core/formats/layout';
import { FORMATS, formatOf } from '../../../core/formats/table';
import { largestDifference, noise } from '../../support/pixels';
import { rgbaOf } from '../../support/samples';

const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });

/** A quarter and three quarters of the way through an output pixel's share of the source. */
const tapsFor = (index, start, from, to) =>
  [0.25, 0.75].map((part) => start + Math.floor(((index + part) * from) / to));

/** The mean of the plain decoder's four taps. */
function plainlyShrunk(raster, region, { width, height }, colorOf = (steps) => steps.rgb) {
  const decode = plainDecoder(raster);
  const data = [];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const colors = tapsFor(y, region.y, region.height, height).flatMap((row) =>
        tapsFor(x, region.x, region.width, width).map((column) => {
          const steps = decode(column, row);
          return steps ? colorOf(steps).map((value) => 255 * value) : Array(3).fill(missingShade(column, row));
        }),
      );
      data.push(...[0, 1, 2].map((index) => colors.reduce((total, color) => total + color[index] / 4, 0)), 255);
    }
  }
  return Uint8ClampedArray.from(data);
}

/** Noise that stays inside the gamut, where it does not matter whether clipping or averaging comes first. */
const mildNoise = ({ signed }, length, seed) => noise(length, seed).map((byte) => (signed ? -24 : 104) + (byte % 48));

const views = fc.record({
  width: between(2, 150),
  height: between(2, 24),
  left: between(0, 40),
  top: between(0, 40),
  across: between(4, 99),
  down: between(10, 100),
  cut: rarely(between(0, 100)),
  lost: rarely(fc.record({ x: between(0, 20), y: between(0, 9), width: between(1, 30), height: between(1, 5) })),
  field: rarely(between(0, 9)),
  quantization: between(0, 2),
  seed: fc.nat(),
});

const isOfBytes = ({ kind, model, components }) =>
  kind === 'raw' && model === 'ycbcr' && components.every(({ bits }) => bits === 8);

test.for([...FORMATS.filter(isOfBytes).map(({ id }) => id), 'yuv440p', 'yuv444p', 'uyyvyy411', 'P010', 'RGB3'])(
  'shrunken %s is the mean of four pixels of the plain decoder, with what is missing marked',
  (format) => {
    const holds = ({ width, height, left, top, across, down, cut = 100, lost, seed, ...choices }) => {
      const reading = { format, width, height, ...choices };
      const length = Math.floor((layoutOf(formatOf(format), reading).bytes * cut) / 100);
      const data = mildNoise(formatOf(format), length, seed);
      const raster = rasterOf({ data, reading, planeSizes: [data.length], missing: lost && [lost] });
      const x = Math.floor((width * left) / 100);
      const y = Math.floor((raster.height * top) / 100);
      const region = { x, y, width: width - x, height: raster.height - y };
      const within = {
        width: Math.ceil((region.width * across) / 100),
        height: Math.ceil((region.height * down) / 100),
      };
      const { data: shrunk } = rgbaOf(raster, { region, within });
      expect(largestDifference(shrunk, plainlyShrunk(raster, region, within))).toBeLessThanOrEqual(1);
    };
    fc.assert(fc.property(views, holds), { seed: 7, numRuns: 12, endOnFailure: true });
  },
);

test("Y'CbCr is averaged before it is clipped, as a video scaler does it", () => {
  const data = noise(2 * 64 * 16);
  const raster = rasterOf({ data, reading: { format: 'YUYV', width: 64, height: 16 }, planeSizes: [data.length] });
  const within = { width: 27, height: 7 };
  const expected = plainlyShrunk(raster, { x: 0, y: 0, width: 64, height: 16 }, within, (steps) => steps.encoded);
  expect(largestDifference(rgbaOf(raster, { within }).data, expected)).toBeLessThanOrEqual(1);
});

test('a shrunken flat picture keeps its colour on the way to sRGB', () => {
  const data = new Uint8Array(2 * 64 * 16).map((_, at) => [120, 90, 120, 170][at & 3]);
  const reading = { format: 'YUYV', width: 64, height: 16, colorspace: 10, toSrgb: true };
  const raster = rasterOf({ data, reading, planeSizes: [data.length] });
  const { data: shrunk } = rgbaOf(raster, { within: { width: 27, height: 7 } });
  expect(largestDifference(shrunk, rgbaOf(raster).data.subarray(0, shrunk.length))).toBeLessThanOrEqual(1);
});
