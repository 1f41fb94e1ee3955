/** What the containers allow and ffmpeg does not write. Expected values: the frames put in, and ffmpeg's reading. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  ffmpegHashes,
  ffprobeTimes,
  md5,
  readTrickle,
  readVideo,
  savedVideo,
  writeVideos,
} from '../../../support/containers';
import { bigEndianWords } from '../../../support/damage';
import { ffmpeg } from '../../../support/programs';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const bytesOf = (name) => readFileSync(join(folder, name));
const read = (data) => readVideo(savedVideo(data));
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hex = (text) => Buffer.from(text, 'hex');
const copiedHashes = (data) => ffmpegHashes([savedVideo(data)], '-c copy')[0];

const retagged = (name, old, tag) => Buffer.from(bytesOf(name).toString('latin1').replaceAll(old, tag), 'latin1');

async function expectFfmpegPictures(data) {
  const path = savedVideo(data);
  const found = await readVideo(path, { decodes: true });
  expect(found.hashes).toEqual(ffmpegHashes([path])[0]);
  return found;
}

beforeAll(() =>
  writeVideos(folder, '16x16', 0.2, {
    'a.mov': '-an -c:v mjpeg -pix_fmt yuvj420p',
    'tiny.mov': '-an -c:v rawvideo -pix_fmt rgb24 -s 2x2',
    'a.avi': '-an -c:v rawvideo -pix_fmt bgr24',
    'palette.avi': '-an -c:v rawvideo -pix_fmt pal8',
    'words.mov': '-an -c:v rawvideo -pix_fmt gray16be',
    'wide.mov': '-an -c:v rawvideo -pix_fmt argb',
    'limited.mkv': '-an -c:v mjpeg -pix_fmt yuv420p -color_range tv -colorspace bt709 -strict -1',
    'h264.mov': '-an -c:v libx264 -preset ultrafast -pix_fmt yuv420p',
    'mpeg2.mov': '-an -c:v mpeg2video -g 3 -bf 2',
    'fragments.mov': '-an -c:v mjpeg -pix_fmt yuvj420p -movflags frag_keyframe+delay_moov+default_base_moof',
    'msmpeg4.mov': '-an -c:v msmpeg4',
    'mpeg1.avi': '-an -c:v mpeg1video',
  }),
);

describe('Matroska', () => {
  function element(id, ...parts) {
    const body = joined(...parts);
    return joined(hex(id), bigEndianWords(0x10000000 + body.length), body);
  }

  function movie(clusters, ...ofTrack) {
    const video = element('e0', element('b0', [20]), element('ba', [15]), element('2eb524', 'Y800'));
    const kind = [element('d7', [1]), element('83', [1]), element('86', 'V_UNCOMPRESSED')];
    const entry = element('ae', ...kind, element('23e383', bigEndianWords(40e6)), video, ...ofTrack);
    const info = element('1549a966', element('2ad7b1', bigEndianWords(1e6)));
    const segment = element('18538067', info, element('1654ae6b', entry), ...clusters);
    return joined(element('1a45dfa3', element('4282', 'matroska')), segment);
  }

  const FRAMES = [1, 2, 3].map((value) => Buffer.alloc(300, value));
  const hashes = FRAMES.map(md5);
  const block = (frame, id = 'a3') => element(id, [0x81, 0, 0, 0x80], frame);
  const cluster = (time, ...parts) => element('1f43b675', element('e7', [time]), ...parts);
  const around = (middle) => movie([cluster(0, block(FRAMES[0])), middle, cluster(80, block(FRAMES[2]))]);

  test('elements that are not known are skipped, among clusters and inside them', async () => {
    const [long, short] = [element('1abcdef0', 'from a later version'), element('c9', 'new')];
    const first = cluster(0, short, long, block(FRAMES[0]), short);
    const data = movie([first, long, cluster(40, block(FRAMES[1])), cluster(80, block(FRAMES[2])), long]);
    for (const found of [await read(data), await readTrickle(data)]) expect(found).toMatchObject({ hashes, codes: [] });
  });

  test.for([
    ['an element that overruns its cluster', cluster(40, hex('c9c0'))],
    ['an element that leads to no other', cluster(40, element('c9', 'new'), Buffer.alloc(9))],
    ['a block with a spoilt ID', cluster(40, block(FRAMES[1], 'b3'))],
    ['a cluster with a spoilt ID', element('1f43b775', element('e7', [40]), block(FRAMES[1]))],
    ['a time with a spoilt ID', element('1f43b675', element('e6', [40]), block(FRAMES[1]))],
  ])('%s is damage', async ([, middle]) => {
    expect(await read(around(middle))).toMatchObject({ hashes: [hashes[0], hashes[2]], codes: ['file-damaged'] });
  });

  test.for([
    ['Xiph', '8202ff2dff2d'],
    ['fixed', '8402'],
    ['EBML', '8602412cbf'],
  ])('a block with %s lacing gives each of its frames, at the rate of the track', async ([, lacing]) => {
    const data = movie([cluster(0, element('a3', [0x81, 0, 0], hex(lacing), ...FRAMES))]);
    expect(copiedHashes(data)).toEqual(hashes);
    for (const found of [await read(data), await readTrickle(data)])
      expect(found).toMatchObject({ hashes, times: [0, 40_000, 80_000], codes: [] });
  });

  test('laces that do not fill their block are damage', async () => {
    const data = around(cluster(40, element('a3', hex('8100008406'), FRAMES[1])));
    expect(await read(data)).toMatchObject({ hashes: [hashes[0], hashes[2]], codes: ['file-damaged'] });
  });

  const stripping = (scope) =>
    element('6240', element('5032', [scope]), element('5034', element('4254', [3]), element('4255', [1, 1])));

  test.for([
    [1, FRAMES[0].subarray(2)],
    [2, FRAMES[0]],
  ])('stripped bytes go back only where scope %i says', async ([scope, stored]) => {
    const data = movie([cluster(0, block(stored))], element('6d80', stripping(scope)));
    expect((await read(data)).hashes).toEqual([hashes[0]]);
  });

  const zlib = element('6d80', element('6240', element('5034')));

  test('frames that are compressed with zlib are unpacked', async () => {
    const data = movie(
      FRAMES.map((frame, index) => cluster(40 * index, block(deflateSync(frame)))),
      zlib,
    );
    expect(copiedHashes(data)).toEqual(hashes);
    for (const found of [await read(data), await readTrickle(data)]) expect(found).toMatchObject({ hashes, codes: [] });
  });

  test.for([
    ['is spoilt', Buffer.from('no zlib')],
    ['unpacks to far more than a picture', deflateSync(Buffer.alloc(2 ** 23))],
  ])('one that %s is empty, and reported', async ([, bad]) => {
    const blocks = [deflateSync(FRAMES[0]), bad, deflateSync(FRAMES[2])].map((frame) => block(frame));
    const expected = { hashes: [hashes[0], md5(''), hashes[2]], codes: ['file-damaged'] };
    expect(await read(movie([cluster(0, ...blocks)], zlib))).toMatchObject(expected);
  });

  test("a JPEG's own range and matrix are believed before the header's", async () => {
    const { claim } = (await read(bytesOf('limited.mkv'))).info;
    expect([claim.quantization, claim.ycbcrEnc]).toEqual([undefined, undefined]);
  });

  test('frames that are encrypted as well as stripped are refused', async () => {
    const encryption = element('6240', element('5031', [1]), element('5033', [1]), element('5035'));
    const data = movie([cluster(0, block(FRAMES[0]))], element('6d80', stripping(1), encryption));
    await expect(read(data)).rejects.toThrow('encrypted');
  });
});

describe('QuickTime', () => {
  /** The header comes last, so no frame moves. `path` ends with the box to replace. */
  function withBox(data, path, type, body) {
    const starts = path.split('/').map((name) => data.lastIndexOf(name) - 4);
    const at = starts.pop();
    const end = at + data.readUInt32BE(at);
    const changed = joined(data.subarray(0, at), bigEndianWords(8 + body.length), type, body, data.subarray(end));
    for (const start of starts) changed.writeUInt32BE(data.readUInt32BE(start) + changed.length - data.length, start);
    return changed;
  }

  test.for([
    [4, 'tiny.mov'],
    [8, 'tiny.mov'],
    [16, 'a.mov'],
  ])('a compact table of %i-bit sizes is read', async ([bits, name]) => {
    const { frames, hashes } = await read(bytesOf(name));
    const digits = frames.map(({ data }) => data.length.toString(16).padStart(bits / 4, '0')).join('');
    const table = joined(bigEndianWords(0, bits, frames.length), hex(`${digits}0`));
    const data = withBox(bytesOf(name), 'moov/trak/mdia/minf/stbl/stsz', 'stz2', table);
    expect(copiedHashes(data)).toEqual(hashes);
    expect(await read(data)).toMatchObject({ hashes, count: 5, codes: [] });
  });

  test('an edit of no length shows nothing', async () => {
    const { hashes } = await read(bytesOf('a.mov'));
    const edits = bigEndianWords(0, 2, 0, 0, 0x10000, 200, 0, 0x10000);
    expect((await read(withBox(bytesOf('a.mov'), 'moov/trak/edts/elst', 'elst', edits))).hashes).toEqual(hashes);
  });

  test('an edit at twice the speed shows all its frames, in half the time', async () => {
    const { hashes } = await read(bytesOf('a.mov'));
    const edits = bigEndianWords(0, 1, 100, 0, 0x20000);
    const found = await read(withBox(bytesOf('a.mov'), 'moov/trak/edts/elst', 'elst', edits));
    expect(found).toMatchObject({ hashes, times: [0, 20_000, 40_000, 60_000, 80_000] });
  });

  test('fragments that were joined on the way keep their times', async () => {
    const data = bytesOf('fragments.mov');
    const path = savedVideo(
      joined(data.subarray(0, data.indexOf('moof') - 4), data.subarray(data.lastIndexOf('moof') - 4)),
    );
    expect(data.includes('elst')).toBe(true);
    expect(ffprobeTimes(path)).toEqual([160_000]);
    expect((await readVideo(path)).times).toEqual([160_000]);
  });

  test("Y216 is Targa's, and not Microsoft's", async () => {
    const { info } = await expectFfmpegPictures(retagged('wide.mov', 'raw ', 'Y216'));
    expect(info.claim.format).toBe('yuv422p16le');
  });

  test('BGGR is the 16-bit mosaic that ffmpeg takes it for', async () => {
    const { info } = await expectFfmpegPictures(retagged('words.mov', 'b16g', 'BGGR'));
    expect(info.claim.format).toBe('bayer_rggb16be');
  });

  test.for([
    ['h264.mov', 'avc1', 'xalg', 'H264'],
    ['mpeg2.mov', 'm2v1', 'xdv7', 'MPG2'],
  ])("%s is known under a camcorder's tag", async ([name, old, tag, format]) => {
    const { info } = await expectFfmpegPictures(retagged(name, old, tag));
    expect(info.claim.format).toBe(format);
  });

  test("a codec is known under AVI's tag, as OpenCV writes it", () =>
    expectFfmpegPictures(retagged('msmpeg4.mov', '3IVD', 'MP43')));

  test('a compressed header is named as the cause', async () => {
    const data = withBox(bytesOf('a.mov'), 'moov/trak', 'cmov', Buffer.alloc(8));
    await expect(read(data)).rejects.toThrow('header is compressed');
  });
});

