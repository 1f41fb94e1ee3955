/** Long files repeat a short clip, so the right bytes of any frame are known. */
import { rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { md5, readVideo, withVideo } from '../../../support/containers';
import { ffmpeg } from '../../../support/programs';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const hashAt = (source, index) => md5(source.read(index).frame.data);

describe('a file of very many frames', { tags: 'slow' }, () => {
  const CLIP = 97;
  const FRAMES = 620 * CLIP;
  const FAR = [FRAMES - 1, 56_789, 59_000, 3];

  beforeAll(() => {
    const H264 = '-c:v libx264 -preset ultrafast -g 30 -bf 3 -pix_fmt yuv420p';
    ffmpeg([`-f lavfi -i testsrc=size=32x32:rate=30000/1001 -frames:v ${CLIP} ${H264}`, [at('clip.mp4')]]);
    const outputs = ['-c copy', [at('steady.mkv')], '-c copy', [at('steady.nut')]];
    ffmpeg([`-stream_loop ${FRAMES / CLIP - 1} -i`, [at('clip.mp4')], ...outputs]);
    ffmpeg(['-itsscale 1.0007 -i', [at('steady.mkv')], '-c copy', [at('drifting.mkv')]]);
  });

  test.for([
    ['steady.mkv', ['frame-numbers']],
    ['steady.nut', ['frame-numbers']],
    ['drifting.mkv', []],
  ])('is entered by time only if its rate is steady: %s', ([name, codes]) =>
    withVideo(at(name), (source) => {
      const hashes = FAR.map((index) => hashAt(source, index));
      expect(hashes).toEqual(FAR.map((index) => hashAt(source, index % CLIP)));
      expect(source.count(true).frames).toBe(FRAMES);
      expect(source.info.findings.map(({ code }) => code)).toEqual(codes);
    }),
  );
});

test('an AVI file goes on past its first gigabyte in OpenDML, finished or not', { tags: 'slow' }, async () => {
  const [clip, path] = [at('clip.avi'), at('long.avi')];
  ffmpeg([
    '-f lavfi -i testsrc=size=64x64 -frames:v 3 -s 2048x2048 -sws_flags neighbor -c:v rawvideo -pix_fmt gray',
    [clip],
  ]);
  const { hashes } = await readVideo(clip);
  try {
    ffmpeg(['-stream_loop 86 -i', [clip], '-c copy', [path]]);
    const ends = (source) => [source.count(true).frames, hashAt(source, 259)];
    expect(await withVideo(path, ends)).toEqual([261, hashes[259 % 3]]);
    truncateSync(path, 260.5 * 2048 * 2048);
    expect(await withVideo(path, ends)).toEqual([260, hashes[259 % 3]]);
  } finally {
    rmSync(path, { force: true });
  }
});
