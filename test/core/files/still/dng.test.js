/** The files are laid out as rpicam-still, PiDNG and phones do it. Expected values are LibRaw's reading of them. */
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { survives } from '../../../support/damage';
import { largestDifference } from '../../../support/pixels';
import { scratchFolder } from '../../../support/samples';
import { words } from '../../../support/scenes';
import { magick, opened, someSamples } from '../../../support/stills';
import { losslessJpeg, packedSamples, text, tiffFile } from '../../../support/tiff-writer';

const path = join(scratchFolder(), 'a.dng');
const [width, height] = [48, 40];
const mosaic = (bits) => someSamples(width * height, 2 ** bits - 1);
const SHOT = { 271: text('Maker'), 272: text('Model'), 50706: ['byte', 1, 4, 0, 0], 50728: ['fraction', 0.5, 1, 0.8] };

function dng(bits, blocks, more = {}, { isBehindThumbnail, isBigEndian } = {}) {
  const tags = {
    254: ['long', 0],
    256: ['long', width],
    257: ['long', height],
    258: ['short', bits],
    259: ['short', 1],
    262: ['short', 32803],
    277: ['short', 1],
    33421: ['short', 2, 2],
    33422: ['byte', 2, 1, 1, 0],
    ...(isBehindThumbnail ? {} : SHOT),
    ...more,
  };
  return tiffFile({ tags, blocks, isBigEndian, outer: isBehindThumbnail && SHOT });
}

function libRawSamples(file) {
  writeFileSync(path, file);
  // It exits with 0 from a file that it cannot read, which would leave the last test's samples here.
  rmSync(`${path}.pgm`, { force: true });
  execFileSync('unprocessed_raw', ['-q', path]);
  const stored = Buffer.from(readFileSync(`${path}.pgm`).subarray(-2 * width * height)).swap16();
  return Array.from({ length: width * height }, (_, at) => stored.readUInt16LE(2 * at));
}

function expectSamples(file, samples) {
  expect(libRawSamples(file)).toEqual(samples);
  expect(opened(file).samples()).toEqual(samples);
}

function tilesOf(samples, side) {
  const corners = [0, side].flatMap((top) => [0, side].map((left) => ({ top, left })));
  return corners.map(({ top, left }) =>
    Array.from(
      { length: side * side },
      (_, at) => samples[(top + Math.floor(at / side)) * width + left + (at % side)] ?? 0,
    ),
  );
}

const tiledDng = (samples, coding, more = {}) =>
  dng(
    16,
    tilesOf(samples, 32).map((tile) => losslessJpeg(tile, { bits: 16, width: 32 / coding.components, ...coding })),
    { 259: ['short', 7], 322: ['long', 32], 323: ['long', 32], ...more },
    { isBehindThumbnail: !(50706 in more) },
  );

test("rpicam-still's picture is behind a thumbnail, in 16-bit words, with its depth in the white level", () => {
  const levels = { 50713: ['short', 2, 2], 50714: ['fraction', 64, 64, 64, 64], 50717: ['long', 1023] };
  const file = dng(16, [words(mosaic(10))], levels, { isBehindThumbnail: true });
  expectSamples(file, mosaic(10));
  expect(opened(file).reading).toEqual({ format: 'BG10', width, height, blackLevel: 64, whiteBalance: [2, 1.25] });
  expect(opened(file).said).toBe('');
});

test.for([10, 12, 14, 16])('%i bits are packed from the top bit down', (bits) => {
  const file = dng(bits, [packedSamples(mosaic(bits), bits)], {}, { isBigEndian: bits > 12 });
  expectSamples(file, mosaic(bits));
  expect(opened(file).raster().colors[0].bits).toBe(bits);
});

test("PiDNG's lossless JPEG folds two rows into one", () => {
  const strip = losslessJpeg(mosaic(12), { width: 2 * width, components: 1, bits: 12, predictor: 6 });
  expectSamples(dng(12, [strip], { 259: ['short', 7] }), mosaic(12));
});

test.for([1, 2, 3, 4, 5, 6, 7])('tiles of lossless JPEG with two components and predictor %i', (predictor) => {
  expectSamples(tiledDng(mosaic(16), { components: 2, predictor }), mosaic(16));
});

test('lossless JPEG may have four components, restarts, and the largest difference', () => {
  const samples = [0, 32768, 0, 0, 32768, ...mosaic(16).slice(5)];
  expectSamples(tiledDng(samples, { components: 4, predictor: 1, restartRows: 1 }), samples);
});

