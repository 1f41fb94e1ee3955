import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { missingShade, plainDecoder } from '../../../core/decode/plain';
import { channelsOf } from '../../../core/decode/raster';
import { renderDeep } from '../../../core/decode/deep';
import { sampleGrid } from '../../../core/decode/rows';
import { sampleReader } from '../../../core/decode/samples';
import { decodeIn, growingMemory, grownTo, scratchIn } from '../../../core/decode/scratch';
import { bitsOf, samplesInByte } from '../../../core/formats/byte-map';
import { layoutOf, strideUnitOf } from '../../../core/formats/layout';
import { BUS_CODES, BUS_PREFIX } from '../../../core/formats/media-bus';
import { wordBitsOf } from '../../../core/formats/shift';
import { FORMATS, formatOf } from '../../../core/formats/table';
import { BAYER_VIEWS, FIELD_VIEWS } from '../../../core/model/reading';
import { largestDifference, noise } from '../../support/pixels';
import { rasterFrom, rgbaOf } from '../../support/samples';

/** One of each shape that V4L2 lacks. The others differ from these only in depth or byte order. */
const FOREIGN =
  `yuv440p yuv444p yuv420p10le yuv422p12le yuv444p16le yuv420p9be yuva420p yuva444p10be p416be uyyvyy411 ayuv64le
  xv30be xv36le v210 gbrp yuva444p yuva420p10le yuva444p16le yuv444p10le p210le p016le rgba64le gbrap14be rgba64be x2bgr10le bgr4_byte gray9be ya8 ya16be bayer_grbg16be grayf16le yaf32be rgbaf16be
  gbrapf32le rgbf64le gray32be rgba128le grays8 grays16be`.split(/\s+/);

const RAW = [...FORMATS, ...FOREIGN.map(formatOf), ...BUS_CODES.map(({ name }) => formatOf(BUS_PREFIX + name))].filter(
  (format) => format.kind === 'raw',
);

const sometimes = (arbitrary) => fc.oneof(fc.constant(undefined), arbitrary);
const rarely = (arbitrary) => fc.oneof({ arbitrary: fc.constant(undefined), weight: 3 }, { arbitrary, weight: 1 });
const between = (min, max) => fc.noBias(fc.integer({ min, max }));

/** Noise in a random layout. Reading a byte outside the frame throws. */
function rasters(format, choices = {}, cut = fc.constant(undefined)) {
  const shape = {
    width: between(1, 70),
    height: between(1, 37),
    spare: rarely(between(0, 9)),
    pad: sometimes(between(0, 9)),
  };
  return fc.record({ ...shape, seed: fc.nat(), cut, choices: fc.record(choices) }).map((drawn) => {
    const { width, height, spare = 0, pad = 0 } = drawn;
    const tight = { format: format.id, width, height, paddedHeight: height + spare, ...drawn.choices };
    const reading = { ...tight, strides: [layoutOf(format, tight).planes[0].stride + pad * strideUnitOf(format, 0)] };
    const length = Math.floor(layoutOf(format, reading).neededBytes * (drawn.cut ?? 1));
    return rasterFrom(noise(length + 3, drawn.seed).subarray(3), reading);
  });
}

function guarded(raster) {
  const { data } = raster.picture;
  const get = (_, key) => {
    if (key !== 'length' && !(key in data)) throw new Error(`read byte ${key} of ${data.length}`);
    return data[key];
  };
  return { ...raster, picture: { ...raster.picture, data: new Proxy({}, { get }) } };
}

function plainRgba(raster, white = 255) {
  const decode = plainDecoder(guarded(raster));
  const data = [];
  for (let y = 0; y < raster.height; y++) {
    for (let x = 0; x < raster.width; x++) {
      const steps = decode(x, y);
      const shade = (missingShade(x, y) * white) / 255;
      data.push(
        ...(steps
          ? [...steps.rgb, steps.alpha].map((value) => Math.round(white * value))
          : [shade, shade, shade, white]),
      );
    }
  }
  return data;
}

