/** The files are ImageMagick's and ffmpeg's, and expected values their own reading, or Microsoft's example of RLE4. */
import { expect, test } from 'vitest';
import { survives } from '../../../support/damage';
import { largestDifference } from '../../../support/pixels';
import { ffmpeg } from '../../../support/programs';
import { bytes } from '../../../support/scenes';
import { magick, opened, plainPnm, someSamples } from '../../../support/stills';

const samples = someSamples(13 * 7 * 3, 255);
const original = plainPnm({ width: 13, height: 7, highest: 255, samples });
const bmp = (args) => magick(`- ${args}:-`, original);

test.for([
  ['bmp2', 'BGR3'],
  ['bmp3', 'BGR3'],
  ['-alpha set -channel A -evaluate set 50% bmp', 'AR24'],
  ['-monochrome bmp3', 'PAL8'],
  ['-colors 9 bmp2', 'PAL8'],
  ['-colors 60 -compress none bmp3', 'PAL8'],
  ['-colors 60 -compress RLE bmp', 'PAL8'],
  ['-define bmp:subtype=RGB565 bmp', 'RGBP'],
  ['-define bmp:subtype=RGB555 bmp', 'XR15'],
  ['-alpha set -define bmp:subtype=ARGB1555 bmp', 'AR15'],
])("ImageMagick's %s is %s", ([args, format]) => {
  const file = bmp(args);
  const frame = opened(file);
  expect(frame.reading).toMatchObject({ format, width: 13, height: 7 });
  // The two widen 5 bits to 8 by different rules, and ImageMagick takes a set bit of alpha for a half.
  const isNarrow = file.readUInt16LE(28) === 16;
  const theirs = magick(`- ${isNarrow ? '-alpha opaque ' : ''}-depth 8 rgba:-`, file);
  expect(largestDifference(frame.rgba(), theirs)).toBeLessThanOrEqual(isNarrow ? 1 : 0);
});

test.for([
  ['gray', 'GREY', 1],
  ['rgb444le', 'XR12', 2],
  ['rgb555le', 'XR15', 2],
  ['bgra', 'XR24', 4],
])("ffmpeg's %s is %s with the same bytes", ([name, format, pixelBytes]) => {
  const stored = Buffer.from(someSamples(13 * 7 * pixelBytes, 255));
  const frame = opened(ffmpeg(`-f rawvideo -pix_fmt ${name} -s 13x7 -i - -c:v bmp -f image2pipe -`, stored));
  expect(frame.reading.format).toBe(format);
  expect(stored.equals(frame.data)).toBe(true);
});

test('a negative height means rows from the top down', () => {
  const file = bmp('-flip bmp3');
  file.writeInt32LE(-7, 22);
  expect(opened(file).samples()).toEqual(samples);
});

test('masks that no format has are split into their fields', () => {
  const file = bmp('-define bmp:subtype=RGB565 bmp');
  const before = opened(file).samples();
  file.writeUInt32LE(0x07e0, 54);
  file.writeUInt32LE(0xf800, 58);
  expect(opened(file).samples().slice(0, 3)).toEqual([before[1], before[0], before[2]]);
  expect(opened(file).said).toContain('reach 63, 31, 31');
});

test('RLE4 has runs of two colours, plain pixels and moves', () => {
  const header = magick('- -resize 27x3! -colors 16 bmp3:-', original).subarray(0, 54 + 64);
  header.writeUInt32LE(2, 30);
  const codes = bytes('03 04 05 06 00 06 45 56 67 00 04 78 00 02 05 01 04 78 00 00 09 1E 00 01');
  const digits = opened(Buffer.concat([header, codes]))
    .samples()
    .map((index) => index.toString(16));
  const rows = ['1e1e1e1e1'.padEnd(27, '0'), '7878'.padStart(27, '0'), '040060604556677878'.padEnd(27, '0')];
  expect(digits.join('')).toBe(rows.join(''));
});

/** Sixteen colours, whose palette of 64 bytes is replaced. */
function withPalette(change) {
  const file = bmp('-colors 16 -compress none bmp3');
  const palette = change(file.subarray(54, 54 + 64));
  const changed = Buffer.concat([file.subarray(0, 54), palette, file.subarray(54 + 64)]);
  changed.writeUInt32LE(changed.length, 2);
  changed.writeUInt32LE(54 + palette.length, 10);
  return { file, changed };
}

test('palette entries of 3 bytes behind a 40-byte header are read as ffmpeg reads them', () => {
  const { changed } = withPalette((palette) => palette.filter((_, at) => at % 4 < 3));
  expect(opened(changed).rgba()).toEqual([...ffmpeg('-i - -pix_fmt rgba -f rawvideo -', changed)]);
});

test('a palette of 4-byte entries that is cut to the same length keeps its colours', () => {
  const { file, changed } = withPalette((palette) => palette.subarray(0, 48));
  expect(opened(changed).reading.palette.slice(0, 12)).toEqual(opened(file).reading.palette.slice(0, 12));
});

test("a palette that the pixels' place leaves out is not taken for pixels", () => {
  const { file, changed } = withPalette((palette) => palette);
  changed.writeUInt32LE(54, 10);
  expect(opened(changed).rgba()).toEqual(opened(file).rgba());
});

test('rows that lack their padding are read as ffmpeg reads them, and said', () => {
  const file = bmp('bmp3').filter((_, at) => at < 54 || (at - 54) % 40 < 39);
  expect(opened(file).rgba()).toEqual([...ffmpeg('-v quiet -i - -pix_fmt rgba -f rawvideo -', file)]);
  expect(opened(file).said).toContain('not padded');
});

test('a cut file gives its bottom rows, and a size that lies is refused', () => {
  const file = bmp('bmp3');
  const cut = opened(file.subarray(0, 54 + 100));
  expect(cut.said).toContain('only the bottom 2 of');
  expect(cut.samples()).toEqual(samples.slice(-2 * 13 * 3));
  for (const lying of [file, bmp('-colors 60 -compress RLE bmp3')]) {
    lying.writeInt32LE(16000, 18);
    lying.writeInt32LE(16000, 22);
    expect(() => opened(lying)).toThrow(/of the 16000x16000 picture/);
  }
});

test('seeded damage gives a picture or a failure', async () => {
  for (const args of ['-colors 60 -compress RLE bmp3', '-define bmp:subtype=RGB565 bmp', '-colors 9 bmp2'])
    await survives(bmp(args), 150, (data) => opened(data).raster());
});
