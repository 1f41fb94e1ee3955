/** Raw and MJPEG frames in containers. Expected values: the packets of `ffmpeg -c copy`, and ffprobe's times. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { rawPicture } from '../../../../core/decode/picture';
import { rasterOf } from '../../../../core/decode/raster';
import { render } from '../../../../core/decode/render';
import { bareFrame } from '../../../../core/model/frame';
import { openPipe } from '../../../../main/sources/pipe';
import {
  contentsOf,
  ffmpegHashes,
  ffprobeTimes,
  framesOf,
  md5,
  readTrickle,
  readVideo,
  savedVideo,
  withVideo,
  writeVideos,
} from '../../../support/containers';
import { FIXTURES } from '../../../support/damage';
import { commandLine, ffmpeg, testVideo } from '../../../support/programs';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const at = (name) => join(folder, name);

const raw = (format) => `-c:v rawvideo -pix_fmt ${format}`;
const MJPEG = '-c:v mjpeg -pix_fmt yuvj422p';
const SOUND_FIRST = '-map 1:a -map 0:v -c:a pcm_s16le';
/** ffmpeg 5 takes them from its options, and 9 from the frames. */
const TAGS =
  '-colorspace bt709 -color_primaries bt709 -color_range pc -field_order bb ' +
  '-vf setparams=color_primaries=bt709:field_mode=bff';
const DROPPING = "-an -vf select='not(between(n,3,4))' -fps_mode vfr";

/** The format that each should open as, and how ffmpeg writes it. */
const FROM_FFMPEG = {
  'yuyv.avi': ['YUYV', `${SOUND_FIRST} ${raw('yuyv422')}`],
  'padded.avi': ['BGR3', `-an ${raw('bgr24')}`],
  'dropping.avi': ['MJPG', `${DROPPING} ${MJPEG}`],
  'yuv420.mkv': ['YU12', `${SOUND_FIRST} ${raw('yuv420p')}`],
  'live.mkv': ['MJPG', `${SOUND_FIRST} ${MJPEG} -live 1`],
  'uyvy.mov': ['UYVY', `${SOUND_FIRST} ${raw('uyvy422')}`],
  'dropping.mp4': ['MJPG', `${DROPPING} ${MJPEG}`],
  'fragments.mov': ['MJPG', `${SOUND_FIRST} ${MJPEG} -movflags empty_moov -frag_duration 100000`],
  'grey16.nut': ['Y16 ', `${SOUND_FIRST} ${raw('gray16le')}`],
  'no-index.nut': ['MJPG', `${DROPPING} ${MJPEG} -write_index 0`],
};

const FROM_GSTREAMER = {
  'yuy2.avi': ['YUYV'],
  'i420.avi': ['YU12'],
  'mj.avi': ['MJPG'],
  'i420.mkv': ['YU12'],
  'rgb.mkv': ['RGB3'],
  'stream.mkv': ['MJPG'],
  'gstreamer/uyvy.mov': ['UYVY'],
  'frag.mov': ['MJPG'],
  'robust.mov': ['MJPG'],
};

const FILES = Object.entries({ ...FROM_FFMPEG, ...FROM_GSTREAMER }).map(([name, [format]]) => [name, format]);
let copied;

beforeAll(() => {
  execFileSync('tar', [
    'xf',
    join(FIXTURES, 'gstreamer-videos.tar.xz'),
    '-C',
    folder,
    '--transform',
    's,^uyvy,gstreamer/&,',
  ]);
  writeVideos(folder, '66x50', 0.48, {
    ...Object.fromEntries(Object.entries(FROM_FFMPEG).map(([name, [, options]]) => [name, options])),
    'mjpeg.ts': `${DROPPING} ${MJPEG}`,
    'grey16.avi': `-an ${raw('gray16le')} -v fatal`,
    'rgb555.nut': `-an ${raw('rgb555le')}`,
    'two.mkv': `-map 0:v -map 0:v -c:v rawvideo -pix_fmt:0 gray -pix_fmt:1 nv12`,
    'tagged.mkv': `-an ${raw('yuv420p')} ${TAGS}`,
  });
  const hashes = ffmpegHashes(
    FILES.map(([name]) => at(name)),
    '-c copy',
  );
  copied = Object.fromEntries(FILES.map(([name], index) => [name, hashes[index]]));
});