const readingChoices = (format) => ({
  colorspace: sometimes(between(0, 12)),
  xferFunc: rarely(between(0, 7)),
  ycbcrEnc: sometimes(between(0, 8)),
  quantization: sometimes(between(0, 2)),
  hsvEnc: sometimes(fc.constant(128)),
  field: rarely(between(0, 9)),
  fieldView: sometimes(fc.constantFrom(...FIELD_VIEWS)),
  alpha: rarely(fc.constantFrom('straight', 'premultiplied')),
  toSrgb: rarely(fc.constant(true)),
  bayerView: sometimes(fc.constantFrom(...BAYER_VIEWS)),
  blackLevel: format.sampleType === 'float' ? fc.constant(undefined) : rarely(between(0, 14)),
  whiteLevel: rarely(between(1, 4).map((quarters) => Math.max(15, quarters * 2 ** (format.components[0].bits - 2)))),
  develop: rarely(fc.constant(true)),
  shift: wordBitsOf(format) > 8 && !format.sampleType ? rarely(between(0, 6)) : fc.constant(undefined),
});

const check = (numRuns, arbitrary, holds) =>
  fc.assert(fc.property(arbitrary, holds), { seed: 20261, numRuns, endOnFailure: true });

const cuts = rarely(between(0, 100).map((percent) => percent / 100));

const memory = growingMemory(true);
const lent = scratchIn({ memory, from: 2 ** 20 });

/** Gives `work` the same picture inside a shared memory that the kernels run on. */
function inPlace(raster, work) {
  const data = grownTo(memory, 2 ** 20).subarray(67, 67 + raster.picture.data.length);
  data.set(raster.picture.data);
  decodeIn(lent);
  try {
    return work({ ...raster, picture: { ...raster.picture, data } });
  } finally {
    decodeIn(undefined);
  }
}

describe.for(RAW)('$id', (format) => {
  test('SIMD equals the plain decoder, on whole and short frames, and reads only the frame', () => {
    check(12, rasters(format, readingChoices(format), cuts), (raster) => {
      expect(
        largestDifference(rgbaOf(raster).data, plainRgba(raster)),
        JSON.stringify(raster.reading),
      ).toBeLessThanOrEqual(1);
    });
  });

  test('16-bit output is within a count of the plain decoder', () => {
    check(6, rasters(format, readingChoices(format), cuts), (raster) => {
      const expected = plainRgba(raster, 65535);
      expect(largestDifference(renderDeep(raster).data, expected), JSON.stringify(raster.reading)).toBeLessThanOrEqual(
        1,
      );
    });
  });

  test('read where it lies, a frame gives the same picture and stays as it was', () => {
    check(3, rasters(format, readingChoices(format), cuts), (raster) => {
      const [{ data }, after] = inPlace(raster, (placed) => [rgbaOf(placed), placed.picture.data]);
      expect(largestDifference(data, rgbaOf(raster).data)).toBe(0);
      expect(largestDifference(after, raster.picture.data)).toBe(0);
    });
  });

  test('unpacked channels hold the exact samples', () => {
    check(2, rasters(format), (raster) => {
      const read = sampleReader(raster);
      for (const channel of channelsOf(raster)) {
        const { samples, width, left, top, across, down } = sampleGrid(raster, channel);
        const plain = samples.map((_, at) =>
          read(channel.component, left + (at % width) * across, top + Math.floor(at / width) * down),
        );
        expect(samples.findIndex((value, at) => !Object.is(value, plain[at]))).toBe(-1);
      }
    });
  });

  test('from a pixel to its bytes and back finds the pixel', () => {
    check(20, fc.tuple(rasters(format), fc.nat(), fc.nat()), ([raster, column, row]) => {
      const [x, y] = [column % raster.width, row % raster.height];
      for (const component of format.components) {
        for (const { offset } of bitsOf(raster.layout, component, x, y)) {
          const covers = ({ component: found, pixels }) =>
            found === component &&
            x >= pixels.x &&
            x < pixels.x + pixels.width &&
            y >= pixels.y &&
            y < pixels.y + pixels.height;
          expect(samplesInByte(format, raster.layout, raster, offset).some(covers)).toBe(true);
        }
      }
    });
  });
});

test.for(['YUYV', 'P010', 'RGB3'])('%s goes to sRGB from every colourspace as the plain decoder takes it', (format) => {
  for (let colorspace = 1; colorspace <= 12; colorspace++) {
    const raster = rasterFrom(noise(3 * 70 * 40), { format, width: 70, height: 40, colorspace, toSrgb: true });
    expect(largestDifference(rgbaOf(raster).data, plainRgba(raster)), `colourspace ${colorspace}`).toBeLessThanOrEqual(
      1,
    );
  }
});

