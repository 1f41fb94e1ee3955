/** Expected values: the pictures that ffmpeg and GStreamer make when the commands are run. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { shellLine } from '../../../core/export/tool-commands';
import { ffmpegCommand } from '../../../core/export/tools/ffmpeg';
import { gstreamerCommand } from '../../../core/export/tools/gstreamer';
import { listFormats } from '../../../core/formats/catalogue';
import { formatOf } from '../../../core/formats/table';
import { withEachFfmpeg } from '../../support/each-ffmpeg';
import { scratchFolder } from '../../support/samples';
import { errorOf, errorsOf, noiseFile } from '../../support/tool-pictures';

/** Of 255, at any pixel of a picture of noise. */
const MOST_ERROR = 3;

const ODD = { width: 21, height: 7 };
const EVEN = { width: 24, height: 8 };
const [FULL, LIMITED] = [{ quantization: 1 }, { quantization: 2 }];

const EVERY_FORMAT = [...new Set(listFormats().map(({ format }) => format))].filter(
  (id) => formatOf(id).kind === 'raw',
);

/** Each format gets one of these, by turns, and a few get them all. */
const VARIANTS = [
  { ...ODD, ...LIMITED, ycbcrEnc: 2 },
  { ...ODD, ...FULL, strides: [480], paddedHeight: 12, skip: 5, ycbcrEnc: 6 },
  { ...EVEN, ...LIMITED, ycbcrEnc: 8, alpha: 'straight' },
  { ...EVEN, colorspace: 7, offsets: [64] },
  EVEN,
];
const COMMON = ['NV12', 'YU12', 'YUYV', 'P010', 'RGB3', 'AR24', 'GREY', 'Y10 ', 'RGGB'];

const FOR_BOTH = [
  { format: 'NV12', width: 61, height: 31, strides: [64], paddedHeight: 32 },
  { format: 'NV12', ...EVEN, offsets: [32, 32 + 24 * 16], frameBytes: 1024 },
  { format: 'RGB3', ...ODD, strides: [64] },
  { format: 'YU12', width: 22, height: 6, strides: [24, 16, 16] },
  { format: 'NV12', width: 1365, height: 3 },
];
const FOR_FFMPEG = [
  { format: 'Y16 ', ...EVEN, stretch: [20_000, 45_000] },
  { format: 'Y12 ', ...EVEN, blackLevel: 256, whiteLevel: 3500 },
  { format: 'RGBP', ...EVEN, ...LIMITED },
];
const FOR_GSTREAMER = [{ format: 'YU12', ...EVEN, offsets: [200, 100, 3] }];

const isAtMost = (needed, version) => needed.localeCompare(version, 'en', { numeric: true }) <= 0;

/** Runs every command that says that this version will do. */
function expectOurPictures(make, version, own, least) {
  const offered = (reading) => make('a.raw', reading);
  const firstOffered = (format, turn) =>
    VARIANTS.map((_, step) => ({ format, ...VARIANTS[(turn + step) % VARIANTS.length] })).find((reading) => {
      try {
        return offered(reading);
      } catch {
        // Tiled and packed formats take few strides.
        return false;
      }
    }) ?? [];
  const common = COMMON.flatMap((format) => VARIANTS.map((variant) => ({ format, ...variant }))).filter(offered);
  const readings = [...EVERY_FORMAT.flatMap(firstOffered), ...common, ...FOR_BOTH, ...own].filter((reading) =>
    isAtMost(offered(reading).version, version),
  );
  const errors = errorsOf(make, readings);
  const wrong = readings
    .map((reading, at) => ({ ...reading, error: errors[at] }))
    .filter(({ error }) => error > MOST_ERROR);
  expect(wrong).toEqual([]);
  expect(readings.length).toBeGreaterThan(least);
}

function expectToRunInShell(make) {
  const cwd = scratchFolder();
  const name = `-it's "a" $(b) ! c\\d,%d=é.raw`;
  const [reading] = FOR_BOTH;
  const file = noiseFile(reading);
  // Only the first frame is saved.
  writeFileSync(join(cwd, name), Buffer.concat([file, Buffer.alloc(file.length)]));
  execFileSync('sh', ['-c', shellLine(make(name, reading).words)], { cwd, stdio: 'pipe', timeout: 80_000 });
  expect(errorOf(join(cwd, 'frame.png'), file, reading)).toBeLessThanOrEqual(MOST_ERROR);
}

const versionOf = (program, flag) =>
  /\d+\.\d+/.exec(execFileSync(program, [flag], { encoding: 'utf8' }).split('version')[1])[0];

withEachFfmpeg(() => {
  test("each command gives Planescope's picture", { tags: ['slow'] }, () => {
    expectOurPictures(ffmpegCommand, versionOf('ffmpeg', '-version'), FOR_FFMPEG, 200);
  });

  test('a shell runs it on a file of any name', () => expectToRunInShell(ffmpegCommand));
});

describe('with GStreamer', { tags: ['slow'] }, () => {
  test("each command gives Planescope's picture", () => {
    expectOurPictures(gstreamerCommand, versionOf('gst-launch-1.0', '--version'), FOR_GSTREAMER, 140);
  });

  test('a shell runs it on a file of any name', () => expectToRunInShell(gstreamerCommand));
});

test.for([
  [{ format: 'NV12' }, '4.4', '1.20'],
  [{ format: 'NV16' }, '6.1', '1.20'],
  [{ format: 'Y216' }, '8.0', '1.26'],
  [{ format: 'RGB3', strides: [80] }, '8.1', '1.20'],
])('%j needs ffmpeg %s or GStreamer %s', ([reading, ...versions]) => {
  expect([ffmpegCommand, gstreamerCommand].map((make) => make('a', { ...EVEN, ...reading }).version)).toEqual(versions);
});

test('planes that came in buffers of their own are found after their padding', () => {
  const wordsOf = (make) => make('a', { format: 'NM12', ...EVEN }, [24 * 16, 24 * 8]).words;
  expect(wordsOf(ffmpegCommand)).toContain('24x16');
  expect(wordsOf(gstreamerCommand)).toContain('plane-offsets=<0,384>');
});

test.for([
  { format: 'Y16 ', colormap: 'turbo' },
  { format: 'Z16 ', stretch: [500, 4000] },
  { format: 'Y10 ', shift: 6 },
  { format: 'YUYV', fieldView: 'top' },
  { format: 'YUYV', field: 5 },
  { format: 'YUYV', ycbcrEnc: 4 },
  { format: 'YUYV', colorspace: 10, toSrgb: true },
  { format: 'AR24', alpha: 'premultiplied' },
  { format: 'RGGB', bayerView: 'mosaic' },
  { format: 'RGGB', develop: true },
  { format: 'xyz12le' },
  { format: 'MJPG' },
])('there is no command for %j, since it would give another picture', (reading) => {
  for (const make of [ffmpegCommand, gstreamerCommand]) expect(make('a', { ...EVEN, ...reading })).toBeUndefined();
});
