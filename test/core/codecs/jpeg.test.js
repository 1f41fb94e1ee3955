/** Expected values: libjpeg-turbo's and ffmpeg's decoding, and the damage that each test plants. */
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { storedHistograms } from '../../../core/analysis/histogram';
import { frameFindings } from '../../../core/diagnosis/frame/checks';
import { FRAMINGS } from '../../../core/codecs/framing';
import { decodeJpeg } from '../../../core/codecs/jpeg/decode';
import { jpegDamage, quickJpegDamage } from '../../../core/codecs/jpeg/integrity';
import { jpegFile, segmentsOf } from '../../../core/codecs/jpeg/segments';
import { structureOf } from '../../../core/codecs/structure';
import { rasterOf } from '../../../core/decode/raster';
import { bareFrame } from '../../../core/model/frame';
import { largestDifference, noise, parsePpm, pixelAt, psnr } from '../../support/pixels';
import { cjpeg, ffmpeg } from '../../support/programs';
import { pictureOf, realSample, rgbaOf } from '../../support/samples';
import { bytes, filled } from '../../support/scenes';

function read(data, reading = {}) {
  const { picture, findings } = pictureOf(bareFrame(data), { format: 'MJPG', width: 0, height: 0, ...reading });
  return { picture, image: rgbaOf(rasterOf(picture)), findings, codes: findings.map(({ code }) => code) };
}

const djpeg = (jpeg) =>
  parsePpm(execFileSync('djpeg', ['-nosmooth', '-dct', 'float', '-rgb', '-pnm'], { input: jpeg, maxBuffer: 2 ** 26 }));
const without = (jpeg, marker) =>
  Buffer.concat(
    [...segmentsOf(jpeg)]
      .filter((each) => each.marker !== marker)
      .map(({ offset, dataEnd }) => jpeg.subarray(offset, dataEnd)),
  );

// prettier-ignore
test.for([
  ['-sample 2x1', '422P'], ['-sample 2x2', 'YU12'], ['-sample 1x1', 'yuv444p'], ['-sample 4x1', '411P'], ['-sample 1x2', 'yuv440p'], ['-grayscale', 'GREY'],
  ['-sample 2x1 -restart 3B', '422P'], ['-optimize -quality 100', 'YU12'], ['-quality 3', 'YU12'], ['-progressive', 'YU12'],
  ['-progressive -sample 2x1 -restart 1', '422P'], ['-progressive -grayscale', 'GREY'], ['-rgb', 'RGB3'], ['-sample 2x2,2x1,1x1', 'YUV3'],
])('cjpeg %s agrees with djpeg, as %s planes', ([options, format]) => {
  const jpeg = cjpeg('203x117', options);
  const { picture, image, codes } = read(jpeg);
  expect([picture.reading.format, codes]).toEqual([format, []]);
  expect(largestDifference(image.data, djpeg(jpeg).data)).toBeLessThanOrEqual(3);
});

test.for(['-quality 100', '-quality 98 -optimize', '-quality 60 -optimize', '-quality 12 -restart 5B'])(
  'noise, whose blocks have long codes and run to their last coefficient, agrees with djpeg at %s',
  (options) => {
    const input = Buffer.concat([Buffer.from('P5 208 120 255\n'), noise(208 * 120)]);
    const jpeg = execFileSync('cjpeg', ['-baseline', ...options.split(' ')], { input });
    const { image, codes } = read(jpeg);
    expect([codes, jpegDamage(jpeg)]).toEqual([[], undefined]);
    expect(largestDifference(image.data, djpeg(jpeg).data)).toBeLessThanOrEqual(1);
  },
);

test('the end of a scan is found at any offset, past stuffing, restart markers and fill bytes', () => {
  const header = bytes('FF D8 FF DA 00 08 01 01 00 00 3F 00');
  for (let before = 0; before < 20; before++) {
    for (const after of [0, 30]) {
      const scan = Buffer.concat([header, bytes('FF 00 FE D9 FF D3 7F D9'), Buffer.alloc(before, 0xfe), bytes('FF')]);
      const [, { dataEnd }] = segmentsOf(Buffer.concat([scan, bytes('FF D9'), Buffer.alloc(after)]));
      expect(dataEnd).toBe(scan.length);
    }
  }
});

test('a frame with no Huffman tables decodes, and exports as a whole JPEG', () => {
  const jpeg = cjpeg('64x64', '-sample 2x1 -quality 100');
  const bare = without(jpeg, 0xc4);
  expect(read(bare)).toMatchObject({ image: read(jpeg).image, codes: ['jpeg-standard-tables'] });
  expect(djpeg(jpegFile(Buffer.concat([bare, Buffer.alloc(99)])))).toEqual(djpeg(jpeg));
});

