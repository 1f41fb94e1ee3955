/** What curl saves from a camera's web server. Expected values: the pictures put in, and ffmpeg's own stream. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { peekInto } from '../../../../core/files/containers';
import { kindOf } from '../../../../core/files/kinds';
import { MULTIPART } from '../../../../core/files/video/kinds';
import { readTrickle, readVideo, savedVideo, writeVideos } from '../../../support/containers';
import { scratchFolder } from '../../../support/samples';

const folder = scratchFolder();
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const readBothWays = async (data) => [await readVideo(savedVideo(data)), await readTrickle(data)];
let jpegs;
let hashes;

beforeAll(async () => {
  const MJPEG = '-an -c:v mjpeg -pix_fmt yuvj420p';
  writeVideos(folder, '16x16', 0.16, { 'a.avi': MJPEG, stream: `${MJPEG} -f mpjpeg` });
  const found = await readVideo(join(folder, 'a.avi'));
  jpegs = found.frames.map(({ data }) => data);
  hashes = found.hashes;
});

const TYPE = 'Content-Type: image/jpeg\r\n';
const lengthOf = (jpeg, more = 0) => `Content-Length: ${jpeg.length + more}\r\n`;
const timeOf = (index) => `X-Timestamp: 17.${index}00000\r\n`;
const streamOf = (part) => joined(...jpegs.flatMap(part));
const timed = (jpeg, index) => [`--boundarydonotcross\r\n${TYPE}${lengthOf(jpeg)}${timeOf(index)}\r\n`, jpeg, '\r\n'];
const unmeasured = (jpeg) => [`--frame\r\n${TYPE}\r\n`, jpeg, '\r\n\r\n'];

const STREAMS = {
  ffmpeg: () => readFileSync(join(folder, 'stream')),
  'mjpg-streamer and ustreamer': () => streamOf(timed),
  "the server's answer first": () =>
    joined('HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace;boundary=b\r\n\r\n', streamOf(timed)),
  'a line end first': () => streamOf((jpeg) => [`\r\n--1234567890987654321\r\n${TYPE}${lengthOf(jpeg)}\r\n`, jpeg]),
  'no first boundary': () => streamOf((jpeg) => [`${TYPE}${lengthOf(jpeg)}\r\n`, jpeg, '\r\n--123\r\n']),
  'no lengths': () => streamOf(unmeasured),
  'no lengths, and a last boundary': () => joined(streamOf(unmeasured), '--frame--\r\n'),
  'bare line feeds, and no dashes': () =>
    streamOf((jpeg) => [`myboundary\ncontent-type:image/jpeg\ncontent-length:    ${jpeg.length}\n\n`, jpeg, '\n']),
  'wrong lengths': () => streamOf((jpeg) => [`--b\r\n${TYPE}${lengthOf(jpeg, -9)}\r\n`, jpeg, '\r\n']),
  'text between the pictures': () =>
    streamOf((jpeg, index) => [
      ...timed(jpeg, index),
      '--b\r\nContent-Type: text/plain\r\nContent-Length: 2\r\n\r\nOK\r\n',
    ]),
};

test.for(Object.keys(STREAMS))('a multipart stream gives its JPEGs and nothing else: %s', async (name) => {
  for (const found of await readBothWays(STREAMS[name]()))
    expect(found).toMatchObject({ hashes, codes: [], info: { claim: { format: 'MJPG' } } });
});

test("the server's timestamps are the frames'", async () => {
  for (const { times } of await readBothWays(streamOf(timed))) expect(times).toEqual([17e6, 17.1e6, 17.2e6, 17.3e6]);
});

test('with none, a file has no rate, and a pipe has the times of arrival', async () => {
  const [file, pipe] = await readBothWays(streamOf(unmeasured));
  expect(file.info.fps).toBeUndefined();
  expect(pipe.times[0]).toBeGreaterThan(0);
});

test('a download that was stopped gives its whole frames', async () => {
  const data = streamOf(timed);
  for (const found of await readBothWays(data.subarray(0, -50)))
    expect(found).toMatchObject({ hashes: hashes.slice(0, 3), codes: ['partial-frame'] });
  for (const found of await readBothWays(data.subarray(0, data.lastIndexOf('Length'))))
    expect(found).toMatchObject({ hashes: hashes.slice(0, 3), codes: [] });
});

test('a spoilt header costs one frame', async () => {
  const data = streamOf(timed);
  data[data.indexOf(timeOf(1))] = 0;
  for (const found of await readBothWays(data))
    expect(found).toMatchObject({ hashes: hashes.toSpliced(1, 1), codes: ['file-damaged'] });
});

test('a dark frame that begins with dashes is not taken for one', () => {
  expect(kindOf(peekInto(Buffer.alloc(9000, '-')))).not.toBe(MULTIPART);
});