describe.for(FILES)('%s', ([name, format]) => {
  test("opens with no flags, and has the file's own bytes and times", async () => {
    const { info, hashes, times, count, codes } = await readVideo(at(name));
    expect(info.claim.format).toBe(format);
    expect(info.fps).toBe(name in FROM_FFMPEG ? 25 : 30);
    expect(count).toBeGreaterThanOrEqual(10);
    expect(hashes).toEqual(copied[name]);
    expect(times).toEqual(ffprobeTimes(at(name)));
    expect(codes).toEqual([]);
  });

  test('seeks in any order', () =>
    withVideo(at(name), (source) => {
      for (const index of [9, 0, 5, 4, 9]) expect(md5(source.read(index).frame.data)).toBe(copied[name][index]);
      expect(source.read(12)).toBeUndefined();
    }));

  test('gives the same through a pipe', async () => {
    const { hashes, times, codes } = await readVideo(at(name));
    expect(await readTrickle(readFileSync(at(name)))).toMatchObject({ hashes, times, codes });
  });
});

const withoutAlpha = (rgba) => Buffer.from(rgba.filter((_, index) => index % 4 < 3));

function rgbOf({ data, reading }) {
  return withoutAlpha(render(rasterOf(rawPicture(bareFrame(data, 0), reading))).data);
}

const ffmpegRgb = (path) => ffmpeg(['-i', [path], '-pix_fmt rgb24 -f rawvideo -']);

test('an AVI file of 8-bit frames opens with its stored bytes, and with its palette if it has one', async () => {
  const [indexed, grey] = [at('indexed.avi'), at('grey.avi')];
  const samples = Buffer.from(Uint8Array.from({ length: 3 * 640 * 480 }, (_, index) => (index * 7) % 251));
  ffmpeg(['-f rawvideo -pix_fmt gray -s 640x480 -i - -c:v copy', [grey], raw('pal8'), [indexed]], samples);
  const [ofGrey, ofIndexed] = [await readVideo(grey), await readVideo(indexed)];
  expect(ofGrey).toMatchObject({ count: 3, codes: [], info: { claim: { format: 'GREY', width: 640, height: 480 } } });
  expect(md5(Buffer.concat(ofGrey.frames.map(({ data }) => data)))).toBe(md5(samples));
  expect(ofIndexed).toMatchObject({
    count: 3,
    codes: [],
    info: { claim: { format: 'PAL8', width: 640, height: 480 } },
  });
  expect(ofIndexed.hashes).toEqual(ffmpegHashes([indexed], '-c copy')[0]);
  expect(md5(Buffer.concat(ofIndexed.frames.map(rgbOf)))).toBe(md5(ffmpegRgb(indexed)));
});

test.for([
  ['padded.avi', []],
  ['rgb.mov', []],
  ['bgr.avi', ['not-as-stored']],
])("%s, with padded or bottom-up rows, shows ffmpeg's pictures", async ([name, expected]) => {
  const { frames, codes } = await readVideo(at(name));
  expect(md5(Buffer.concat(frames.map(rgbOf)))).toBe(md5(ffmpegRgb(at(name))));
  expect(codes).toEqual(expected);
});

test.for(['mov', 'nut'])('a bottom-up AVI file that ffmpeg copied into .%s is still the right way up', async (kind) => {
  ffmpeg(['-i', [at('bgr.avi')], '-c copy', [at(`bottom-up.${kind}`)]]);
  const { frames, codes } = await readVideo(at(`bottom-up.${kind}`));
  expect(md5(Buffer.concat(frames.map(rgbOf)))).toBe(md5(ffmpegRgb(at('bgr.avi'))));
  expect(codes).toEqual(['not-as-stored']);
});

test("GStreamer's planes are found behind their padding", async () => {
  expect((await readVideo(at('i420.mkv'))).info.claim).toMatchObject({ width: 66, strides: [68, 36, 36] });
});

test('MJPEG is found among the private data of a transport stream', async () => {
  const { hashes, times } = await readVideo(at('mjpeg.ts'));
  expect(hashes).toEqual(copied['no-index.nut']);
  expect(times.map((time) => (time - times[0]) / 40_000)).toEqual([0, 1, 2, 5, 6, 7, 8, 9, 10, 11]);
});

