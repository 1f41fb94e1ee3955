/** Compressed video in containers. Expected values: ffmpeg's pictures of the same file, and ffprobe's times. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { record } from '../../../../main/recording/record';
import { openPipe } from '../../../../main/sources/pipe';
import {
  contentsOf,
  ffmpegHashes,
  ffprobeTimes,
  framesOf,
  readTrickle,
  readVideo,
  savedVideo,
  withVideo,
  writeVideos,
} from '../../../support/containers';
import { FIXTURES } from '../../../support/damage';
import { withEachFfmpeg } from '../../../support/each-ffmpeg';
import { ffmpeg } from '../../../support/programs';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const at = (name) => join(folder, name);

const H264 = '-c:v libx264 -preset ultrafast -g 8 -bf 2 -pix_fmt yuv420p';
const WRITTEN = {
  'h264.mp4': `${H264} -c:a mp2`,
  'h264.mkv': `${H264} -c:a mp2`,
  'h264.ts': H264,
  'hevc.mov': '-an -c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=8:min-keyint=8 -pix_fmt yuv420p',
  'mpeg2.m2ts': '-an -c:v mpeg2video -g 6 -bf 2',
  'mpeg4.nut': '-an -c:v mpeg4 -g 6 -bf 2',
  'ffv1.avi': '-an -c:v ffv1 -g 6 -pix_fmt gray16le',
};
const NAMES = [...Object.keys(WRITTEN), 'vp8.webm'];
let pictures;
let moments;

beforeAll(() => {
  execFileSync('tar', ['xf', join(FIXTURES, 'gstreamer-videos.tar.xz'), '-C', folder, 'vp8.webm']);
  writeVideos(folder, '64x48', 0.8, WRITTEN);
  ffmpeg(['-ss 0.44 -i', [at('h264.mp4')], '-an -c copy', [at('trimmed.mp4')]]);
  const names = [...NAMES, 'trimmed.mp4'];
  const hashes = ffmpegHashes(names.map(at));
  pictures = Object.fromEntries(names.map((name, index) => [name, hashes[index]]));
  moments = Object.fromEntries(NAMES.map((name) => [name, ffprobeTimes(at(name))]));
});

withEachFfmpeg(() => {
  test.for(NAMES)('%s gives its pictures in the order of display, from the start or from the middle', (name) =>
    withVideo(at(name), async (source) => {
      const [middle] = await framesOf(source, { first: 10, last: 10 });
      const { hashes, times, count, codes } = await contentsOf(source, true);
      expect(middle.hash).toBe(pictures[name][10]);
      expect(hashes).toEqual(pictures[name]);
      expect(count).toBe(hashes.length);
      expect(times).toEqual(moments[name]);
      expect(codes).toEqual(name === 'ffv1.avi' ? ['not-as-stored'] : []);
    }),
  );

  test.for(['h264.mkv', 'ffv1.avi'])('%s is decoded from a pipe', async (name) => {
    const source = await openPipe(at(name), { changes: {} });
    expect((await contentsOf(source, true)).hashes).toEqual(pictures[name]);
    source.close();
  });
});

test('the frames that an edit hides are decoded from, and not shown', async () => {
  const { hashes, times, codes } = await readVideo(at('trimmed.mp4'), { decodes: true });
  expect(hashes).toEqual(pictures['h264.mp4'].slice(11));
  expect(times.slice(0, 2)).toEqual([0, 40_000]);
  expect(codes).toEqual(['frame-numbers']);
});

test('a recording of such a movie keeps its key frame', async () => {
  const job = { output: at('trimmed.mcap'), changes: {}, stop: new AbortController().signal };
  await withVideo(at('trimmed.mp4'), (source) => record(source, job));
  const { hashes } = await readVideo(job.output, { decodes: true });
  expect(hashes).toEqual(pictures['h264.mp4'].slice(8));
});

test('a transport stream that was joined on the way starts at its first key frame', async () => {
  const whole = readFileSync(at('h264.ts'));
  const { hashes, codes } = await readVideo(savedVideo(whole.subarray(3500)), { decodes: true });
  expect(hashes).toEqual(pictures['h264.ts'].slice(8));
  expect(codes).toEqual(['frame-numbers']);
});

test('--format MPEG takes a transport stream as it is', async () => {
  const { info, frames } = await readVideo(at('h264.ts'), { changes: { format: 'MPEG' } });
  expect(info.claim.format).toBe('MPEG');
  expect(Buffer.concat(frames.map(({ data }) => data))).toEqual(readFileSync(at('h264.ts')));
});

test.for(['h264.mkv', 'h264.ts', 'mpeg4.nut'])("B-frames do not disturb the times of %s's pipe", async (name) => {
  const { hashes, times } = await readVideo(at(name));
  expect(await readTrickle(readFileSync(at(name)))).toMatchObject({ hashes, times });
});
