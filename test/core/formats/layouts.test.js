/** Expected values: bytes written out from the tables of the kernel's and MIPI's descriptions. */
import { expect, test } from 'vitest';
import { channelOf, rasterOf } from '../../../core/decode/raster';
import { renderDeep } from '../../../core/decode/deep';
import { sampleGrid } from '../../../core/decode/rows';
import { decoderOf, storageOf } from '../../../core/formats/format';
import { BUS_CODES, BUS_PREFIX } from '../../../core/formats/media-bus';
import { parseFormat } from '../../../core/formats/names';
import { FORMATS, formatOf } from '../../../core/formats/table';
import { bareFrame } from '../../../core/model/frame';
import { PatternCanvas } from '../../../core/patterns/canvas';
import { PATTERNS } from '../../../core/patterns/patterns';
import { barColors, barsIn, largestDifference, pixelAt } from '../../support/pixels';
import { decoded, pictureOf, rasterFrom, rgbaOf } from '../../support/samples';
import { bytes, filled, words } from '../../support/scenes';

function samplesOf(data, reading) {
  const raster = rasterOf(pictureOf(bareFrame(data), reading).picture);
  return Object.fromEntries(
    raster.format.components.map((component) => [
      component.name,
      [...sampleGrid(raster, channelOf(raster, component)).samples],
    ]),
  );
}

const zeros = (count) => ' 00'.repeat(count);
const bus = (name) => BUS_PREFIX + name;

// prettier-ignore
test.for([
  ['Y41P', 8, '0A 01 14 02 0B 03 15 04 05 06 07 08', { Y: [1, 2, 3, 4, 5, 6, 7, 8], U: [10, 11], V: [20, 21] }],
  ['YUV3', 1, '01 02 03', { Y: [1], U: [2], V: [3] }],
  ['Y212', 2, '10 00 20 80 F0 FF 40 00', { Y: [1, 4095], U: [0x802], V: [4] }],
  ['Y312', 1, '10 00 20 00 30 12', { Y: [1], U: [2], V: [0x123] }],
  ['NV20', 4, '01 08 30 C0 FF 05 18 70 00 02', { Y: [1, 2, 3, 1023], U: [5, 7], V: [6, 8] }],
  ['RA30', 1, '0D 20 40 00', { R: [1], G: [2], B: [3], A: [1] }],
  ['B412', 1, '10 00 20 00 30 00 F0 FF', { R: [3], G: [2], B: [1], A: [4095] }],
  ['Y10B', 4, '00 40 20 0F FF', { Y: [1, 2, 3, 1023] }],
  ['Y10P', 4, '00 01 02 FF E4', { Y: [0, 5, 10, 1023] }],
  ['Y12P', 2, 'AB 12 3C', { Y: [0xabc, 0x123] }],
  ['pREE', 4, '01 02 03 FF 81 30 FC', { S: [65, 130, 195, 16383] }],
  ['ip3y', 4, `01 08 30 C0 FF${zeros(27)}`, { Y: [1, 2, 3, 1023] }],
  ['CR12', 5, '01 20 00 03 40 00 FF 0F', { S: [1, 2, 3, 4, 4095] }],
  ['CR20', 3, '45 23 F1 FF FF 07 00 00', { S: [0x12345, 0xfffff, 7] }],
  ['Y8I ', 1, '01 02', { Left: [1], Right: [2] }],
  ['Y12I', 1, 'BC 3A 12', { Left: [0xabc], Right: [0x123] }],
  ['INZI', 1, 'FF 03 34 12', { Ir: [1023], Depth: [0x1234] }],
  ['CNF4', 2, 'A3', { Y: [3, 10] }],
  ['bBA8', 8, '40 80 05 25 41 71 90 FF', { S: [258, 514, 263, 509, 297, 440, 132, 1019] }],
  ['PC1M', 8, '91 01 02 81 03 00 00 00', { Y: [8448, 2048, 8448, 2048, 8448, 2048, 8448, 2048] }],
  [bus('RGB565_2X8_BE'), 1, 'F8 1E', { R: [31], G: [0], B: [30] }],
  [bus('RGB444_2X8_PADHI_LE'), 1, '23 01', { R: [1], G: [2], B: [3] }],
  [bus('RGB888_2X12_BE'), 1, '23 01 56 04', { R: [0x12], G: [0x34], B: [0x56] }],
  [bus('SBGGR10_2X8_PADLO_BE'), 1, 'AB C0', { S: [0x2af] }],
  [bus('SBGGR10_2X8_PADHI_BE'), 1, '02 AF', { S: [0x2af] }],
  [bus('UYVY8_1_5X8'), 4, '0A 01 02 14 03 04', { Y: [1, 2, 3, 4], U: [10], V: [20] }],
  [bus('UYVY8_1X16'), 2, '01 0A 02 14', { Y: [1, 2], U: [10], V: [20] }],
  [bus('YDYUYDYV8_1X16'), 4, 'EE 01 0A 02 EE 03 14 04', { Y: [1, 2, 3, 4], U: [10], V: [20] }],
  [bus('YUYV10_1X20'), 2, '0A 04 00 00 14 08 00 00', { Y: [1, 2], U: [10], V: [20] }],
  [bus('YUV10_1X30'), 1, '03 08 10 00', { Y: [1], U: [2], V: [3] }],
  [bus('VYUY12_2X12'), 2, '14 00 01 08 0A 00 02 00', { Y: [0x801, 2], U: [10], V: [20] }],
])('%s', ([format, width, text, expected]) => {
  expect(samplesOf(bytes(text), { format, width, height: 1 })).toEqual(expected);
});

