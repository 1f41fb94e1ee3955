/** Expected values: ffmpeg's own decoding of streams that it encoded. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readVideo, savedVideo } from '../../support/containers';
import { withEachFfmpeg } from '../../support/each-ffmpeg';
import { commandLine, ffmpeg, testVideo } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { encodedVideo, VIDEO_ENCODERS, VIDEO_FRAMES, withLengths } from '../../support/videos';

const folder = scratchFolder();
const planescope = commandLine(folder);
const planesOf = (y4m) => ffmpeg('-i - -f rawvideo -', y4m);
const convert = (...args) => planesOf(planescope.ok('convert', ...args, '-o - --as y4m'));
const DEMUXERS = { AV01: '-f obu ', MPG4: '-f m4v ', XVID: '-f m4v ', H263: '-f h263 ', MPG1: '-f mpegvideo ' };

function reference(format, stream) {
  const [input, flags] =
    format === 'SPK0'
      ? [testVideo('176x144', VIDEO_FRAMES, '-c:v flv -g 6 -f flv -'), '']
      : [stream, DEMUXERS[format] ?? ''];
  return ffmpeg(`${flags}-i - -fps_mode passthrough -f rawvideo -`, input);
}

/** Made by the system's ffmpeg, which has every encoder. */
const SAMPLES = {};
beforeAll(() => {
  for (const format of Object.keys(VIDEO_ENCODERS)) {
    const stream = encodedVideo(format);
    SAMPLES[format] = { stored: format === 'AVC1' ? withLengths(stream) : stream, expected: reference(format, stream) };
  }
});

test.for(Object.keys(VIDEO_ENCODERS))('%s decodes whole, and from the key frame before any frame', (format) => {
  const { stored, expected } = SAMPLES[format];
  const size = expected.length / VIDEO_FRAMES;
  writeFileSync(join(folder, format), stored);
  expect(convert(format, '--format', format, '--frames all').equals(expected)).toBe(true);
  for (const frame of [5, 13])
    expect(
      convert(format, '--format', format, '--frame', frame).equals(expected.subarray(frame * size).subarray(0, size)),
      `frame ${frame}`,
    ).toBe(true);
});

test('H.264 goes from a pipe into a recording and out again', () => {
  const stream = encodedVideo('H264');
  expect(planescope.pipe(stream, 'record - -o h264.mcap').status).toBe(0);
  expect(planescope.raw('h264.mcap').equals(stream)).toBe(true);
  expect(convert('h264.mcap --frames all').equals(reference('H264', stream))).toBe(true);
  expect(
    planesOf(planescope.pipe(stream, 'convert - --frames all -o - --as y4m').stdout).equals(reference('H264', stream)),
  ).toBe(true);
});

test('a stream joined in the middle says that it waits for a key frame', () => {
  const stream = encodedVideo('H264');
  writeFileSync(join(folder, 'whole.h264'), stream);
  planescope.ok('convert whole.h264 --frames 2- -o late.mcap');
  expect(planescope.run('convert late.mcap -o late.png').stderr).toMatch(
    /waiting for a key frame; the picture starts at frame 4/,
  );
  expect(convert('late.mcap --frames all').equals(reference('H264', stream).subarray(6 * 176 * 144 * 1.5))).toBe(true);
});

test('without ffmpeg, or on bytes that are no video, it says what to do', () => {
  writeFileSync(join(folder, 'a.h264'), encodedVideo('H264'));
  expect(commandLine(folder, { PATH: '/nowhere' }).run('convert a.h264 -o a.png').stderr).toMatch(
    /ffmpeg, which is not installed; install the ffmpeg package/,
  );
  writeFileSync(join(folder, 'junk'), Buffer.alloc(5000, 7));
  expect(planescope.run('convert junk --format HEVC -o b.png')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/key frame/),
  });
});

withEachFfmpeg(({ isNewest }) => {
  if (isNewest)
    test.for(Object.keys(VIDEO_ENCODERS))('%s decodes', async (format) => {
      const { stored } = SAMPLES[format];
      // The two versions decode Xvid's streams a little differently.
      const expected = format === 'XVID' ? reference(format, stored) : SAMPLES[format].expected;
      const { frames } = await readVideo(savedVideo(stored), { changes: { format }, decodes: true });
      expect(Buffer.concat(frames.map(({ data }) => data)).equals(expected)).toBe(true);
    });

  test('leaves the samples alone when size, range and matrix change in mid-stream', () => {
    const parts = [
      '-pix_fmt yuv420p -color_range tv -colorspace smpte170m',
      '-pix_fmt yuvj420p -color_range pc -colorspace bt709',
      '-pix_fmt yuv420p -color_range tv -colorspace bt709 -s 96x64',
    ].map((options) => testVideo('176x144', 2, `-c:v libx264 ${options} -f h264 -`));
    writeFileSync(join(folder, 'changing.h264'), Buffer.concat(parts));
    const expected = parts.map((part) => {
      return planescope.pipe(part, 'convert - --format H264 --frames all -o - --as rgba').stdout;
    });
    const converted = commandLine(folder).ok('convert changing.h264 --frames all -o - --as rgba');
    expect(converted.length).toBe(2 * 4 * (2 * 176 * 144 + 96 * 64));
    expect(converted.equals(Buffer.concat(expected))).toBe(true);
  });
});
