/** Transport streams as other muxers and lossy links leave them. Expected values: ffmpeg's packets and pictures. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { startCodedUnits } from '../../../../core/codecs/video/units';
import { times } from '../../../../core/common/numbers';
import { ffmpegHashes, md5, readTrickle, readVideo, savedVideo, writeVideos } from '../../../support/containers';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const hex = (text) => Buffer.from(text, 'hex');
const read = (data, request) => readVideo(savedVideo(data), request);
const readBothWays = async (data) => [await read(data), await readTrickle(data)];

const WRITTEN = {
  'h264.ts': '-an -c:v libx264 -preset ultrafast -g 4 -slices 2 -pix_fmt yuv420p',
  'mpeg2.ts': '-an -c:v mpeg2video -g 4',
  'mjpeg.ts': '-an -c:v mjpeg -pix_fmt yuvj420p',
};
const files = {};

beforeAll(async () => {
  writeVideos(folder, '64x64', 0.4, WRITTEN);
  for (const name of Object.keys(WRITTEN)) {
    const path = join(folder, name);
    files[name] = { path, data: readFileSync(path), ...(await readVideo(path)) };
  }
});

const packetsOf = (data) => times(data.length / 188, (index) => data.subarray(188 * index, 188 * (index + 1)));
const isVideo = (packet) => (packet.readUInt16BE(1) & 0x1fff) === 0x100;
const startsPes = (packet) => isVideo(packet) && (packet[1] & 0x40) !== 0;

function pesOf({ data, time, statesLength, stuffing = 0 }) {
  const ticks = 0.09 * time;
  const stamp = time === undefined ? [] : [0x21, ticks >> 22, (ticks >> 14) | 1, ticks >> 7, (ticks << 1) | 1];
  const fields = joined(stamp, Buffer.alloc(stuffing, 0xff));
  const pes = joined(hex('000001e0000080'), [time === undefined ? 0 : 0x80, fields.length], fields, data);
  if (statesLength) pes.writeUInt16BE(pes.length - 6, 4);
  return pes;
}

/** The tables of one of ffmpeg's files, and then a PES packet for each part. */
function remuxed(name, parts) {
  const tables = packetsOf(files[name].data).slice(0, 3);
  const packets = [];
  for (const pes of parts.map(pesOf)) {
    for (let at = 0; at < pes.length; at += 182) {
      const payload = pes.subarray(at, at + 182);
      const head = [0x47, at ? 1 : 0x41, 0, 0x30 | (packets.length & 15), 183 - payload.length, 0];
      packets.push(joined(head, Buffer.alloc(182 - payload.length, 0xff), payload));
    }
  }
  return joined(...tables, ...packets);
}

const partsOf = (name) => files[name].frames.map(({ data, timestamp }) => ({ data, time: timestamp }));
const timedOnly = (parts, isTimed) => parts.map((part, index) => (isTimed(index) ? part : { data: part.data }));

describe('frames with no timestamp', () => {
  test.for(Object.keys(WRITTEN))('are frames of their own in %s, timed by those around them', async (name) => {
    const { hashes, times } = files[name];
    const data = remuxed(
      name,
      timedOnly(partsOf(name), (index) => index % 4 === 2),
    );
    if (name !== 'mjpeg.ts') expect(ffmpegHashes([savedVideo(data)], '-c copy')[0]).toEqual(hashes);
    for (const found of await readBothWays(data)) expect(found).toMatchObject({ hashes, times, codes: ['assumed'] });
  });

  test('are read even if none has one', async () => {
    const parts = timedOnly(partsOf('h264.ts'), () => false);
    const { hashes, info } = await read(remuxed('h264.ts', parts));
    expect(hashes).toEqual(files['h264.ts'].hashes);
    expect(info.fps).toBeUndefined();
  });
});

describe('a frame in several PES packets is one frame', () => {
  const inUnits = (data) => [...startCodedUnits(data)].map(({ offset, end }) => data.subarray(offset, end));
  const inHalves = (data) => [data.subarray(0, data.length >> 1), data.subarray(data.length >> 1)];

  test.for([
    ['each NAL unit, with the same time', 'h264.ts', inUnits, true],
    ['each NAL unit, with no time', 'h264.ts', inUnits, false],
    ['half of a JPEG', 'mjpeg.ts', inHalves, false],
  ])('with one for %s', async ([, name, split, repeatsTime]) => {
    const { hashes, times } = files[name];
    const parts = partsOf(name).flatMap(({ data, time }) =>
      split(data).map((piece, index) => ({ data: piece, time: index === 0 || repeatsTime ? time : undefined })),
    );
    for (const found of await readBothWays(remuxed(name, parts)))
      expect(found).toMatchObject({ hashes, times, codes: [] });
  });

  /** Interlaced H.264 of 16x32, whose fields are each one macroblock of plain samples (I_PCM). */
  function codedFields(count) {
    const bytes = (bits) =>
      bits
        .replaceAll(' ', '')
        .match(/.{1,8}/g)
        .map((byte) => parseInt(byte.padEnd(8, 0), 2));
    const nal = (type, ...parts) => joined([0, 0, 0, 1, type], ...parts);
    const sequenceSet = nal(0x67, [77, 0, 30], bytes('1 1 011 010 0 1 1 0 0 1 0 0 1'));
    const pictureSet = nal(0x68, bytes('1 1 0 0 1 1 1 0 00 1 1 1 0 0 0 1'));
    return times(count, (index) => {
      const number = (index >> 1).toString(2).padStart(4, 0);
      const header = `1 0001000 1 ${number} 1 ${index % 2} ${index === 0 ? '1 00' : '0'} 1 000011010`;
      const slice = nal(index === 0 ? 0x65 : 0x61, bytes(header), Buffer.alloc(384, 30 + 9 * index), [0x80]);
      return index === 0 ? joined(sequenceSet, pictureSet, slice) : slice;
    });
  }

  test.for([true, false])('with one for each field, of which the second is timed: %s', async (isTimed) => {
    const parts = codedFields(12).map((data, index) => ({ data, time: 20_000 * index }));
    const path = savedVideo(
      remuxed(
        'h264.ts',
        timedOnly(parts, (index) => isTimed || index % 2 === 0),
      ),
    );
    const found = await readVideo(path, { decodes: true });
    expect(found).toMatchObject({ count: 6, codes: [], times: times(6, (index) => 40_000 * index) });
    expect(found.hashes).toEqual(ffmpegHashes([path])[0]);
  });
});