test("NV12MT's tiles follow the Z order of the kernel's figure", () => {
  const { Y } = samplesOf(
    filled(256 * 96 + 256 * 64, (at) => at >> 11),
    { format: 'TM12', width: 256, height: 96 },
  );
  const tiles = [0, 1, 2].map((row) => [0, 1, 2, 3].map((column) => Y[32 * row * 256 + 64 * column]));
  expect(tiles).toEqual([
    [0, 1, 6, 7],
    [2, 3, 4, 5],
    [8, 9, 10, 11],
  ]);
});

test.for([
  ['VT12', 4, 4],
  ['VM12', 16, 16],
  ['NA12', 8, 128],
])('%s has tiles of %i by %i', ([format, wide, high]) => {
  const { Y } = samplesOf(
    filled(4 * wide * high, (at) => Math.floor(at / wide) % 251),
    { format, width: 2 * wide, height: high },
  );
  expect([Y[wide - 1], Y[wide], Y[2 * wide]]).toEqual([0, high, 1]);
});

test('M420 has two lines of luma, then one of chroma', () => {
  expect(samplesOf(bytes('01 02 03 04 0A 14 05 06 07 08 0B 15'), { format: 'M420', width: 2, height: 4 })).toEqual({
    Y: [1, 2, 3, 4, 5, 6, 7, 8],
    U: [10, 11],
    V: [20, 21],
  });
});

// prettier-ignore
test.for([
  [5, undefined, [0, 2, 1, 3]], [6, undefined, [2, 0, 3, 1]], [4, undefined, [0, 1, 2, 3]], [4, 'top', [0, 2]], [5, 'bottom', [2, 3]],
  [8, 'bob', [0, 0, 2, 2]], [9, 'bob', [1, 1, 3, 3]], [2, 'bob', [0, 0, 1, 1, 2, 2, 3, 3]],
])('field %i viewed as %s shows the rows %j', ([field, fieldView, rows]) => {
  const image = decoded(bytes('00 01 02 03'), { format: 'GREY', width: 1, height: 4, field, fieldView });
  expect([...image.data.filter((_, at) => at % 4 === 0)]).toEqual(rows);
});

