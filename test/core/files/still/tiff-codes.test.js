/** TIFF's rarer compressions and predictors. Bytes in hex are what the named program wrote for the expected values. */
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { survives } from '../../../support/damage';
import { largestDifference } from '../../../support/pixels';
import { words } from '../../../support/scenes';
import { magick, opened, someSamples } from '../../../support/stills';
import { text, tiffFile } from '../../../support/tiff-writer';

const hex = (digits) => Buffer.from(digits, 'hex');
const floatsIn = (file) => [...new Float32Array(new Uint8Array(opened(file).data).buffer)];
const FLOAT = { 339: ['short', 3] };

function tiff([width, height, bits, compression], blocks, more = {}) {
  const shape = { 256: ['long', width], 257: ['long', height], 258: ['short', bits] };
  return tiffFile({ tags: { ...shape, 259: ['short', compression], 262: ['short', 1], ...more }, blocks });
}

/** Each pair of bytes as two codes, and then again as the one string that those made. */
function oldLzw(pairs) {
  const bits = [];
  const put = (code, width) => bits.push(...Array.from({ length: width }, (_, bit) => (code >> bit) & 1));
  put(256, 9);
  const codes = pairs.flatMap((pair, index) => [...pair, 258 + 3 * index]);
  [...codes, 257].forEach((code, index) => put(code, (257 + index).toString(2).length));
  const byteAt = (at) => bits.slice(8 * at, 8 * at + 8).reduce((byte, bit, place) => byte | (bit << place), 0);
  return Buffer.from(Array.from({ length: Math.ceil(bits.length / 8) }, (_, at) => byteAt(at)));
}

test('LZW from before TIFF 6.0 is read as libtiff reads it, through codes of 9 to 12 bits', () => {
  const seconds = someSamples(700, 255, 2);
  const pairs = someSamples(700, 255).map((first, index) => [first, seconds[index]]);
  const samples = pairs.flatMap((pair) => [...pair, ...pair]);
  const file = tiff([70, 40, 8, 5], [oldLzw(pairs)]);
  expect([...magick('-quiet - gray:-', file)]).toEqual(samples);
  expect(opened(file).samples()).toEqual(samples);
});

test("PackBits has runs, plain bytes and a code that does nothing, as in libtiff's reading", () => {
  const file = tiff([134, 1, 8, 32773], [hex('feaa80020102038107')]);
  expect(opened(file).samples()).toEqual([...magick('- gray:-', file)]);
});

test("a predictor with PackBits is undone in tifffile's files, and not where Pillow left the tag behind", () => {
  const strip = hex('fe0a00fb');
  const tags = { 305: text('tifffile.py'), 317: ['short', 2] };
  const resaved = opened(tiff([4, 1, 8, 32773], [strip], tags));
  expect(resaved.samples()).toEqual([10, 10, 10, 251]);
  expect(resaved.said).toContain('names a predictor');
  const tagsFirst = (offset) => tiff([4, 1, 8, 32773], [strip], { ...tags, 273: ['long', offset] });
  const own = opened(Buffer.concat([tagsFirst(tagsFirst(0).length), strip]));
  expect([own.samples(), own.said]).toEqual([[10, 20, 30, 25], '']);
});

test.for([
  [34894, '3cc1faa20c18becc00b900d0002f0001'],
  [34895, '3cc1366306bacae4be85008900ff0030'],
])("DNG's predictor %i gives the half floats that tifffile was given", ([predictor, written]) => {
  const file = tiff([8, 1, 16, 8], [deflateSync(hex(written))], { ...FLOAT, 317: ['short', predictor] });
  expect(hex('003c00c10036d0630042ff7b00000047').equals(opened(file).data)).toBe(true);
});

test.for([
  [34892, [1, 2, 4, 6, 9, 12]],
  [34893, [1, 2, 3, 4, 6, 8]],
])("DNG's predictor %i adds the sample 2 or 4 pixels back, as in Adobe's DNG SDK", ([predictor, samples]) => {
  const file = tiff([6, 1, 16, 8], [deflateSync(words([1, 2, 3, 4, 5, 6]))], { 317: ['short', predictor] });
  expect(opened(file).samples()).toEqual(samples);
});