test("an AVI file's dropped frames leave gaps in the sequence", async () => {
  const { frames } = await readVideo(at('dropping.avi'));
  expect(frames.map(({ sequence }) => sequence)).toEqual([0, 1, 2, 5, 6, 7, 8, 9, 10, 11]);
});

test('a header that says only "16 bits" is not believed in silence', async () => {
  expect((await readVideo(at('grey16.avi'))).info.findings[0].message).toContain('gray16le');
  expect((await readVideo(at('grey16.avi'), { changes: { format: 'Y16 ' } })).codes).toEqual([]);
});

test("nor is the tag that ffmpeg gives NUT's untagged frames", async () => {
  expect((await readVideo(at('rgb555.nut'))).codes).toEqual(['assumed']);
});

test("frames that are all too small for their tag, as OpenCV's YUY2 are, are put down to the tag", async () => {
  const planar = testVideo('16x16', 2, '-c:v rawvideo -pix_fmt yuv420p -f avi -').toString('latin1');
  const path = savedVideo(Buffer.from(planar.replaceAll('I420', 'YUY2'), 'latin1'));
  expect((await readVideo(path, { partial: true })).info.findings[0].message).toContain(
    'takes 512 bytes, but the frames have 384',
  );
  expect((await readVideo(path, { changes: { format: 'YU12' } })).codes).toEqual([]);
});

test("an AVI file under a camera's own Bayer fourcc opens as that mosaic", async () => {
  const grey = testVideo('16x16', 2, '-c:v rawvideo -pix_fmt gray -f avi -').toString('latin1');
  const { info } = await readVideo(savedVideo(Buffer.from(grey.replaceAll('Y800', 'GRBG'), 'latin1')));
  expect(info.claim).toMatchObject({ format: 'GRBG', width: 16, height: 16 });
});

test("the header's colour and field order are taken", async () => {
  const { claim } = (await readVideo(at('tagged.mkv'))).info;
  expect(claim).toMatchObject({ colorspace: 3, ycbcrEnc: 2, quantization: 1, field: 9 });
});

test('of several video tracks, the first is read and the others are named', async () => {
  const open = (input) => readVideo(at('two.mkv'), { mode: { input } });
  expect(await open()).toMatchObject({ codes: ['other-tracks'], info: { claim: { format: 'GREY' } } });
  expect((await open(1)).info.claim.format).toBe('NV12');
  await expect(open(2)).rejects.toThrow('has 2 video tracks');
});

test.for(['yuyv.avi', 'grey16.nut', 'uyvy.mov'])('%s opens inside gzip, and tells if that is cut', async (name) => {
  const packed = gzipSync(readFileSync(at(name)));
  const cut = savedVideo(packed.subarray(0, -4), 'cut.gz');
  const piped = await openPipe(cut, { changes: {} });
  expect(await readVideo(savedVideo(packed, 'whole.gz'))).toMatchObject({ hashes: copied[name], codes: [] });
  for (const { hashes, info } of [await readVideo(cut), await contentsOf(piped, false)]) {
    expect(hashes).toEqual(copied[name]);
    expect(info.findings.map(({ message }) => message)).toEqual([expect.stringContaining('cut.gz')]);
  }
  piped.close();
});

test('the commands take a container as a file or from a pipe', { tags: 'slow' }, async () => {
  const planescope = commandLine(folder);
  const { frames, hashes, times } = await readVideo(at('yuyv.avi'));
  expect(planescope.json('info yuyv.avi')).toMatchObject({
    fourcc: 'YUYV',
    width: 66,
    height: 50,
    frames: 12,
    fps: 25,
  });
  expect(planescope.run('check yuyv.avi').status).toBe(0);
  expect(planescope.json('compare dropping.avi no-index.nut').frames.map(({ maxError }) => maxError)).toEqual(
    Array(10).fill(0),
  );
  const piped = planescope.pipe(readFileSync(at('yuyv.avi')), 'convert - --frame 7 --as raw -o -');
  expect(piped.stdout).toEqual(frames[7].data);
  planescope.ok('record yuyv.avi -o copy.mcap');
  const recorded = await withVideo(at('copy.mcap'), framesOf);
  expect(recorded.map(({ hash }) => hash)).toEqual(hashes);
  expect(recorded.map(({ timestamp }) => timestamp)).toEqual(times);
});
