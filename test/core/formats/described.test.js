import fc from 'fast-check';
import { expect, test } from 'vitest';
import { channelsOf } from '../../../core/decode/raster';
import { sampleGrid } from '../../../core/decode/rows';
import { sampleReader } from '../../../core/decode/samples';
import { shellWord } from '../../../core/export/tool-commands';
import { describedFormat } from '../../../core/formats/described/build';
import { ORDERS_BY_KIND, planeKindOf, revised } from '../../../core/formats/described/choices';
import {
  descriptionText,
  PACKINGS,
  parseDescription,
  SUBSAMPLING_NAMES,
} from '../../../core/formats/described/description';
import { signatureOf } from '../../../core/formats/described/recognise';
import { layoutOf } from '../../../core/formats/layout';
import { parseFormat } from '../../../core/formats/names';
import { formatOf } from '../../../core/formats/table';
import { Failure } from '../../../core/model/failure';
import { flagsOf, READING_FLAGS } from '../../../core/model/reading-flags';
import { readingSchema } from '../../../core/model/reading-schema';
import { splitChanges } from '../../../main/sources/open';
import { largestDifference, noise } from '../../support/pixels';
import { rasterFrom, rgbaOf } from '../../support/samples';

const layoutFlag = READING_FLAGS.find(({ name }) => name === 'layout');

// These rows are checked against vivid, ffmpeg and GStreamer, so the descriptions are too.
// prettier-ignore
test.for(Object.entries({
  UYVY: 'UYVY', 'y+vu,4:2:0': 'NV21', 'Y+Cb+Cr, 422': '422P', 'Y+UV,420,10bit,high': 'P010', 'Y+UV,420,10,lsb-first': 'NV15',
  BGRX: 'XR24', 'R5G6B5,be': 'RGBR', 'grey,10-bit,msb-first': 'Y10B', 'GRBG,12bits,csi2': 'pgCC', 'RGGB,12bit,gige': 'BayerRG12Packed',
  'RGGB,10bit,filled64': 'CR10', 'Y+UV,420,tile32x32': 'ST12', 'G+B+R+A,12bit,big-endian': 'gbrap12be', 'RGB,float': 'rgbf32le',
  'UYVY,10bit,filled32,align128': 'v210', 'X2V10Y10U10.X2Y10U10Y10.X2U10Y10V10.X2Y10V10Y10,align128': 'v210', 'RGB,12bit,high': 'RGB,12bit,high',
}))('the layout %s is %s', ([text, id]) => expect(layoutFlag.parse(text).format).toBe(id));

test.for([
  ['Y,12bit,msb-first', 'abc123', { Y: [0xabc, 0x123] }],
  ['Y,12bit,high32,be', 'abcfffff123fffff', { Y: [0xabc, 0x123] }],
  ['Y,8bit,low16', '12ff34ff', { Y: [0x12, 0x34] }],
  ['Y,24bit,lsb-first', '563412efcdab', { Y: [0x123456, 0xabcdef] }],
  ['Y,10bit,filled32,be', 'c0300801', { Y: [1, 2, 3] }],
  ['UYVY,10bit,mipi', '01020304e4', { U: [4], Y: [9, 19], V: [14] }],
  ['V+U+Y,422,8bit', '01020304', { V: [1], U: [2], Y: [3, 4] }],
  ['G6R5B5,be', '0443', { G: [1], R: [2], B: [3] }],
])('%s reads %s as its words say', ([format, hex, expected]) => {
  const width = (expected.Y ?? expected.G).length;
  const raster = rasterFrom(Buffer.from(hex, 'hex'), { format, width, height: 1 });
  const read = sampleReader(raster);
  const rowOf = (component) => expected[component.name].map((_, index) => read(component, index * component.across, 0));
  expect(Object.fromEntries(raster.colors.map((component) => [component.name, rowOf(component)]))).toEqual(expected);
});

test('a layout has one id, which survives flags, a shell and a recording', () => {
  const { format } = layoutFlag.parse('y + vu, BE, high, 10, 4:2:0');
  expect(flagsOf({ format }).map(shellWord)).toEqual(['--layout', 'Y+VU,420,10bit,high,be']);
  expect(parseFormat(format).id).toBe(format);
  expect(formatOf(readingSchema.parse({ format, width: 2, height: 2 }).format).kind).toBe('raw');
  expect(formatOf('A,B ').decoder).toBe('none');
});