test('DNG 1.0 spells out the largest difference, and so do some writers that claim a later version', () => {
  const samples = [0, 32768, 0, 0, 32768, ...mosaic(16).slice(5)];
  const coding = { components: 2, predictor: 1, spellsLargest: true };
  expectSamples(tiledDng(samples, coding, { 50706: ['byte', 1, 0, 0, 0] }), samples);
  expect(opened(tiledDng(samples, coding)).samples()).toEqual(samples);
});

const piDng = (strip) =>
  dng(16, [strip], { 256: ['long', 4], 257: ['long', 4], 259: ['short', 7], 305: text('PiDNG') });

test('the 16-bit samples that PiDNG 4.0.9 was given come back from its own lossless JPEG, or a sound one', () => {
  const given = [
    0, 60000, 1000, 65520, 65000, 65520, 65520, 65520, 500, 65000, 1200, 65520, 65520, 65520, 65520, 64000,
  ];
  const written =
    'ffd8ffc3000b100002000801001100ffc4001c00010002020400000000000000000000000a100009070b0c0d00ffda0008010000060000' +
    '8fff00f3a9820cc3cfc083ee823ffcfa7a51dd7039ff00368227f7dff883c0ffd9';
  expect(opened(piDng(Buffer.from(written, 'hex'))).samples()).toEqual(given);
  expect(opened(piDng(losslessJpeg(given, { width: 8, components: 1, bits: 16, predictor: 6 }))).samples()).toEqual(
    given,
  );
});

