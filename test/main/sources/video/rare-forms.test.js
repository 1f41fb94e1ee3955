/** What the containers allow and ffmpeg does not write. Expected values: the frames put in, and ffmpeg's reading. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ffmpegHashes, md5, readTrickle, readVideo, savedVideo, writeVideos } from '../../../support/containers';
import { bigEndianWords } from '../../../support/damage';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const bytesOf = (name) => readFileSync(join(folder, name));
const read = (data) => readVideo(savedVideo(data));
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hex = (text) => Buffer.from(text, 'hex');
const copiedHashes = (data) => ffmpegHashes([savedVideo(data)], '-c copy')[0];

beforeAll(() =>
  writeVideos(folder, '16x16', 0.2, {
    'a.mov': '-an -c:v mjpeg -pix_fmt yuvj420p',
    'tiny.mov': '-an -c:v rawvideo -pix_fmt rgb24 -s 2x2',
    'a.avi': '-an -c:v rawvideo -pix_fmt bgr24',
    'a.ts': '-an -c:v mjpeg -pix_fmt yuvj420p -s 64x64',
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

  test("a stream with no rate takes the file's", async () => {
    const data = bytesOf('a.avi');
    data.writeUInt32LE(0, data.indexOf('strh') + 8 + 24);
    data.writeUInt32LE(100_000, data.indexOf('avih') + 8);
    expect((await read(data)).info.fps).toBe(10);
  });
});

function lastPesIn(data) {
  const at = data.lastIndexOf(hex('000001e0'));
  expect(at).toBeGreaterThan(0);
  return at;
}

test('a PES header that runs into a second transport packet stays out of the frame', async () => {
  const data = bytesOf('a.ts');
  const { hashes } = await read(data);
  const pes = lastPesIn(data);
  const start = pes - (pes % 188);
  const end = pes + 9 + data[pes + 8];
  function packet(flag, counter, payload) {
    const head = [
      0x47,
      (data[start + 1] & 0x1f) | flag,
      data[start + 2],
      0x30 | (counter & 15),
      183 - payload.length,
      0,
    ];
    return joined(head, Buffer.alloc(182 - payload.length, 0xff), payload);
  }
  data[pes + 8] += 2;
  const first = packet(0x40, data[start + 3] - 1, data.subarray(pes, end));
  const second = packet(0, data[start + 3], joined([0xff, 0xff], data.subarray(end, start + 188)));
  const split = joined(data.subarray(0, start), first, second, data.subarray(start + 188));
  expect(await read(split)).toMatchObject({ hashes, codes: [] });
});

test('a transport packet that was lost inside a frame is reported, but a join of two streams is not', async () => {
  const data = bytesOf('a.ts');
  const pes = lastPesIn(data);
  const second = pes - (pes % 188) + 188;
  const lossy = joined(data.subarray(0, second), data.subarray(second + 188));
  for (const { hashes, codes } of [await read(lossy), await readTrickle(lossy)]) {
    expect(hashes).toHaveLength(5);
    expect(codes).toEqual(['file-damaged']);
  }
  expect(await read(joined(data, data))).toMatchObject({ count: 10, codes: [] });
});