describe('AVI', () => {
  test.for(['DIB ', 'RGB ', 'RAW '])('rows under the tag "%s" are bottom-up if the height is positive', async (tag) => {
    const data = bytesOf('a.avi');
    const { frames, hashes } = await read(data);
    const format = data.indexOf('strf') + 8;
    data.write(tag, format + 16);
    expect(await read(data)).toMatchObject({ hashes, codes: [] });
    data.writeInt32LE(16, format + 8);
    const turned = await read(data);
    expect(turned.codes).toEqual(['not-as-stored']);
    expect(turned.frames[0].data.subarray(0, 48)).toEqual(frames[0].data.subarray(-48));
  });

  test.for([
    ['counts', 124],
    ['does not count', 40],
  ])('a palette is found behind an extension that the header %s', async ([, headerBytes]) => {
    const plain = bytesOf('palette.avi');
    const format = plain.indexOf('strf') + 8;
    const data = joined(plain.subarray(0, format + 40), Buffer.alloc(84, 7), plain.subarray(format + 40));
    for (const at of [4, data.indexOf('hdrl') - 4, data.indexOf('strl') - 4, format - 4])
      data.writeUInt32LE(data.readUInt32LE(at) + 84, at);
    data.writeUInt32LE(headerBytes, format);
    const first = ffmpeg(['-i', [savedVideo(data)], '-frames:v 1 -f rawvideo -']);
    const expected = Array.from({ length: 256 }, (_, index) => first.readUInt32LE(256 + 4 * index));
    expect((await read(data)).info.claim.palette).toEqual(expected);
  });

  test.for([
    ["OpenCV's tag", 'PIM1'],
    ['a tag that only ffmpeg knows', 'MMES'],
  ])('MPEG-1 gives every picture under %s', ([, tag]) => expectFfmpegPictures(retagged('mpeg1.avi', 'mpg1', tag)));

  test("a stream with no rate takes the file's", async () => {
    const data = bytesOf('a.avi');
    data.writeUInt32LE(0, data.indexOf('strh') + 8 + 24);
    data.writeUInt32LE(100_000, data.indexOf('avih') + 8);
    expect((await read(data)).info.fps).toBe(10);
  });
});
