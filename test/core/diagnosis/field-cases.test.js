/** Faults from public bug reports that need only a frame. Expected values are those that each case states. */
import { expect, test } from 'vitest';
import { amend } from '../../../core/model/amend';
import { soundClaim } from '../../../core/diagnosis/claim';
import { frameFindings } from '../../../core/diagnosis/frame-findings';
import { statisticsOf, storedHistograms } from '../../../core/analysis/histogram';
import { probe } from '../../../core/analysis/probe';
import { contentFindings } from '../../../core/diagnosis/diagnose';
import { samplesInByte } from '../../../core/formats/byte-map';
import { bareFrame } from '../../../core/model/frame';
import { largestDifference, pixelAt, psnr } from '../../support/pixels';
import { decoded, rasterFrom, realSample, rgbaOf } from '../../support/samples';
import { bytes, drawn, filled, words } from '../../support/scenes';

const findings = (data, reading) => frameFindings(bareFrame(data), reading);
const expectNear = (seen, expected) =>
  expect(largestDifference(seen.flat(), expected.flat()), JSON.stringify(seen)).toBeLessThanOrEqual(2);
const statistics = (data, reading) => statisticsOf(storedHistograms(rasterFrom(data, reading))[0]);
const deep = (count, valueAt) => words(Array.from({ length: count }, (_, at) => valueAt(at)));

test.for([
  [512, 384],
  [720, 576],
])('F01: a tight YUYV frame of %ix%i has no padding and no warning', ([width, height]) => {
  const { claim, findings: said } = soundClaim({ format: 'YUYV', width, height, strides: [2 * width] }, [
    2 * width * height,
  ]);
  const data = new Uint8Array(2 * width * height);
  expect([said, findings(data, claim), rasterFrom(data, claim).layout.planes[0].rowBytes]).toEqual([[], [], 2 * width]);
});

test('F02: a wrong stride is used first, and the one that fits is offered', () => {
  const claim = { format: 'RGB3', width: 624, height: 480, strides: [1872] };
  const data = filled(921600, (at) => (at % 1920 >= 300 && at % 1920 < 303 ? 255 : 0));
  const [{ message, mend }] = findings(data, claim);
  expect(message).toMatch(/23,040 bytes larger.*stride of 1920 fits exactly/);
  expect([claim, amend(claim, mend)].map((reading) => pixelAt(decoded(data, reading), 100, 479)[0])).toEqual([0, 255]);
});

test('F03: padding stays out of the histogram and is marked as padding', () => {
  const reading = { format: 'Z16 ', width: 848, height: 480, strides: [1728] };
  const data = deep(864 * 480, (at) => (at % 864 < 848 ? 500 + (at % 3501) : 0xffff));
  const { format, layout } = rasterFrom(data, reading);
  expect(statistics(data, reading)).toMatchObject({ min: 500, max: 4000 });
  expect(
    filled(1728, (at) => samplesInByte(format, layout, reading, 1728 + at).length).filter((count) => count === 0)
      .length,
  ).toBe(32);
});

test('F04: a height padded to 1088 is offered, and gives a clean picture', () => {
  const tight = { format: 'NV12', width: 1920, height: 1080 };
  const data = filled(3133440, (at) => (at < 2073600 ? 126 : at >= 2088960 && at < 3125760 ? 128 : 0));
  expect(findings(data, tight)[0]).toMatchObject({
    message: expect.stringMatching(/23,040 bytes larger.*1088/),
    mend: { paddedHeight: 1088 },
  });
  for (const mend of [{ paddedHeight: 1088 }, { offsets: [0, 2088960] }])
    expect(pixelAt(decoded(data, { ...tight, ...mend }), 5, 0)).toEqual([128, 128, 128]);
});

test('F06: a stride of zero is the smallest valid one, with a note, except for MJPG', () => {
  const claimOf = (format, strides) => soundClaim({ format, width: 640, height: 480, strides });
  expect(claimOf('NM12', [640, 0])).toMatchObject({
    claim: { strides: [640, 640] },
    findings: [{ code: 'zero-stride' }],
  });
  expect(claimOf('YUYV', [0])).toMatchObject({ claim: { strides: [1280] }, findings: [{ code: 'zero-stride' }] });
  expect(claimOf('MJPG', [0]).findings).toEqual([]);
  expect(claimOf('YUYV', [640]).findings).toMatchObject([{ code: 'impossible-stride' }]);
});

test('F09: bytes up to a whole page are trailing data, and move no plane', () => {
  const [data, reading] = [new Uint8Array(3112960), { format: 'YV12', width: 1920, height: 1080 }];
  expect(probe(rasterFrom(data, reading), 0, 0).samples.map(({ offset }) => offset)).toEqual([0, 2592000, 2073600]);
  expect(findings(data, reading)).toMatchObject([
    { severity: 'note', code: 'trailing-data', message: expect.stringContaining('2,560') },
  ]);
});

test('F10: rows that are not picture can be read as something else', () => {
  const data = deep(256 * 386, (at) => (at >= 256 * 194 ? 18000 + (at % 2001) : 0x8040));
  const claim = { format: 'YUYV', width: 256, height: 386, strides: [512] };
  expect(decoded(data, claim).height).toBe(386);
  expect(statistics(data, amend(claim, { format: 'Y16 ', height: 192, offsets: [99328] }))).toMatchObject({
    min: 18000,
    max: 20000,
  });
});

test('F15: the Bayer order decides between red and blue', () => {
  const data = deep(64 * 48, (at) => (at & 1 && (at >> 6) & 1 ? 4095 : 0));
  const shown = (changes) => pixelAt(decoded(data, { format: 'BG12', width: 64, height: 48, ...changes }), 20, 20);
  expect([shown({}), shown({ bayerOrder: 'RGGB' }), shown({ format: 'RG12' })]).toEqual([
    [255, 0, 0],
    [0, 0, 255],
    [0, 0, 255],
  ]);
});

