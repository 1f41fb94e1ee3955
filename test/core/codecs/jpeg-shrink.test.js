/** Expected values: `djpeg -scale`, and for damage the full decode, which jpeg.test.js checks. */
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeJpeg } from '../../../core/codecs/jpeg/decode';
import { jpegDamage } from '../../../core/codecs/jpeg/integrity';
import { jpegFile } from '../../../core/codecs/jpeg/segments';
import { decodedPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { largestDifference, noise, parsePpm, psnr } from '../../support/pixels';
import { cjpeg } from '../../support/programs';
import { realSample, rgbaOf, scratchFolder } from '../../support/samples';
import { filled } from '../../support/scenes';

const SHRINKS = [2, 4, 8];
const [WIDTH, HEIGHT] = [203, 117];

const imageOf = (decoded) => rgbaOf(rasterOf(decodedPicture(decoded, { format: 'MJPG' })));
const djpeg = (jpeg, options) => parsePpm(execFileSync('djpeg', options.split(' '), { input: jpeg }));

function lumaOf({ data, shape: { width, height, strides } }) {
  return filled(width * height, (at) => data[Math.floor(at / width) * strides[0] + (at % width)]);
}

function djpegLuma(jpeg, shrink) {
  const { stdout: pgm } = spawnSync('djpeg', ['-scale', `1/${shrink}`, '-grayscale'], { input: jpeg });
  return pgm.subarray(pgm.indexOf('\n255\n') + 5);
}

function encode(options, sampleAt) {
  const samples = filled(3 * WIDTH * HEIGHT, (at) =>
    sampleAt(Math.floor(at / 3) % WIDTH, Math.floor(at / 3 / WIDTH), at % 3, at),
  );
  const input = Buffer.concat([Buffer.from(`P6 ${WIDTH} ${HEIGHT} 255\n`), samples]);
  return execFileSync('cjpeg', options.split(' '), { input });
}

test("with only low frequencies, the luma is djpeg's", () => {
  // Steps this coarse leave nothing of the frequencies that a reduced picture drops.
  const steps = Array.from({ length: 64 }, (_, index) => (index & 0x24 ? 255 : 2)).join(' ');
  const grain = noise(3 * WIDTH * HEIGHT);
  const folder = scratchFolder();
  writeFileSync(join(folder, 'steps'), steps);
  const jpeg = encode(`-grayscale -qtables ${join(folder, 'steps')}`, (x, y, _, at) => 50 + y + (grain[at] >> 2));
  for (const shrink of SHRINKS)
    expect(largestDifference(lumaOf(decodeJpeg(jpeg, {}, { shrink })), djpegLuma(jpeg, shrink))).toBeLessThanOrEqual(1);
});

// prettier-ignore
test.for([
  '-sample 2x1', '-sample 2x2', '-sample 1x1', '-sample 4x1', '-sample 1x2', '-grayscale', '-rgb', '-sample 2x2,2x1,1x1',
  '-sample 2x1 -restart 3B',
])('cjpeg %s shrinks to the picture of djpeg -scale', (options) => {
  const jpeg = encode(`${options} -quality 95`, (x, y, colour) => 128 + 60 * Math.sin(x / 9 + y / 7) + 20 * (colour - 1) * Math.cos(x / 70 - y / 50));
  const { format } = decodeJpeg(jpeg).shape;
  for (const shrink of SHRINKS) {
    const decoded = decodeJpeg(jpeg, {}, { shrink });
    expect(decoded).toMatchObject({
      shape: { format, width: Math.ceil(WIDTH / shrink), height: Math.ceil(HEIGHT / shrink) },
      fullSize: { width: WIDTH, height: HEIGHT },
      shrink,
      missing: [],
      findings: [],
    });
    // djpeg keeps more of the chroma, by shrinking it less than the luma.
    expect(psnr(imageOf(decoded), djpeg(jpeg, `-scale 1/${shrink} -nosmooth -rgb`))).toBeGreaterThan(38);
  }
});

test("a real webcam's frame shrinks as it does in djpeg", (context) => {
  const data = jpegFile(realSample('webcam-960x720-no-dht.mjpg', context).data);
  for (const shrink of SHRINKS) {
    const theirs = djpegLuma(data, shrink);
    const ours = lumaOf(decodeJpeg(data, {}, { shrink }));
    const squares = ours.reduce((total, level, at) => total + (level - theirs[at]) ** 2, 0);
    expect(Math.sqrt(squares / ours.length)).toBeLessThan(2);
  }
});

test('progressive pictures and fields keep their size', () => {
  const field = cjpeg('64x32', '-sample 2x1');
  const pair = decodeJpeg(Buffer.concat([field, field]), { field: 5 }, { shrink: 4 });
  const progressive = decodeJpeg(cjpeg('64x64', '-progressive'), {}, { shrink: 4 });
  const size = { width: 64, height: 64 };
  for (const decoded of [pair, progressive]) expect(decoded).toMatchObject({ shrink: 1, shape: size, fullSize: size });
});

describe.for(['-sample 2x1', '-sample 2x2 -restart 2B'])('a damaged frame of cjpeg %s', (options) => {
  const jpeg = cjpeg(`${WIDTH}x${HEIGHT}`, options);
  const scanStart = jpeg.indexOf(Uint8Array.of(0xff, 0xda)) + 14;
  const damaged = [...new Uint32Array(noise(4 * 40).buffer)].map((word) => {
    const at = scanStart + (word % (jpeg.length - scanStart));
    return Buffer.concat([jpeg.subarray(0, at), jpeg.subarray(word >>> 30 ? at + 90 : jpeg.length)]);
  });
  const late = Buffer.concat([Buffer.alloc(9), jpeg]);

  test('has the same findings and verdict at every size, and lacks the same part', () => {
    for (const data of [...damaged, late]) {
      const { findings, missing } = decodeJpeg(data);
      for (const shrink of [1, ...SHRINKS]) {
        const scaled = ({ x, y, width, height }) => ({
          x: x / shrink,
          y: y / shrink,
          width: width / shrink,
          height: height / shrink,
        });
        expect(decodeJpeg(data, {}, { shrink })).toMatchObject({
          findings,
          damage: jpegDamage(data),
          missing: missing.map(scaled),
        });
      }
    }
    expect(new Set([...damaged, late].map(jpegDamage))).toEqual(new Set(['inside', 'no-end', 'no-start']));
  });

  test('shows nothing of the frame before it', () => {
    const other = cjpeg(`${WIDTH}x${HEIGHT}`, `${options} -rgb`);
    for (const data of damaged) {
      for (const shrink of [1, 4]) {
        const [afterWhole, afterOther] = [jpeg, other].map((before) => {
          decodeJpeg(before, {}, { shrink });
          return decodeJpeg(data, {}, { shrink }).data.slice();
        });
        expect(largestDifference(afterWhole, afterOther)).toBe(0);
      }
    }
  });
});