test('alpha is ignored unless asked for, and premultiplied colour is divided by it', () => {
  const shown = (alpha) => [...decoded(bytes('44 20 10 80'), { format: 'AB24', width: 1, height: 1, alpha }).data];
  expect([shown(), shown('straight'), shown('premultiplied')].flat()).toEqual([
    68, 32, 16, 255, 68, 32, 16, 128, 135, 64, 32, 128,
  ]);
});

test('BT878 has its white at 253', () => {
  expect(
    barsIn(
      decoded(
        filled(16, (at) => [253, 128, 235, 128][at % 4]),
        { format: 'YUYV', width: 8, height: 1, colorspace: 4 },
      ),
    ).slice(0, 2),
  ).toEqual([
    [255, 255, 255],
    [236, 236, 236],
  ]);
});

test('16-bit output keeps every bit of a deep sample', () => {
  const { data } = renderDeep(rasterFrom(words([1, 40001]), { format: 'Y16 ', width: 2, height: 1 }));
  expect([data[0], data[4]]).toEqual([1, 40001]);
});

test.for([
  [{ strides: [100] }, /takes 128 bytes, more than the stride of 100/],
  [{ paddedHeight: 4 }, /padded height of 4 is less than the picture's 8 rows/],
  [{ width: 40000 }, /past the limit of 32,768/],
  [{ shift: 9 }, /shift of 9 leaves nothing/],
])('the reading %j is refused with the numbers that clash', ([changes, message]) => {
  expect(() => rasterFrom(new Uint8Array(0), { format: 'YUYV', width: 64, height: 8, ...changes })).toThrow(message);
});

test('250 fourccs are known, and at least 220 decode', () => {
  expect(new Set(FORMATS.map(({ id }) => id)).size).toBe(250);
  expect(FORMATS.filter((format) => decoderOf(format) !== 'none').length).toBeGreaterThanOrEqual(220);
});

test('each bus code of a picture lands in formats that exist', () => {
  for (const { name, bits, landsIn } of BUS_CODES.filter((code) => code.bits)) {
    expect(decoderOf(formatOf(bus(name))), bits).toBe('builtin');
    expect(landsIn.map(parseFormat).length).toBeGreaterThan(0);
  }
});

// prettier-ignore
test.for(Object.entries({
  yuyv: 'YUYV', 'Y16-BE': 'Y16 -BE', Y10: 'Y10 ', V4L2_PIX_FMT_NV12M: 'NM12', yuv420p: 'YU12', I420: 'YU12', YUY2: 'YUYV', pgAA: 'pgAA', pGAA: 'pGAA',
  V4L2_MBUS_FMT_YUYV8_2X8: bus('YUYV8_2X8'),
}))('"%s" names %s', ([name, id]) => expect(parseFormat(name).id).toBe(id));

test.for(FORMATS.filter(storageOf))('the virtual camera draws its bars in $id', (format) => {
  const reading = { format: format.id, width: 208, height: 192 };
  const canvas = new PatternCanvas(reading, PATTERNS[0].bands);
  canvas.draw(0);
  const first = canvas.data.slice();
  canvas.draw(30);
  const raster = rasterOf(pictureOf(bareFrame(canvas.data), reading).picture);
  const image = rgbaOf(raster);
  const isGrey = raster.format.model === 'grey' || format.id === 'PAL8';
  if (format.id === 'UV8 ') return expect(pixelAt(image, 140, 8)[0]).toBeGreaterThan(240);
  const [seen, expected] = [barsIn(image, 8), barColors()].map((bars) => (isGrey ? [bars[0], bars[7]] : bars).flat());
  expect(largestDifference(seen, expected)).toBeLessThanOrEqual(
    Math.min(...raster.colors.map(({ bits }) => bits)) < 8 || format.kind === 'coded' ? 32 : 2,
  );
  expect(largestDifference(first, canvas.data)).toBeGreaterThan(0);
});