test('F16: samples at the top of the word get a warning and a shift of 6', () => {
  const reading = { format: 'RG10', width: 64, height: 48 };
  const [xavier, nano] = [
    [0x1004, 0x8020, 0xffff],
    [0x40, 0x200, 0x3ff],
  ].map((values) => deep(3072, (at) => values[at >> 10]));
  const faults = (data) =>
    contentFindings(rasterFrom(data, reading), false).filter(({ severity }) => severity !== 'note');
  const values = (data, changes) =>
    [0, 16, 32].map((y) => probe(rasterFrom(data, { ...reading, ...changes }), 0, y).samples[0].value);
  expect([faults(xavier), faults(nano)]).toMatchObject([[{ code: 'shifted-samples', mend: { shift: 6 } }], []]);
  expect([values(xavier, { shift: 6 }), values(nano)]).toEqual([
    [64, 512, 1023],
    [64, 512, 1023],
  ]);
});

test('F17: packed and unpacked samples give the same histograms', () => {
  const size = { width: 1296, height: 972 };
  const valueAt = (at) => (at * 7) % 1024;
  const packed = filled(1586304, (at) => {
    const [column, first] = [at % 1632, Math.floor(at / 1632) * 1296 + 4 * Math.floor((at % 1632) / 5)];
    return column >= 1620
      ? 255
      : column % 5 < 4
        ? valueAt(first + (column % 5)) >> 2
        : [0, 1, 2, 3].reduce((low, index) => low | ((valueAt(first + index) & 3) << (2 * index)), 0);
  });
  expect(storedHistograms(rasterFrom(packed, { format: 'pGAA', ...size, strides: [1632] }))).toEqual(
    storedHistograms(rasterFrom(deep(1296 * 972, valueAt), { format: 'GB10', ...size })),
  );
  expect(rasterFrom(packed, { format: 'pGAA', width: 640, height: 480 }).layout.planes[0].stride).toBe(800);
});

test('F18: the black level comes off before any gain', () => {
  const data = deep(4096, (at) => [64, 544, 1023, 10][at >> 10]);
  const reading = { format: 'RG10', width: 64, height: 64, blackLevel: 64 };
  const bands = (changes) => [8, 24, 40, 56].map((y) => pixelAt(decoded(data, { ...reading, ...changes }), 9, y));
  expect(bands({}).map(([red]) => red)).toEqual([0, 128, 255, 0]);
  expect(bands({ develop: true, whiteBalance: [2, 1.5] })[0]).toEqual([0, 0, 0]);
  expect(probe(rasterFrom(data, reading), 9, 8).samples[0].value).toBe(64);
});

test('F19: the colourspace picks BT.709, and BT.601 beside it differs', () => {
  const data = bytes('3F 3F AD AD 3F 3F AD AD 66 F0 2A 1A');
  const patches = (changes) =>
    [0, 2].map((x) => pixelAt(decoded(data, { format: 'NV12', width: 4, height: 2, colorspace: 3, ...changes }), x, 0));
  expectNear(patches({}), [
    [255, 1, 0],
    [0, 255, 1],
  ]);
  expectNear(patches({ ycbcrEnc: 1 }), [
    [233, 0, 2],
    [20, 255, 9],
  ]);
});

test('F21: YUYV read as UYVY is green and pink, and is found out', () => {
  const data = filled(6144, (at) => (at & 1 ? 0x80 : at % 128 < 64 ? 0x32 : 0xc8));
  const halves = (format) => [8, 56].map((x) => pixelAt(decoded(data, { format, width: 64, height: 48 }), x, 9));
  expectNear(halves('YUYV'), [
    [40, 40, 40],
    [214, 214, 214],
  ]);
  expectNear(halves('UYVY'), [
    [6, 224, 0],
    [245, 44, 255],
  ]);
  const size = { width: 320, height: 240 };
  expect(
    contentFindings(rasterFrom(drawn({ format: 'YUYV', ...size }), { format: 'UYVY', ...size }), false),
  ).toMatchObject([{ mend: { format: 'YUYV' } }]);
});

test('real frames of one scene in different formats agree', (context) => {
  const image = (name, changes) => {
    const { data, reading } = realSample(name, context);
    return rgbaOf(rasterFrom(data, { ...reading, ...changes }));
  };
  for (const name of ['mm21', 'yu12'])
    expect(largestDifference(image(`puppets-480x288.${name}`).data, image('puppets-480x288.nv12').data)).toBe(0);
  for (const name of ['nv21', 'rgbp', '422p'])
    expect(psnr(image(`balls-1000x750.${name}`), image('balls-1000x750.uyvy'))).toBeGreaterThan(30);
  expect(psnr(image('rose-768x512.rg14'), image('rose-768x512.gb14'))).toBeGreaterThan(28);
});

test.for(['indoor-2592x1536.grbg', 'outdoor-2592x1536.grbg', 'chart-1920x1080.rg10'])(
  "%s has its greens where its format says, and a sensor's green cast",
  (name, context) => {
    const { data, reading } = realSample(name, context);
    const [red, besideRed, besideBlue, blue] = storedHistograms(rasterFrom(data, reading)).map(
      (histogram) => statisticsOf(histogram).mean,
    );
    expect(Math.abs(besideRed / besideBlue - 1)).toBeLessThan(0.02);
    expect(besideRed).toBeGreaterThan(1.05 * Math.max(red, blue));
    expect(contentFindings(rasterFrom(data, reading), false).filter(({ severity }) => severity === 'error')).toEqual(
      [],
    );
  },
);
