/** The files are ImageMagick's (by libtiff) and ffmpeg's. Expected values are the samples given, or their own reading. */
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bytesFor } from '../../../../core/guess/frame-sizes';
import { survives } from '../../../support/damage';
import { largestDifference, noise } from '../../../support/pixels';
import { ffmpeg, testVideo } from '../../../support/programs';
import { magick, magickSamples, opened, plainPnm, someSamples } from '../../../support/stills';
import { packedSamples, text, tiffFile } from '../../../support/tiff-writer';

const [width, height] = [67, 41];
const picture = (channels, bits, seed) => {
  const highest = 2 ** bits - 1;
  return { width, height, highest, samples: someSamples(width * height * channels, highest, seed) };
};
const BIG = '-define tiff:endian=msb';
const TILES = '-define tiff:tile-geometry=32x16';
const STRIPS = '-define tiff:rows-per-strip=5';

test.for([
  [1, 8, 'GREY', `-compress none ${STRIPS} tiff`],
  [1, 4, 'GREY', '-compress RLE tiff'],
  [1, 10, 'Y10 ', '-compress none tiff'],
  [1, 12, 'Y12 ', `-compress LZW ${BIG} tiff`],
  [1, 14, 'Y14 ', `-compress none ${TILES} tiff`],
  [1, 16, 'Y16 ', `-compress LZW ${BIG} tiff`],
  [1, 16, 'Y16 ', `-compress Zstd ${STRIPS} tiff64`],
  [1, 16, 'Y16 ', '-compress Zip -define tiff:fill-order=lsb tiff'],
  [3, 8, 'RGB3', `-compress RLE -interlace plane ${STRIPS} tiff`],
  [3, 8, 'RGB3', '-compress LZW -define tiff:predictor=1 tiff'],
  [3, 12, 'gbrp12le', '-compress Zip tiff'],
  [3, 16, 'RGB6', `-compress Zip ${TILES} ${BIG} tiff64`],
  [3, 16, 'RGB6', '-compress LZW -interlace plane tiff'],
])('%i channels of %i bits are %s, from %s', ([channels, bits, format, args]) => {
  const original = picture(channels, bits);
  const file = magick(`- -depth ${bits} ${args}:-`, plainPnm(original));
  const frame = opened(file);
  expect(frame.reading).toMatchObject({ format, width, height });
  expect(frame.samples()).toEqual(bits % 8 ? magickSamples(file, channels, bits) : original.samples);
});

test.for([
  ['grayf32le', 1, 32, 'floating-point', `-compress Zip -define tiff:predictor=3`],
  ['rgbf32le', 3, 32, 'floating-point', `-compress LZW -define tiff:predictor=3 ${TILES}`],
  ['grayf64le', 1, 64, 'floating-point', `-compress Zip -define tiff:predictor=1 ${BIG}`],
  ['grayf16le', 1, 16, 'floating-point', '-compress LZW -define tiff:predictor=1'],
  ['gray32le', 1, 32, 'unsigned', `-compress LZW ${BIG}`],
  ['grays16le', 1, 16, 'signed', '-compress none'],
])('%s has the bytes that ImageMagick writes with no header', ([format, channels, bits, type, args]) => {
  const input = plainPnm(picture(channels, 16));
  const typed = `- -depth ${bits} -define quantum:format=${type}`;
  const frame = opened(magick(`${typed} ${args} tiff:-`, input));
  expect(frame.reading.format).toBe(format);
  expect(magick(`${typed} -endian LSB ${channels > 1 ? 'rgb' : 'gray'}:-`, input).equals(frame.data)).toBe(true);
});

test.for([
  ['-colors 12 -type Palette -depth 4', 'PAL8', 1],
  ['-colors 99 -type Palette', 'PAL8', 1],
  ['-monochrome -depth 1 -compress none -define quantum:polarity=min-is-white', 'PAL8', 0],
  ['-alpha set -channel A -evaluate set 50%', 'AB24', 0],
  [`-compress JPEG ${TILES}`, 'RGB3', 3],
  ['-colorspace gray -compress JPEG -define tiff:rows-per-strip=16', 'GREY', 2],
])('%s is %s, and shows as in ImageMagick', ([args, format, allowed]) => {
  const file = magick(`- ${args} tiff:-`, plainPnm(picture(3, 8)));
  expect(opened(file).reading.format).toBe(format);
  expect(largestDifference(opened(file).rgba(), magick('- -depth 8 rgba:-', file))).toBeLessThanOrEqual(allowed);
});

test.for([
  ['yuv420p', 'YU12', 'packbits'],
  ['yuv422p', '422P', 'lzw'],
  ['yuv410p', 'YUV9', 'deflate'],
])("ffmpeg's %s keeps its planes", ([name, format, compression]) => {
  const planes = Buffer.from(noise(bytesFor({ format, width: 64, height: 48 })));
  const input = `-f rawvideo -pix_fmt ${name} -s 64x48 -i -`;
  const file = ffmpeg(`${input} -compression_algo ${compression} -c:v tiff -f image2pipe -`, planes);
  expect(opened(file).reading).toMatchObject({ format, quantization: 2 });
  expect(planes.equals(opened(file).data)).toBe(true);
});