test('highlights for which PiDNG 4.0.9 wrote a wrong code are refused, not shown as noise', () => {
  const written =
    'ffd8ffc3000b100002000801001100ffc4001b0001000203020000000000000000000000000a090d0e0b0f00ffda0008010000060000' +
    'f4350d9c43f95908fbc823ff00fe4e2282df82f2087f7dff009078ffd9';
  expect(() => opened(piDng(Buffer.from(written, 'hex')))).toThrow(/PiDNG's compression.*uncompressed/);
});

test("with no white level, white is the depth's highest value, as in Adobe's DNG SDK", () => {
  const dark = mosaic(8);
  expect(opened(dng(12, [packedSamples(dark, 12)])).reading).toEqual({
    format: 'BG12',
    width,
    height,
    whiteBalance: [2, 1.25],
  });
  expect(opened(dng(11, [packedSamples(dark, 11)])).reading).toMatchObject({ format: 'BG12', whiteLevel: 2047 });
});

test('samples that are stored in blocks within a tile are not taken for rows', () => {
  expect(() => opened(dng(16, [words(mosaic(16))], { 50974: ['short', 2, 2] }))).toThrow(/stored in blocks/);
});

test('the linearisation table is applied, and said', () => {
  const table = Array.from({ length: 256 }, (_, index) => (index * index) >> 4);
  const file = dng(8, [Buffer.from(mosaic(8))], { 50712: ['short', ...table], 50717: ['long', 4064] });
  expectSamples(
    file,
    mosaic(8).map((index) => table[index]),
  );
  expect(opened(file)).toMatchObject({
    reading: { format: 'BG12', whiteLevel: 4064 },
    said: expect.stringContaining('linearisation'),
  });
});

test("the colour order counts from the active area's corner, and its margins are kept", () => {
  const crop = { 50829: ['long', 1, 2, 39, 48], 50719: ['long', 2, 2], 50720: ['long', 40, 32] };
  const file = dng(16, [words(mosaic(16))], crop);
  expectSamples(file, mosaic(16));
  expect(opened(file).reading.format).toBe('GR16');
  expect(opened(file).said).toContain('40x32+4+3');
  // LibRaw moves an odd margin on by one, so its order is that of the first stored pixel.
  expect(String(execFileSync('raw-identify', ['-v', path]))).toMatch(/Filter pattern: GRBG/);
});

test('unequal black levels are said, and samples above the white level are kept', () => {
  const levels = { 50713: ['short', 2, 2], 50714: ['fraction', 63.5, 64, 64, 66], 50717: ['long', 1023] };
  const frame = opened(dng(16, [words(mosaic(12))], levels));
  expect(frame.reading).toMatchObject({ format: 'BG12', blackLevel: 64, whiteLevel: 1023 });
  expect(frame.samples()).toEqual(mosaic(12));
  expect(frame.said).toContain('63.5, 64, 64, 66');
});

test('a mono sensor and a Quad Bayer one are grey, and a demosaiced picture is RGB', () => {
  const linear = { 262: ['short', 34892] };
  const quad = { 33421: ['short', 4, 4], 33422: ['byte', 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 2, 2, 1, 1, 2, 2] };
  expect(opened(dng(10, [packedSamples(mosaic(10), 10)], linear)).reading.format).toBe('Y10 ');
  expect(opened(dng(16, [words(mosaic(16))], quad)).said).toContain('not a 2x2 Bayer pattern');
  const rgb = someSamples(3 * width * height, 65535);
  const strip = losslessJpeg(rgb, { width, components: 3, bits: 16, predictor: 7 });
  expect(opened(dng(16, [strip], { ...linear, 259: ['short', 7], 277: ['short', 3] })).samples()).toEqual(rgb);
});

test.for([false, true])(
  'a main picture labelled plain grey opens with its levels (thumbnail: %s)',
  (isBehindThumbnail) => {
    const tags = { 262: ['short', 1], 50714: ['long', 64], 50717: ['long', 1023] };
    const frame = opened(dng(16, [words(mosaic(10))], tags, { isBehindThumbnail }));
    expect(frame.reading).toEqual({ format: 'Y10 ', width, height, blackLevel: 64 });
    expect(frame.samples()).toEqual(mosaic(10));
    expect(frame.said).toContain('labelled as plain grey');
  },
);

test('a main picture labelled RGB opens as that, but a depth map is no main picture', () => {
  const rgb = someSamples(3 * width * height, 255);
  const frame = opened(dng(8, [Buffer.from(rgb)], { 262: ['short', 2], 277: ['short', 3] }));
  expect(frame.samples()).toEqual(rgb);
  expect(frame.said).toContain('labelled as an ordinary picture');
  const depth = dng(16, [words(mosaic(16))], { 254: ['long', 8], 262: ['short', 1] }, { isBehindThumbnail: true });
  expect(() => opened(depth)).toThrow(/no raw picture/);
});

test('the levels of floats are said to be left out', () => {
  const floats = Buffer.from(Float32Array.from(mosaic(12)).buffer);
  const saidOf = (levels) => opened(dng(32, [floats], { 262: ['short', 34892], 339: ['short', 3], ...levels })).said;
  expect(saidOf({ 50714: ['long', 256], 50717: ['long', 4095] })).toContain('256 and white level of 4095');
  expect(saidOf({})).toBe('');
});

test("a turn is said, but Android's unknown orientation is none", () => {
  const saidOf = (orientation) => opened(dng(16, [words(mosaic(16))], { 274: ['short', orientation] })).said;
  expect(saidOf(6)).toContain('orientation 6');
  expect(saidOf(9)).toBe('');
});

test("a lossy DNG's JPEG is Y'CbCr, and its samples are R, G and B", () => {
  const jpeg = magick(`-size ${width}x${height} gradient:red-blue -sampling-factor 1x1 jpeg:-`);
  const frame = opened(dng(8, [jpeg], { 259: ['short', 34892], 262: ['short', 34892], 277: ['short', 3] }));
  expect(largestDifference(frame.samples(), magick('- rgb:-', jpeg))).toBeLessThanOrEqual(3);
});

test('a thumbnail is never shown for a raw picture that cannot be read', () => {
  const blocks = [words(mosaic(16))];
  expect(() => opened(dng(16, blocks, { 259: ['short', 52546] }, { isBehindThumbnail: true }))).toThrow(/JPEG XL/);
  expect(() => opened(dng(16, blocks, { 254: ['long', 1] }, { isBehindThumbnail: true }))).toThrow(/no raw picture/);
  const nef = tiffFile({
    tags: { 259: ['short', 34713], 262: ['short', 32803] },
    blocks,
    outer: { 271: text('NIKON') },
  });
  expect(() => opened(nef)).toThrow(/maker's raw file.*unprocessed_raw/);
});

test('cut lossless JPEG gives its whole rows', () => {
  const strip = losslessJpeg(mosaic(12), { width, components: 1, bits: 12, predictor: 1 });
  const { data, said } = opened(dng(12, [strip.subarray(0, strip.length / 2)], { 259: ['short', 7] }));
  expect(said).toContain('only the top 19 of');
  expect(data).toEqual(words(mosaic(12).slice(0, 19 * width)));
});

test('seeded damage gives a picture or a failure', async () => {
  const levels = { 50712: ['short', 0, 9, 4000], 50714: ['fraction', 1], 50829: ['long', 1, 2, 39, 48] };
  const files = [
    tiledDng(mosaic(8), { components: 2, predictor: 4, restartRows: 8 }),
    dng(2, [Buffer.alloc(480)], levels),
  ];
  for (const file of files) await survives(file, 200, (data) => opened(data).raster());
});