test('a cut frame shows what it has and says where it broke; one without its end marker is whole', () => {
  const jpeg = cjpeg('1280x720', '-sample 2x1');
  const [whole, cut] = [read(jpeg), read(jpeg.subarray(0, jpeg.length >> 1))];
  const [{ y }] = cut.picture.missing;
  expect(cut.findings).toMatchObject([
    { code: 'jpeg-truncated', message: expect.stringMatching(/at byte [\d,]+, in block \(MCU\) [\d,]+/) },
  ]);
  expect(y).toBeGreaterThan(200);
  expect(largestDifference(cut.image.data.subarray(0, 5120 * y), whole.image.data.subarray(0, 5120 * y))).toBe(0);
  expect([0x30, 0x58]).toContain(pixelAt(cut.image, 600, 719)[0]);
  const open = read(jpeg.subarray(0, -2));
  expect([open.codes, largestDifference(open.image.data, whole.image.data)]).toEqual([['jpeg-no-end'], 0]);
});

test('decoding picks up at the restart marker after damage', () => {
  const jpeg = cjpeg('320x240', '-sample 2x1 -restart 1');
  const middle = jpeg.length >> 1;
  const { image, codes } = read(Buffer.concat([jpeg.subarray(0, middle), jpeg.subarray(middle + 900)]));
  expect(codes).toEqual(['jpeg-corrupt']);
  expect(largestDifference(image.data.subarray(-1280 * 40), read(jpeg).image.data.subarray(-1280 * 40))).toBe(0);
});

test('marker bytes inside APP segments are skipped, and the segments are listed', () => {
  const jpeg = cjpeg('64x64', '-sample 2x1');
  const app4 = (length) =>
    Buffer.concat([
      Uint8Array.of(0xff, 0xe4, length >> 8, length),
      Buffer.alloc(length - 2, bytes('00 00 00 01 67 FF D9 FF D8 FF C4')),
    ]);
  const frame = Buffer.concat([jpeg.subarray(0, 2), app4(65535), app4(1002), jpeg.subarray(2)]);
  expect(read(frame)).toMatchObject({ image: read(jpeg).image, codes: [] });
  expect(FRAMINGS.jpeg(Buffer.concat([frame, frame]))).toBe(frame.length);
  expect(structureOf(bareFrame(frame), { format: 'MJPG' }).slice(1, 3)).toEqual([
    { offset: 2, length: 65537, label: 'APP4' },
    { offset: 65539, length: 1004, label: 'APP4' },
  ]);
});

test.for([
  ['640x480', true],
  ['1920x1080', true],
  ['1280x720', false],
])('a JPEG of %s in a 1280x720 stream keeps its size', ([size, warns]) => {
  const frame = bareFrame(cjpeg(size, '-sample 2x1'));
  const result = decodeJpeg(frame.data);
  expect(`${result.shape.width}x${result.shape.height}`).toBe(size);
  expect(
    frameFindings(frame, { format: 'MJPG', width: 1280, height: 720 }, result).map(
      ({ message }) => message.includes(size) && message.includes('1280x720'),
    ),
  ).toEqual(warns ? [true] : []);
});

test('the range of a JPEG can be chosen, and its histogram stays the same', () => {
  const planes = filled(6144, (at) => (at >= 4096 ? 128 : at % 64 < 32 ? 16 : 235));
  const jpeg = ffmpeg('-f rawvideo -pix_fmt yuvj420p -s 64x64 -i - -q 1 -f mjpeg -', planes);
  for (const [quantization, greys] of [
    [0, [16, 235]],
    [2, [0, 255]],
  ]) {
    const { image, picture } = read(jpeg, { quantization });
    const [{ counts }] = storedHistograms(rasterOf(picture));
    expect([pixelAt(image, 8, 8)[0], pixelAt(image, 56, 8)[0], counts[16], counts[235]]).toEqual([
      ...greys,
      2048,
      2048,
    ]);
  }
});

test('two JPEGs in a buffer are woven as its fields', () => {
  const field = (level) =>
    ffmpeg(
      '-f rawvideo -pix_fmt yuvj422p -s 16x8 -i - -q 1 -f mjpeg -',
      filled(256, (at) => (at < 128 ? level : 128)),
    );
  const { image } = read(Buffer.concat([field(40), field(200)]), { field: 5 });
  expect([image.height, pixelAt(image, 0, 0)[0], pixelAt(image, 0, 1)[0]]).toEqual([16, 40, 200]);
});

test("a real webcam's frame agrees with ffmpeg, with no fault found", (context) => {
  const { data } = realSample('webcam-960x720-no-dht.mjpg', context);
  const { image, findings } = read(data);
  expect(findings.filter(({ severity }) => severity !== 'note')).toEqual([]);
  expect(jpegDamage(data)).toBeUndefined();
  expect(
    psnr(
      image,
      parsePpm(ffmpeg('-f mjpeg -i - -sws_flags neighbor+accurate_rnd+full_chroma_int -c:v ppm -f image2pipe -', data)),
    ),
  ).toBeGreaterThan(48);
});

const PACKET = 3060;
const join = (...parts) => Buffer.concat(parts);
/** With no FF, which would begin a marker. */
const junk = (length, seed) => noise(length, seed).map((byte) => byte % 255);