test.for([
  ['Y+UV', /how the chroma is subsampled; add one of 444, 422, 420/],
  ['YUYV,420', /does not hold 420 chroma/],
  ['RGB,420', /no chroma for 420/],
  ['RG', /R, G cannot make a picture/],
  ['Y+YUV', /Y is in two planes/],
  ['YYYUV', /do not make whole pixels/],
  ['R5G5B5', /has 15 bits; make it whole bytes/],
  ['R5G6B5,10bit', /Fields give their own depth/],
  ['Y,9bit,mipi', /holds 10, 12 or 14 bits, not 9/],
  ['Y,10bit,packed', /write mipi, gige, lsb-first or msb-first/],
  ['Y,10bit,mipi,be', /no byte order/],
  ['Y,10bit,12bit', /both 10bit and 12bit/],
  ['Y,12bit,float', /fills a word of its own/],
  ['Y,0bit', /cannot have 0 bits/],
  ['Y,wide', /"wide" means nothing in a layout/],
  ['NV12', /does not list the planes/],
])('%s is refused with the reason', ([text, message]) => expect(() => layoutFlag.parse(text)).toThrow(message));

test('a camera is not asked for a layout, which only says how to read it', () => {
  const split = splitChanges({ changes: { ...layoutFlag.parse('UYVY'), width: 640 } });
  expect([split.mode, split.changes.format]).toEqual([{ width: 640 }, 'UYVY']);
});

test.for(['Y+UV,422,10bit,high,be', 'RGB,32bit,float', 'R5G6B5,be', 'RGGB,12bit,mipi'])(
  "each of the form's orders makes a format when it follows %s",
  (text) => {
    for (const [kind, orders] of Object.entries(ORDERS_BY_KIND)) {
      for (const order of orders) {
        const description = revised(parseDescription(text), { planes: order.split('+') });
        expect(planeKindOf(description), order).toBe(kind);
        expect(formatOf(descriptionText(description)).kind, order).toBe('raw');
      }
    }
  },
);

const PLANES = 'Y YA XY RGGB RGB XBGR G+B+R RGB+A UYVY YUYV YYUYYV YUV Y+VU U+V+Y YU+V Y+UV+A B5G6R5 Y10Y10Y10X2'.split(
  ' ',
);
const maybe = (...choices) => fc.constantFrom('', ...choices);
const TEXTS = fc
  .tuple(
    fc.constantFrom(...PLANES),
    fc.constantFrom(...SUBSAMPLING_NAMES),
    maybe('1', '4', '7', '9', '10', '10', '12', '12', '14', '16'),
    maybe(...Object.keys(PACKINGS)),
    maybe('', 'be'),
    maybe('', '', 'tile8x4', 'align16'),
  )
  .map(([planes, subsampling, ...options]) => [planes, /\+[UV]/.test(planes) ? subsampling : '', ...options].join());

function formatOrNone(text) {
  try {
    return describedFormat(parseDescription(text));
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

test('any description is refused, or decodes alike by SIMD and by the plain reader, within its frame', () => {
  let made = 0;
  const holds = (text, width, height) => {
    const format = formatOrNone(text);
    if (!format) return;
    made++;
    const reading = { format: format.id, width, height };
    const raster = rasterFrom(noise(layoutOf(format, reading).neededBytes), reading);
    expect(signatureOf(raster.format), text).toBe(signatureOf(format));
    expect(rgbaOf(raster).data.length).toBe(4 * width * height);
    const read = sampleReader(raster);
    for (const channel of channelsOf(raster)) {
      const { samples, width: columns, left, top, across, down } = sampleGrid(raster, channel);
      const plain = samples.map((_, at) =>
        read(channel.component, left + (at % columns) * across, top + Math.floor(at / columns) * down),
      );
      expect(largestDifference(samples, plain), `${text} ${width}x${height}`).toBe(0);
    }
  };
  const size = (max) => fc.noBias(fc.integer({ min: 2, max }));
  fc.assert(fc.property(fc.noBias(TEXTS), size(37), size(5), holds), { seed: 14, numRuns: 300, endOnFailure: true });
  expect(made).toBeGreaterThan(100);
});
