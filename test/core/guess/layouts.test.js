/** Frames that are not ordinary scenes, or not alone in their file. Expected values: what ffmpeg was asked to write. */
import { expect, test } from 'vitest';
import { bytesOf, joinBytes, sum, times } from '../../../core/common/numbers';
import { parseFormat } from '../../../core/formats/names';
import { doubtOf } from '../../../core/guess/confidence';
import { guessFrame, guessReadings } from '../../../core/guess/guess';
import { twinGroups, twinText } from '../../../core/guess/twins';
import { randomBytes } from '../../support/guess/made-dumps';
import { seeded } from '../../support/guess/scenes';
import { ffmpeg } from '../../support/programs';

/** No sensor or screen has this size. */
const SIZE = { width: 300, height: 212 };
const PIXELS = SIZE.width * SIZE.height;

let scene;

function fractal(pixelFormat, filter = 'null') {
  scene ??= ffmpeg(
    '-f lavfi -i mandelbrot=size=300x212:start_scale=0.02,hue=s=0.6,noise=alls=3 -frames:v 1 -pix_fmt rgb24 -f rawvideo -',
  );
  return ffmpeg(
    `-f rawvideo -pix_fmt rgb24 -s 300x212 -i - -vf ${filter} -pix_fmt ${pixelFormat} -f rawvideo -`,
    scene,
  );
}

const guessesOf = (data, name) => guessReadings(data, data.length, name);
const firstOf = (data, name) => guessesOf(data, name)[0];
const header = (length) => Buffer.from('sensor 1, gain 8, exposure 10 ms'.padEnd(length, '\0'));

/** `levelAt` is given a place's column, row and brightness in the scene, and a source of noise. */
function words(levelAt) {
  const random = seeded(1);
  const levels = (level, at) => levelAt(at % SIZE.width, Math.floor(at / SIZE.width), level, random);
  return bytesOf(Uint16Array.from(fractal('gray'), levels));
}

test('a header and a trailer are left out of the frame', () => {
  const frame = fractal('yuyv422');
  const { reading, frames } = firstOf(joinBytes([header(128), frame, randomBytes(seeded(1), 1000)]));
  expect(reading).toMatchObject({ ...SIZE, strides: [600], skip: 128, frameBytes: frame.length + 1000 });
  expect(frames).toBe(1);
});

test('frames may have a header each', () => {
  const frame = fractal('nv12');
  const { reading, frames } = firstOf(joinBytes(times(3, () => [header(32), frame]).flat()));
  expect(reading).toMatchObject({ ...SIZE, skip: 32, frameBytes: 32 + frame.length });
  expect(frames).toBe(3);
});

test('padding is no part of the width', () => {
  expect(firstOf(fractal('gray', 'format=gray,pad=320:212')).reading).toMatchObject({
    format: 'GREY',
    ...SIZE,
    strides: [320],
  });
});

test('grey that is stored as RGB is not three times as wide', () => {
  expect(firstOf(fractal('rgb24', 'format=gray')).reading).toMatchObject({ format: 'RGB3', ...SIZE });
});

test('speckle does not hide UYVY', () => {
  const random = seeded(2);
  const speckled = fractal('uyvy422').map((byte) => (random.chance(0.04) ? byte ^ (1 << random.whole(4, 7)) : byte));
  expect(firstOf(speckled).reading).toMatchObject({ format: 'UYVY', ...SIZE });
});

test('a thermal frame is grey, though its odd rows and columns are a little warmer', () => {
  const thermal = words((x, y, level, random) => 29_000 + level + 6 * (x % 2) + 9 * (y % 2) + 3 * random.normal());
  expect(firstOf(thermal).reading).toMatchObject({ format: 'Y16 ', ...SIZE });
});

test('distances with holes are depth', () => {
  const depth = words((x, y, level) => (level < 60 || x < 12 ? 0 : 900 + 4 * level + y));
  expect(firstOf(depth).reading).toMatchObject({ format: 'Z16 ', ...SIZE });
});

test("a dark frame's size is found from its columns alone", () => {
  const random = seeded(3);
  const columns = times(SIZE.width, () => random.normal());
  const { reading, score } = firstOf(words((x) => 256 + columns[x] + 4 * random.normal()));
  expect(reading).toMatchObject({ ...SIZE, strides: [600] });
  expect(score).toBeLessThan(0.5);
});

test('a flat field through colour filters is a mosaic, with its greens where they are', () => {
  const shading = (x, y) => 1 - ((x - 150) ** 2 + (y - 106) ** 2) / 90_000;
  const flat = words(
    (x, y, _, random) => [800, 500, 420, 800][(x % 2) + 2 * (y % 2)] * shading(x, y) + 6 * random.normal(),
  );
  const [first, second] = guessesOf(flat);
  expect(first.reading).toMatchObject(SIZE);
  expect([first.reading.format, second.reading.format].sort()).toEqual(['BA10', 'GB10']);
});

test("GenICam's 10-bit packing is told from MIPI's", () => {
  const random = seeded(4);
  const packed = new Uint8Array(1.25 * PIXELS);
  fractal('gray').forEach((level, pixel) => {
    const bits = (4 * level + random.whole(0, 3)) << ((10 * pixel) % 8);
    packed[Math.floor(1.25 * pixel)] |= bits;
    packed[Math.floor(1.25 * pixel) + 1] |= bits >> 8;
  });
  expect(firstOf(packed).reading).toMatchObject({ format: parseFormat('Mono10p').id, ...SIZE });
});

test("colour orders share their layout's probability, and a name may shift it", () => {
  const frame = fractal('nv12');
  const guesses = guessesOf(frame);
  const [group] = twinGroups(guesses);
  expect(group.map(({ reading }) => reading.format).sort()).toEqual(['NV12', 'NV21']);
  expect(group.map(({ confidence }) => confidence)).toEqual(['likely', 'likely']);
  expect(twinText(group)).toContain('Cb from Cr');
  expect(doubtOf(guesses)).toBeUndefined();
  expect(twinGroups(guesses).flat()).toHaveLength(guesses.length);
  expect(sum(guesses.map(({ score }) => score))).toBeLessThanOrEqual(1);
  const second = group[1].reading.format;
  expect(firstOf(frame, `dump.${second}`).reading.format).toBe(second);
});

test('a name that lies does not outweigh the bytes', () => {
  expect(firstOf(fractal('uyvy422'), 'dump_400x212_nv12.yuv').reading).toMatchObject({ format: 'UYVY', ...SIZE });
});

test('a frame that a container has marked out is never cut into several', () => {
  const frame = fractal('gray');
  const guesses = guessFrame(joinBytes([frame, frame]));
  expect(guesses.filter(({ frames, reading }) => frames > 1 || reading.skip || reading.frameBytes)).toEqual([]);
  expect(firstOf(joinBytes([frame, frame])).frames).toBe(2);
});