test('a PES header that runs into a second transport packet stays out of the frame', async () => {
  const parts = partsOf('h264.ts').map((part) => ({ ...part, stuffing: 200 }));
  expect(await read(remuxed('h264.ts', parts))).toMatchObject({ hashes: files['h264.ts'].hashes, codes: [] });
});

describe('a lossy link', () => {
  /** `change` gets the packets, and the place of each that starts a frame. */
  function changed(change) {
    const packets = packetsOf(Buffer.from(files['mjpeg.ts'].data));
    const starts = packets.flatMap((packet, index) => (startsPes(packet) ? [index] : []));
    change(packets, starts);
    return joined(...packets);
  }
  const lastOfFrame = (packets, next) => packets.slice(0, next).findLastIndex(isVideo);

  test.for([
    ['packets inside a frame', 10, (packets, starts) => packets.splice(starts[4] + 1, 1)],
    ['the last packet of a frame', 10, (packets, starts) => packets.splice(lastOfFrame(packets, starts[5]), 1)],
    ['a whole frame', 9, (packets, starts) => packets.splice(starts[4], starts[5] - starts[4])],
    ['one of the very first packets', 10, (packets, starts) => packets.splice(starts[0] + 1, 1)],
  ])('that lost %s is reported', async ([, count, change]) => {
    const data = changed(change);
    expect((await read(data)).count).toBe(count);
    const { hashes, info } = await readVideo(savedVideo(data, 'capture.ts'));
    expect(hashes).toHaveLength(count);
    expect(info.findings.map(({ message }) => message)).toEqual([expect.stringContaining('were lost')]);
  });

  test('that marked a packet as damaged is reported', async () => {
    for (const { hashes, info } of await readBothWays(
      changed((packets, starts) => (packets[starts[4] + 1][1] |= 0x80)),
    )) {
      expect(hashes).toEqual(files['mjpeg.ts'].hashes);
      expect(info.findings.map(({ message }) => message)).toEqual([expect.stringContaining('transport error bit')]);
    }
  });

  test.for([0, 1])('that sent packet %i of a frame twice has spoilt nothing', async (index) => {
    const data = changed((packets, starts) => packets.splice(starts[4] + index, 0, packets[starts[4] + index]));
    for (const found of await readBothWays(data))
      expect(found).toMatchObject({ hashes: files['mjpeg.ts'].hashes, codes: [] });
  });

  test('is not blamed for a join of two recordings', async () => {
    const { data } = files['mjpeg.ts'];
    expect(await read(joined(data, data))).toMatchObject({ count: 20, codes: [] });
  });
});

test.for([
  ['inside a packet', 100],
  ['between two packets, short of the stated length', 188],
])('a stream that ends %s is cut, and not damaged', async ([, lost]) => {
  const parts = partsOf('mjpeg.ts').map((part) => ({ ...part, statesLength: true }));
  for (const found of await readBothWays(remuxed('mjpeg.ts', parts).subarray(0, -lost)))
    expect(found).toMatchObject({ hashes: files['mjpeg.ts'].hashes.slice(0, -1), codes: ['partial-frame'] });
});

/** Our reader does not check the table's checksum. */
function withStreamType(data, type) {
  data[data.indexOf(hex('1be100'))] = type;
  return data;
}

test('VC-1 is read as V4L2 delivers it', async () => {
  const frames = ['0000010fc8000000010e480000010dc0', '0000010d11', '0000010d22'].map(hex);
  const parts = frames.map((data, index) => ({ data, time: 40_000 * index }));
  const { info, hashes } = await read(withStreamType(remuxed('h264.ts', parts), 0xea));
  expect(info.claim.format).toBe('VC1G');
  expect(hashes).toEqual(frames.map(md5));
});

test('VVC is passed to ffmpeg under its name', async () => {
  await expect(read(withStreamType(remuxed('h264.ts', partsOf('mjpeg.ts')), 0x33))).rejects.toThrow('the VVC stream');
});
