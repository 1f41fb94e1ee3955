/** What NUT's specification allows, and what its checksums catch. Expected values: ffmpeg's reading. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ffmpegHashes, readTrickle, readVideo, savedVideo, writeVideos } from '../../../support/containers';
import { bigEndianWords } from '../../../support/damage';
import { ffmpeg } from '../../../support/programs';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const [STREAM, SYNCPOINT] = ['4e5311405bf2f9db', '4e4be4adeeca4569'].map((code) => Buffer.from(code, 'hex'));
let sound;
let hashes;

/** Each frame is large enough to have a syncpoint and a checksum. */
beforeAll(() => {
  writeVideos(folder, '16x16', 0.16, { 'a.nut': '-an -c:v rawvideo -pix_fmt yuv444p -s 160x160 -write_index 0' });
  sound = readFileSync(join(folder, 'a.nut'));
  [hashes] = ffmpegHashes([join(folder, 'a.nut')], '-c copy');
});

function withChecksum(bytes) {
  let rest = 0n;
  for (const byte of joined(bytes, [0, 0, 0, 0])) {
    rest = (rest << 8n) | BigInt(byte);
    for (let bit = 7n; bit >= 0n; bit--) if (rest >> (32n + bit)) rest ^= 0x104c11db7n << bit;
  }
  return joined(bytes, bigEndianWords(Number(rest)));
}

const spliced = (at, length, bytes) => joined(sound.subarray(0, at), bytes, sound.subarray(at + length));
const secondSyncpoint = () => sound.indexOf(SYNCPOINT, sound.indexOf(SYNCPOINT) + 1);
const endOfPacket = (at) => at + 9 + sound[at + 8];

async function expectAllFrames(data) {
  for (const found of [await readVideo(savedVideo(data)), await readTrickle(data)])
    expect(found).toMatchObject({ hashes, times: [0, 40_000, 80_000, 120_000], codes: [] });
}

test.for([
  ['among the headers', () => sound.indexOf(STREAM)],
  ['among the frames', secondSyncpoint],
])('a packet of a kind that is not known is passed over %s', ([, place]) =>
  expectAllFrames(spliced(place(), 0, joined('NZfuture', [7], withChecksum('new')))),
);

test('a length may be stuffed', async () => {
  const data = spliced(secondSyncpoint() + 8, 0, Buffer.alloc(8, 0x80));
  expect(ffmpegHashes([savedVideo(data)], '-c copy')[0]).toEqual(hashes);
  await expectAllFrames(data);
});

test("the stream's colour space is taken", async () => {
  const at = sound.indexOf(STREAM);
  const body = joined(sound.subarray(at + 9, endOfPacket(at) - 5), [18]);
  const { info } = await readVideo(savedVideo(spliced(at + 9, body.length + 4, withChecksum(body))));
  expect(info.claim).toMatchObject({ ycbcrEnc: 2, quantization: 1 });
});

test.for([
  ["a syncpoint's time", () => secondSyncpoint() + 10],
  ["a frame's length", () => endOfPacket(secondSyncpoint()) + 4],
])('a wrong bit in %s costs that frame, and is reported', async ([, place]) => {
  const data = Buffer.from(sound);
  data[place()] ^= 1;
  expect(await readVideo(savedVideo(data))).toMatchObject({ hashes: hashes.toSpliced(1, 1), codes: ['file-damaged'] });
});

test('a short first frame casts no doubt on the header, in a file or a pipe', async () => {
  [200, 256, 256].forEach((length, index) => writeFileSync(join(folder, `${index}.raw`), Buffer.alloc(length, index)));
  const data = ffmpeg(
    `-f image2 -c:v rawvideo -pixel_format gray -video_size 16x16 -i ${folder}/%d.raw -c copy -f nut -`,
  );
  for (const found of [await readVideo(savedVideo(data)), await readTrickle(data)])
    expect([found.hashes.length, found.codes]).toEqual([3, []]);
});