test('pages are frames, as far as the file goes', () => {
  const pages = [1, 2, 3].map((seed) => picture(1, 16, seed));
  const file = magick('- -compress none tiff:-', Buffer.concat(pages.map((page) => magick('- pgm:-', plainPnm(page)))));
  expect(opened(file, {}, 2).samples()).toEqual(pages[2].samples);
  expect(opened(file.subarray(0, -2000))).toMatchObject({ frames: 2, said: expect.stringContaining('ends before') });
});

const grey = (more, outer) =>
  tiffFile({
    tags: { 256: ['long', 2], 257: ['long', 1], 258: ['short', 8], 262: ['short', 1], ...more },
    blocks: [Buffer.of(1, 2, 3, 4, 5, 6)],
    outer,
  });

test('a thumbnail is no frame', () => {
  const frame = opened(grey({}, {}));
  expect([frame.frames, frame.samples()]).toEqual([1, [1, 2]]);
});

test("ImageJ's large stacks have one directory for all frames", () => {
  const file = grey({ 270: text('ImageJ=1.53\nimages=3\n') });
  expect(opened(file).frames).toBe(3);
  expect(opened(file, {}, 2).samples()).toEqual([5, 6]);
});

test("tifffile's truncated stacks do too, and a volume says that it has more", () => {
  const file = grey({ 270: text('{"shape": [3, 1, 2], "truncated": true}') });
  expect([opened(file).frames, opened(file, {}, 2).samples()]).toEqual([3, [5, 6]]);
  expect(opened(grey({ 32997: ['long', 3] })).said).toContain("first of the page's 3 slices");
});

test("grey with extra samples is grey, as in libtiff's tiff2rgba, unless colours are asked for", () => {
  const file = grey({ 258: ['short', 8, 8, 8], 277: ['short', 3], 338: ['short', 0, 0] });
  expect(opened(file)).toMatchObject({
    reading: { format: 'GREY' },
    said: expect.stringContaining('--format RGB3'),
  });
  expect(opened(file).samples()).toEqual([1, 4]);
  expect(opened(file, { format: 'RGB3' }).samples()).toEqual([1, 2, 3, 4, 5, 6]);
  const withAlpha = opened(grey({ 277: ['short', 3], 338: ['short', 2, 0] }));
  expect([withAlpha.reading.alpha, withAlpha.samples()]).toEqual(['straight', [1, 2, 4, 5]]);
});

test('a description that lies outside the file does not lose the picture', () => {
  const file = grey({ 270: text('a long description') }).subarray(0, -5);
  expect(opened(file).samples()).toEqual([1, 2]);
});

test('pages that run in a circle end', () => {
  const file = grey({});
  file.writeUInt32LE(file.readUInt32LE(4), file.length - 4);
  expect(opened(file)).toMatchObject({ frames: 1, said: expect.stringContaining('circle') });
});

test.for([
  [{ 256: ['long', 16000], 257: ['long', 16000] }, /no whole row/],
  [{ 322: ['long', 30000], 323: ['long', 30000] }, /cannot have tiles of 30000x30000/],
  [{ 259: ['short', 8] }, /compressed data is corrupt/],
  [{ 259: ['short', 4] }, /fax compression.*convert it/],
  [{ 259: ['short', 50002] }, /JPEG XL compression.*tifffile/],
  [{ 262: ['short', 5] }, /CMYK/],
])('%j is refused', ([tags, message]) => {
  expect(() => opened(grey(tags))).toThrow(message);
});

test('seeded damage gives a picture or a failure', async () => {
  const input = magick('-size 20x18 gradient:red-blue -depth 8 ppm:-');
  const kinds = [
    `-compress LZW ${STRIPS} tiff`,
    `-compress Zstd ${TILES} tiff64`,
    '-compress JPEG tiff',
    '-colors 4 -compress RLE tiff',
  ];
  const files = kinds.map((args) => magick(`- ${args}:-`, input));
  for (const file of [...files, testVideo('16x8', 1, '-pix_fmt yuv420p -c:v tiff -f image2pipe -')])
    await survives(file, 150, (data) => opened(data).raster());
});

test("differences of 12 bits wrap at 12 bits, by TIFF 6.0's section 14", () => {
  const tags = { 256: ['long', 4], 257: ['long', 1], 258: ['short', 12], 259: ['short', 8], 317: ['short', 2] };
  const blocks = [deflateSync(packedSamples([100, 4096 - 10, 5, 4096 - 95], 12))];
  const frame = opened(tiffFile({ tags, blocks }));
  expect([frame.reading.format, frame.samples()]).toEqual(['Y12 ', [100, 90, 95, 0]]);
});