function isBroken(data) {
  try {
    return decodeJpeg(data).findings.some(({ severity }) => severity !== 'note');
  } catch {
    return true;
  }
}

function withFiller(jpeg, lengthAt) {
  const parts = [];
  let from = 0;
  for (let at = jpeg.indexOf(bytes('FF DA')); at < jpeg.length; at++) {
    if (jpeg[at] !== 0xff || jpeg[at + 1] < 0xd0 || jpeg[at + 1] > 0xd9) continue;
    parts.push(jpeg.subarray(from, at), junk(lengthAt(at), at));
    from = at;
  }
  return join(...parts, jpeg.subarray(from));
}

describe.for(['-sample 2x1', '-sample 2x1 -restart 1', '-sample 2x2 -restart 4B'])('a frame of cjpeg %s', (options) => {
  const jpeg = cjpeg('640x480', `${options} -quality 90`);
  const middle = jpeg.length >> 1;

  test('is sound with padding, with no Huffman tables and with no end marker', () => {
    const open = jpeg.subarray(0, -2);
    const padded = [join(jpeg, Buffer.alloc(999)), join(jpeg, noise(999)), join(open, Buffer.alloc(999))];
    for (const data of [jpeg, without(jpeg, 0xc4), open, ...padded])
      expect([quickJpegDamage(data), jpegDamage(data), isBroken(data)]).toEqual([undefined, undefined, false]);
  });

  test('is told by where it is damaged', () => {
    const cases = [
      [jpeg.subarray(PACKET), 'no-start', 'no-start'],
      [Buffer.alloc(0), 'no-start', 'no-start'],
      [without(jpeg, 0xc0), 'no-start', 'no-start'],
      [without(jpeg, 0xdb), 'no-start', undefined],
      [jpeg.subarray(0, 300), 'no-end', 'no-end'],
      [jpeg.subarray(0, middle), 'no-end', undefined],
      [join(jpeg.subarray(0, middle), Buffer.alloc(600_000)), 'no-end', undefined],
    ];
    for (const [data, damage, quick] of cases)
      expect([jpegDamage(data), quickJpegDamage(data), isBroken(data)]).toEqual([damage, quick, true]);
  });

  test('is damaged inside wherever a packet is lost or repeated', () => {
    for (let at = 700; at + PACKET < jpeg.length - 2; at += 1777) {
      const lost = join(jpeg.subarray(0, at), jpeg.subarray(at + PACKET));
      const repeated = join(jpeg.subarray(0, at + PACKET), jpeg.subarray(at));
      for (const data of [lost, repeated]) expect([jpegDamage(data), isBroken(data)]).toEqual(['inside', true]);
    }
  });

  test('has only a note for the bytes that libjpeg calls extraneous', () => {
    for (const lengthAt of [(at) => 9 + (at % 7), (at) => 30 + (at % 40)]) {
      const data = withFiller(jpeg, lengthAt);
      expect(String(spawnSync('djpeg', { input: data }).stderr)).toMatch(/extraneous bytes before marker/);
      const { image, findings } = read(data);
      expect(findings).toMatchObject([{ code: 'jpeg-extra-bytes', severity: 'note' }]);
      expect(largestDifference(image.data, read(jpeg).image.data)).toBe(0);
      expect(jpegDamage(data)).toBeUndefined();
    }
  });
});

test.for(['-sample 2x1 -restart 2B', '-progressive', '-grayscale -optimize'])(
  'the check and the decoder agree on seeded damage to cjpeg %s',
  (options) => {
    const jpeg = cjpeg('48x40', options);
    const words = new Uint32Array(noise(4 * 300).buffer);
    const headerBytes = jpeg.indexOf(bytes('FF C4'));
    for (const word of words) {
      const at = headerBytes + (word % (jpeg.length - headerBytes));
      const data = Buffer.from(word >>> 30 ? jpeg : jpeg.subarray(0, at + 1));
      data[at] ^= 1 << ((word >>> 27) & 7);
      expect(jpegDamage(data) !== undefined, `byte ${at}`).toBe(isBroken(data));
      if (quickJpegDamage(data)) expect(isBroken(data)).toBe(true);
    }
  },
);

test('a kind of JPEG that is not decoded is not called damaged', () => {
  expect(jpegDamage(cjpeg('64x64', '-arithmetic'))).toBeUndefined();
});

test('checking a frame leaves the last decoded picture alone', () => {
  const { data } = decodeJpeg(cjpeg('64x64', '-sample 2x1'));
  const before = data.slice();
  jpegDamage(cjpeg('320x240', '-progressive'));
  expect(largestDifference(data, before)).toBe(0);
});

test('a frame with no start marker may have lost its first packet', () => {
  const jpeg = cjpeg('320x240', '-sample 2x1');
  expect(() => decodeJpeg(jpeg.subarray(PACKET))).toThrow(/end as a JPEG does, so its beginning was lost/);
  expect(() => decodeJpeg(jpeg.subarray(PACKET, -9))).toThrow(/lost its first packet; if none does, check the format/);
});