test.for(['YUYV', 'P010', 'RGB6'])('%s goes to sRGB in 16 bits as the plain decoder takes it', (format) => {
  for (let colorspace = 1; colorspace <= 12; colorspace++) {
    const raster = rasterFrom(noise(6 * 70 * 20), { format, width: 70, height: 20, colorspace, toSrgb: true });
    const expected = plainRgba(raster, 65535);
    expect(largestDifference(renderDeep(raster).data, expected), `colourspace ${colorspace}`).toBeLessThanOrEqual(1);
  }
});

test.for(['bilinear', 'malvar'])('a %s mosaic is developed in 16 bits as the plain decoder does it', (bayerView) => {
  const colorMatrix = [
    [1.7, -0.5, -0.2],
    [-0.3, 1.6, -0.3],
    [0, -0.6, 1.6],
  ];
  const reading = { format: 'RG12', width: 61, height: 21, bayerView, blackLevel: 250, develop: true };
  for (const choices of [{}, { colorMatrix }, { gamma: 2.2 }]) {
    const raster = rasterFrom(noise(2 * 61 * 21), { ...reading, whiteBalance: [2.1, 1.6], ...choices });
    expect(largestDifference(renderDeep(raster).data, plainRgba(raster, 65535))).toBeLessThanOrEqual(1);
  }
});

test.for(['YUYV', 'NV21', 'YU12', 'VUYA'])('later frames of %s go to sRGB exactly as the first does', (format) => {
  const size = { format, width: 641, height: 410 };
  const { bytes } = layoutOf(formatOf(format), size);
  const data = noise(bytes - 999).map((byte, at) => (at % 256 ? 100 + (byte & 63) : byte));
  for (const color of [{ colorspace: 10 }, { colorspace: 3, quantization: 1 }, { colorspace: 10, xferFunc: 7 }]) {
    const raster = rasterFrom(data, { ...size, ...color, toSrgb: true });
    const first = rgbaOf(raster).data;
    for (let again = 0; again < 2; again++) expect(largestDifference(rgbaOf(raster).data, first)).toBe(0);
  }
});

test('a stream with too many chromas for a table still goes to sRGB as its first frame does', () => {
  const raster = rasterFrom(noise(2 * 640 * 410), {
    format: 'YUYV',
    width: 640,
    height: 410,
    colorspace: 9,
    toSrgb: true,
  });
  const first = rgbaOf(raster).data;
  for (let again = 0; again < 2; again++) expect(largestDifference(rgbaOf(raster).data, first)).toBe(0);
});

test('16-bit output rounds to the 8-bit output', () => {
  check(
    100,
    fc.constantFrom(...RAW).chain((format) => rasters(format, readingChoices(format))),
    (raster) => {
      // PQ light runs to 100 times white, and a change of primaries then leaves single precision a few steps out.
      fc.pre(!(raster.reading.toSrgb && raster.reading.xferFunc === 7));
      const narrowed = renderDeep(raster).data.map((value) => Math.round(value / 257));
      expect(largestDifference(narrowed, rgbaOf(raster).data), JSON.stringify(raster.reading)).toBeLessThanOrEqual(1);
    },
  );
});

test('a region is a cut of the whole picture, and a shrunken view keeps flat colour', () => {
  const raster = rasterFrom(noise(64 * 48 * 2), { format: 'YUYV', width: 64, height: 48 });
  const whole = rgbaOf(raster);
  const part = rgbaOf(raster, { region: { x: 5, y: 7, width: 11, height: 3 } });
  expect(part.data.subarray(44, 88)).toEqual(whole.data.subarray(4 * (8 * 64 + 5), 4 * (8 * 64 + 16)));
  const flat = rasterFrom(new Uint8Array(64 * 48).fill(77), { format: 'GREY', width: 64, height: 48 });
  const small = rgbaOf(flat, { within: { width: 13, height: 9 } });
  expect([small.width, small.height, new Set(small.data)]).toEqual([13, 9, new Set([77, 255])]);
});
