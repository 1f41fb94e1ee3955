/** Frames that are unusual but sound. Expected values: no fault, and the one that is then planted. */
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { rawPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { marginsCheck } from '../../../core/diagnosis/picture/margins';
import { pictureFindings } from '../../../core/diagnosis/picture/checks';
import { packingCheck } from '../../../core/diagnosis/picture/packing';
import { wrappedPictureCheck } from '../../../core/diagnosis/picture/wrapped-picture';
import { runFindings } from '../../../core/diagnosis/run/checks';
import { timedProfile } from '../../../core/diagnosis/run/subject';
import { seeded, thermalPair } from '../../support/diagnosis-sound';
import { corpus, rasterFrom } from '../../support/samples';
import { drawn, smoothColor, words } from '../../support/scenes';
import { formats } from '../../vm/device/formats.mjs';
import { drawPattern } from '../../vm/device/pattern.mjs';

const SIZE = { width: 256, height: 192 };
const random = seeded(1);
const codesIn = (data, reading) => pictureFindings(rasterFrom(data, reading), false).map(({ code }) => code);
const faultsIn = (data, format) =>
  pictureFindings(rasterFrom(data, { format, ...SIZE }), false)
    .filter(({ severity }) => severity !== 'note')
    .map(({ code }) => code);
const deep = (valueAt) =>
  words(times(SIZE.width * SIZE.height, (at) => valueAt(at % SIZE.width, Math.floor(at / SIZE.width))));
const level = (x, y) => smoothColor(x, y)[0] + 0.01 * random.normal();
const isGreen = (x, y) => (x + y) & 1;

test.for([
  ['a dark frame with hot pixels', 'BG12', () => (random() < 0.0002 ? 300 + 60 * random() : 40 * random())],
  ['a black border far below the scene', 'Y12 ', (x, y) => (x < 16 ? 0 : 1100 + 400 * level(x, y))],
  ['a dim picture widened from 8 bits', 'Y16 ', (x, y) => 257 * Math.round(120 * level(x, y))],
  ['8 bits above a byte of filler', 'Y16 ', (x, y) => 256 * Math.round(255 * level(x, y)) + 128],
  ['near and far depths', 'Z16 ', (x, y) => (x < 100 ? 700 : 2100) + 300 * level(x, y)],
  ['a flat field whose greens are the noisiest', 'RG10', (x, y) => (isGreen(x, y) ? 700 + 12 * random.normal() : 350 + 8 * random.normal())],
  ["a thermal sensor's stripes", 'Y16 ', (x, y) => 20000 + 9000 * level(x, y) + 4500 * (y & 1) + 600 * isGreen(x, y)],
])('%s has no fault', ([, format, valueAt]) => {
  expect(faultsIn(deep(valueAt), format)).toEqual([]);
}); // prettier-ignore

test.for([1, 4, 7])('bit %i is found when it is stuck either way', (bit) => {
  const value = (x, y) => Math.round(1000 * level(x, y));
  expect(
    faultsIn(
      deep((x, y) => value(x, y) | (1 << bit)),
      'Y10 ',
    ),
  ).toEqual(['stuck-bit']);
  expect(
    faultsIn(
      deep((x, y) => value(x, y) & ~(1 << bit)),
      'RG10',
    ),
  ).toEqual(['stuck-bit']);
});

test('ordered dither is not taken for another format', () => {
  const threshold = (x, y) => [0, 2, 3, 1][2 * (y & 1) + (x & 1)] / 4;
  const colorAt = (x, y) => smoothColor(x, y).map((value) => Math.floor(3 * value + threshold(x, y)) / 3);
  expect(faultsIn(drawn({ format: '422P', ...SIZE }, colorAt), '422P')).not.toContain('wrong-format');
});

test('a screenshot with a coloured title bar has no padded height', () => {
  const colorAt = (x, y) => (y < 20 ? [0.1, 0.2, 0.8] : smoothColor(x, y));
  expect(faultsIn(drawn({ format: 'YU12', ...SIZE }, colorAt), 'YU12')).toEqual([]);
});

test('a grey picture above temperatures is two pictures, in either format', () => {
  const image = { ...SIZE, data: drawn({ format: 'AB24', ...SIZE }) };
  const { data, reading } = thermalPair(image, random);
  for (const format of ['YUYV', 'Y16 ']) expect(codesIn(data, { ...reading, format })).toEqual(['stacked-pictures']);
  const [{ mend }] = pictureFindings(rasterFrom(data, reading), false);
  expect(mend).toEqual({ format: 'Y16 ', ...SIZE, offsets: [data.length / 2] });
});

const layoutFaults = (raster) =>
  [wrappedPictureCheck, packingCheck, marginsCheck].flatMap((check) => check.run({ raster, origin: {} }));

test("vivid's frames have no seam, no other packing and no rows of data", { tags: ['slow'] }, () => {
  const frames = corpus().filter(({ container }) => container === 'raw');
  const rasters = frames.map(({ frame, reading }) => rasterOf(rawPicture(frame(), reading)));
  expect(rasters.flatMap(layoutFaults)).toEqual([]);
});

test("the test webcam's scrolling ramp and counter are no fault", () => {
  const reading = { format: 'YUYV', width: 160, height: 120 };
  const rasters = times(30, (number) => rasterFrom(drawPattern(formats.YUYV.planes, 160, 120, number), reading));
  const profiles = rasters.map((raster, number) => timedProfile(raster, 1e6 + 33_333 * number));
  expect([...rasters.flatMap(layoutFaults), ...runFindings({ frames: 30, repeats: 0, profiles })]).toEqual([]);
});