test('floats of 24 bits have the values that imagecodecs was given', () => {
  const file = tiff([5, 1, 24, 1], [hex('00003f0040c000010000007f000000')], FLOAT);
  expect(floatsIn(file)).toEqual([1, -2.5, 2 ** -70, Infinity, 0]);
});

const logLuv = (strips) =>
  tiff([6, 2, 16, 34676], strips.map(hex), {
    262: ['short', 32845],
    277: ['short', 3],
    278: ['short', 1],
    339: ['short', 2],
  });
const LOG_LUV_ROWS = ['823e02400082d3023600824002655682a702d7c2', '833e01458343019a8351014c83c001b9'];

test('the LogLuv in which OpenCV 4.6 saves colour floats has the values that OpenCV reads back', () => {
  const top = [...Array(4).fill([0.1091, 0.4971, 0.8938]), [1.9938, 1.0009, 0.2662], [0, 0, 0]];
  const bottom = [...Array(5).fill([0.3047, 0.2993, 0.2949]), [39.4272, 50.1545, 60.5215]];
  const file = logLuv(LOG_LUV_ROWS);
  expect(floatsIn(file)).toEqual([...top, ...bottom].flat().map((value) => expect.closeTo(value, 3)));
  expect(opened(file)).toMatchObject({ reading: { format: 'rgbf32le' }, said: expect.stringContaining('LogLuv') });
  expect(opened(logLuv([LOG_LUV_ROWS[0], LOG_LUV_ROWS[1].slice(0, -2)])).said).toContain('only the top 1 of');
});

const gradient = magick('-size 32x16 gradient:red-blue -depth 8 ppm:-');

test("JPEG's bits are never reversed, whatever the fill order", () => {
  const file = magick('- -compress JPEG -define tiff:fill-order=lsb tiff:-', gradient);
  expect(largestDifference(opened(file).samples(), magick('- rgb:-', file))).toBeLessThanOrEqual(2);
});

test.for([
  ['1x1', 'YUV3'],
  ['2x1', '422P'],
  ['2x2', 'YU12'],
])("a JPEG's own subsampling of %s counts where there is no tag, as in libtiff", ([sampling, format]) => {
  const jpeg = magick(`- -sampling-factor ${sampling} jpeg:-`, gradient);
  expect(opened(tiff([32, 16, 8, 7], [jpeg], { 262: ['short', 6], 277: ['short', 3] })).reading.format).toBe(format);
});

test('JPEG with alpha is not called damaged, and the command that is named mends it', () => {
  const file = magick('- -alpha set -compress JPEG tiff:-', gradient);
  expect(() => opened(file)).toThrow(/4 channels of 8 bits, which Planescope does not read.*-compress none/);
  expect(opened(magick('- -colorspace sRGB -compress none tiff:-', file)).reading.format).toBe('AB24');
});

test('seeded damage gives a picture or a failure', async () => {
  const floats = tiff([2, 2, 24, 8], [deflateSync(Buffer.alloc(12, 7))], { ...FLOAT, 317: ['long', 34894] });
  for (const file of [logLuv(LOG_LUV_ROWS), floats]) await survives(file, 150, (data) => opened(data).raster());
});

test('a sparse tile holds zeros and does not end the picture, but a file of nothing else is refused', () => {
  const tile = Buffer.alloc(256, 7);
  const tiled = (offsets, lengths) =>
    tiff([16, 32, 8, 1], [tile], {
      322: ['long', 16],
      323: ['long', 16],
      324: ['long', ...offsets],
      325: ['long', ...lengths],
    });
  const picture = opened(tiled([0, 8], [0, 256]));
  expect(picture.samples()).toEqual([...Buffer.alloc(256), ...tile]);
  expect(picture.said).toContain('leaves out 1 of its 2 tiles');
  expect(() => opened(tiled([0, 0], [0, 0]))).toThrow('no whole row');
});
