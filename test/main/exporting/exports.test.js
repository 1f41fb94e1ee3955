/** Expected values: what ffmpeg, LibRaw and NumPy read from our files. */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { bareFrame } from '../../../core/model/frame';
import { exportFrames } from '../../../main/exporting/export-frames';
import { heldFrames } from '../../../main/sources/held-frames';
import { largestDifference, noise, parsePpm, pixelAt, psnr } from '../../support/pixels';
import { commandLine, ffmpeg } from '../../support/programs';
import { scratchFolder, vendorSamples } from '../../support/samples';
import { bytes, drawn, words } from '../../support/scenes';

const folder = scratchFolder();
const planescope = commandLine(folder);
const at = (name) => join(folder, name);
const samples = Array.from(noise(64 * 48), (byte, index) => (byte * 16 + index) % 4096);
writeFileSync(at('deep'), words(samples));
const DEEP = 'deep --size 64x48 --format';

test('ffmpeg reads the PNGs, of 8 and 16 bits', () => {
  planescope.ok('convert', DEEP, 'YUYV -o a.png');
  expect(
    ffmpeg(`-i ${at('a.png')} -pix_fmt rgba -f rawvideo -`).equals(
      planescope.ok('convert', DEEP, 'YUYV --as rgba -o -'),
    ),
  ).toBe(true);
  planescope.ok('convert', DEEP, 'Y16 --depth 16 -o b.png');
  expect(
    ffmpeg(`-i ${at('b.png')} -pix_fmt rgb48le -f rawvideo -`).equals(
      words(samples.flatMap((value) => [value, value, value])),
    ),
  ).toBe(true);
});

test('NumPy reads the stored samples', () => {
  const load = (name) =>
    JSON.parse(
      execFileSync('/usr/bin/python3', [
        '-c',
        'import json, numpy, sys; print(json.dumps(numpy.load(sys.argv[1]).tolist()))',
        at(name),
      ]),
    );
  planescope.ok('convert', DEEP, 'RG12 -o a.npy');
  expect([load('a.npy').length, load('a.npy').flat()]).toEqual([48, samples]);
  planescope.pipe(bytes('01 0A 02 14'), 'convert - --format YUYV --size 2x1 -o b.npy');
  expect(load('b.npy')).toEqual([
    [
      [1, 10, 20],
      [2, 10, 20],
    ],
  ]);
});

test('LibRaw reads the DNG with its samples and its Bayer order', () => {
  planescope.ok('convert', DEEP, 'BA12 -o a.dng');
  execFileSync('unprocessed_raw', ['-q', at('a.dng')]);
  expect(
    Buffer.from(readFileSync(at('a.dng.pgm')).subarray(-2 * samples.length))
      .swap16()
      .equals(words(samples)),
  ).toBe(true);
  expect(String(execFileSync('raw-identify', ['-v', at('a.dng')]))).toMatch(/Filter pattern: GRBG/);
});

test('ffmpeg reads an MJPEG frame as a JPEG file, and RGB as Y4M', () => {
  const { path, expected } = vendorSamples().find(({ fourcc }) => fourcc === 'MJPG');
  planescope.ok('convert', [path], '-o a.jpg');
  expect(psnr(parsePpm(execFileSync('djpeg', [at('a.jpg')])), parsePpm(readFileSync(expected)))).toBeGreaterThan(40);
  const rgb = drawn({ format: 'RGB3', width: 64, height: 48 });
  const y4m = planescope.pipe(rgb, 'convert - --format RGB3 --size 64x48 --as y4m -o -').stdout;
  expect(largestDifference(ffmpeg('-i - -pix_fmt rgb24 -f rawvideo -', y4m), rgb)).toBeLessThanOrEqual(2);
});

test('raw gives one plane, or no padding; ppm shows alpha over a checkerboard', () => {
  const raw = (flags) => [
    ...planescope.pipe(
      bytes('01 02 EE 03 04 EE 05 06 EE'),
      'convert - --format NV12 --size 2x2 --stride 3 --as raw -o -',
      flags,
    ).stdout,
  ];
  expect([raw('--tight'), raw('--plane 1')]).toEqual([
    [1, 2, 3, 4, 5, 6],
    [5, 6, 0xee],
  ]);
  expect(
    pixelAt(
      parsePpm(
        planescope.pipe(bytes('FF 00 00 00'), 'convert - --format AB24 --size 1x1 --alpha straight --as ppm -o -')
          .stdout,
      ),
      0,
      0,
    ),
  ).toEqual([0x99, 0x99, 0x99]);
});

test('the histogram and the timing are CSV', () => {
  const rows = String(planescope.ok('convert', DEEP, 'Y12 --as histogram -o -'))
    .trim()
    .split('\n');
  expect([rows.length, rows[0], rows[1 + samples[5]]]).toEqual([
    4097,
    'value,Y',
    `${samples[5]},${samples.filter((value) => value === samples[5]).length}`,
  ]);
  expect(String(planescope.ok('convert virtual --size 64x48 --fps 10 --frames 0-1 --as timing -o -'))).toMatch(
    /^frame,sequence,.*\n0,0,\d+,0,0,6144,0,.*\n1,1,\d+,100,0,6144,0,/,
  );
});

test('several frames are numbered, nothing is overwritten, and a cancelled export leaves no file', async () => {
  const own = scratchFolder();
  const command = commandLine(own);
  command.ok('convert virtual --size 64x48 --frames 1-2 -o f.png');
  expect(command.run('convert virtual -o f-0001.png').stderr).toMatch(
    /already exists; choose another name, or add --force/,
  );
  const { child, ended } = command.start('convert virtual --frames 0-9999 -o long.y4m');
  while (readdirSync(own).length < 3) await sleep(20);
  child.kill('SIGINT');
  expect([(await ended).status, readdirSync(own)]).toEqual([1, ['f-0001.png', 'f-0002.png']]);
});

test('the timing CSV allows for a driver that counts each frame twice', async () => {
  const deliveries = [0, 1, 2, 4].map((tick) => ({
    frame: { ...bareFrame(new Uint8Array(4), 2 * tick), timestamp: 1e7 + 40_000 * tick },
    claim: { format: 'GREY', width: 2, height: 2 },
  }));
  const source = heldFrames(deliveries, { device: { driver: 'uvcvideo' }, fps: 25 });
  const job = { kind: 'timing', output: at('doubled.csv'), range: { first: 0, last: 3 }, changes: {} };
  await exportFrames(source, { ...job, stop: new AbortController().signal });
  const rows = readFileSync(job.output, 'utf8').trim().split('\n');
  expect(rows.map((row) => row.split(',')[4])).toEqual(['dropped_before', '0', '0', '0', '1']);
});
