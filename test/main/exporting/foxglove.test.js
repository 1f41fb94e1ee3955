/** The file is read as the viewers read it: by @mcap/core and protobufjs, against the schemas of @foxglove/schemas. */
import { foxgloveMessageSchemas, generateProto } from '@foxglove/schemas/internal';
import { McapIndexedReader, McapWriter, TempBuffer } from '@mcap/core';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import protobuf from 'protobufjs';
import 'protobufjs/ext/descriptor';
import { describe, expect, test } from 'vitest';
import { segmentsOf } from '../../../core/codecs/jpeg/segments';
import { startCodedUnits } from '../../../core/codecs/video/units';
import { rasterOf } from '../../../core/decode/raster';
import { exportFrames } from '../../../main/exporting/export-frames';
import { loadZstd } from '../../../main/recording/compression';
import { record } from '../../../main/recording/record';
import { openSource } from '../../../main/sources/open';
import { walkFrames } from '../../../main/sources/walk';
import { noise } from '../../support/pixels';
import { ffmpeg, testVideo } from '../../support/programs';
import { decoded, rgbaOf, scratchFolder } from '../../support/samples';

const folder = scratchFolder();
const stop = new AbortController().signal;
const ALL = { first: 0, last: Infinity };
let files = 0;
const freshPath = (extension) => join(folder, `${files++}.${extension}`);

function saved(data, extension = 'bin') {
  const path = freshPath(extension);
  writeFileSync(path, data);
  return path;
}

/** The type as its makers define it. */
function makersType(name) {
  const root = protobuf.Root.fromJSON(protobuf.common.get('google/protobuf/timestamp.proto'));
  protobuf.parse(generateProto(foxgloveMessageSchemas[name], []), root, { keepCase: true });
  return root.resolveAll().lookupType(name);
}

const fieldsOf = (type) =>
  Object.fromEntries(type.fieldsArray.map(({ name, id, ...field }) => [name, [id, field.type.replace(/^\./, '')]]));

function parserFor({ name, encoding, data }) {
  if (encoding === 'jsonschema') {
    const { properties } = JSON.parse(Buffer.from(data));
    return (bytes) => {
      const message = JSON.parse(Buffer.from(bytes));
      for (const [key, value] of Object.entries(message))
        expect(properties[key].type.replace('integer', 'number').replace('array', 'object')).toBe(typeof value);
      return message;
    };
  }
  const type = protobuf.Root.fromDescriptor(data, { keepCase: true }).resolveAll().lookupType(name);
  expect(fieldsOf(type)).toEqual(fieldsOf(makersType(type.name)));
  return (bytes) => type.toObject(type.decode(Buffer.from(bytes)), { longs: Number, defaults: true });
}

/** Each topic's messages. */
async function topicsIn(path) {
  const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(readFileSync(path)) });
  const topics = {};
  for (const { topic, schemaId } of reader.channelsById.values()) {
    const parse = parserFor(reader.schemasById.get(schemaId));
    const messages = (topics[topic.replace('/camera/', '')] = []);
    for await (const { data, logTime } of reader.readMessages({ topics: [topic], validateCrcs: true }))
      messages.push({ ...parse(data), logTime });
  }
  return topics;
}

async function exported(path, changes = {}, range = ALL) {
  const output = freshPath('mcap');
  const remarks = [];
  const opened = await openSource({ paths: [path], changes, partial: true });
  const job = {
    kind: 'foxglove',
    output,
    range,
    changes: opened.changes,
    stop,
    onRemark: (text) => remarks.push(text),
  };
  const count = await exportFrames(opened.source, job).finally(() => opened.source.close());
  return { ...(await topicsIn(output)), output, count, said: remarks.join(' ') };
}

async function picturesIn(path, request) {
  const { source } = await openSource({ paths: [path], changes: {}, ...request });
  const pictures = [];
  for await (const { picture } of walkFrames(source, { range: ALL, changes: {}, decodes: true, stop }))
    pictures.push(Buffer.from(rgbaOf(rasterOf(picture)).data));
  source.close();
  return pictures;
}

const FULL = { quantization: 1 };
const SIZE = { width: 4, height: 2 };

describe('a frame that the viewers show rightly keeps its bytes, and opens again as the same picture', () => {
  test.each([
    ['GREY', 'mono8', 4, {}],
    ['GREY', 'mono8', 7, { strides: [7] }],
    ['Y16 ', 'mono16', 8, {}],
    ['Z16 ', '16UC1', 8, {}],
    ['RGB3', 'rgb8', 12, {}],
    ['BGR3', 'bgr8', 12, {}],
    ['AB24', 'rgba8', 16, { alpha: 'straight' }],
    ['YUYV', 'yuv422_yuy2', 8, FULL],
    ['UYVY', 'yuv422', 8, FULL],
    ['BA81', 'bayer_bggr8', 4, {}],
    ['RGGB', 'bayer_grbg8', 4, { bayerOrder: 'GRBG' }],
  ])('%s as %s, with a step of %i', async (format, encoding, step, more) => {
    const data = Buffer.from(noise(2 * step));
    const reading = { format, ...SIZE, ...more };
    const { image, output } = await exported(saved(data), reading);
    expect(image).toMatchObject([{ ...SIZE, encoding, step, data, frame_id: 'camera' }]);
    expect(await picturesIn(output)).toEqual([Buffer.from(decoded(data, { ...reading, alpha: undefined }).data)]);
  });
});

describe('any other frame is converted, and the reason is given', () => {
  const repeated = (values, count) => Buffer.from(Array(count).fill(values).flat());
  // BT.601 and BT.709 give red as these limited-range values.
  test.each([
    ['YUYV', {}, repeated([81, 90, 81, 240], 4), 'rgb8', [254, 0, 0], /wrong colours/],
    ['YUYV', { ycbcrEnc: 2 }, repeated([63, 102, 63, 240], 4), 'rgb8', [255, 1, 0], /wrong colours/],
    ['NV12', {}, Buffer.from([...repeated([81], 8), 90, 240, 90, 240]), 'rgb8', [254, 0, 0], /lack/],
    ['GREY', { quantization: 2 }, repeated([235], 8), 'mono8', [255], /wrong colours/],
    ['Y10 ', {}, repeated([255, 3], 8), 'mono16', [255, 255], /lack/],
    ['XR24', {}, repeated([1, 2, 3, 0], 8), 'rgb8', [3, 2, 1], /transparency/],
    ['Y16 ', { stretch: [0, 256] }, repeated([0, 1], 8), 'mono16', [255, 255], /would ignore/],
  ])('%s %j', async (format, more, data, encoding, pixel, reason) => {
    const { image, said } = await exported(saved(data), { format, ...SIZE, ...more });
    expect(image).toMatchObject([{ encoding, step: 4 * pixel.length, data: repeated(pixel, 8) }]);
    expect(said).toMatch(reason);
  });

  test('a short frame is filled out, and its finding is listed', async () => {
    const { image, findings } = await exported(saved(noise(12)), { format: 'RGB3', ...SIZE });
    expect(image[0].data).toHaveLength(24);
    expect(findings.map(({ level }) => level)).toContain(4);
  });
});

test("a webcam's JPEGs gain their Huffman tables, and a cut one is a PNG on the same topic", async () => {
  const whole = testVideo('64x48', 1, '-c:v mjpeg -huffman default -pix_fmt yuvj422p -f mjpeg -');
  const kept = [...segmentsOf(whole)].filter(({ marker }) => marker !== 0xc4);
  const bare = Buffer.concat(kept.map(({ offset, dataEnd }) => whole.subarray(offset, dataEnd)));
  const path = saved(Buffer.concat([bare, bare.subarray(0, -300), bare]), 'mjpg');
  const { compressed, image, output } = await exported(path);
  expect([image, compressed.map(({ format }) => format)]).toEqual([undefined, ['jpeg', 'png', 'jpeg']]);
  expect([...segmentsOf(compressed[0].data)].map(({ marker }) => marker)).toContain(0xc4);
  expect(compressed[0].data.subarray(-400)).toEqual(bare.subarray(-400));
  expect(await picturesIn(output)).toEqual(await picturesIn(path));
});

describe('H.264', () => {
  const encode = (options) => testVideo('64x48', 6, `-c:v libx264 -g 3 -pix_fmt yuv420p ${options} -f h264 -`);
  const stream = encode('-bf 0');
  const BT601 = '-bf 0 -colorspace smpte170m';
  const typesIn = (data) => Array.from(startCodedUnits(data), ({ start }) => data[start] & 31);

  test('keeps its bytes, with parameter sets before every key frame', async () => {
    const units = [...startCodedUnits(stream)];
    const late = units.filter(({ start }, index) => index < 2 || ![6, 7, 8].includes(stream[start] & 31));
    const path = saved(Buffer.concat(late.map(({ offset, end }) => stream.subarray(offset, end))), 'h264');
    const { video, output } = await exported(path);
    expect(video.map(({ data }) => typesIn(data).join())).toEqual(['7,8,5', '1', '1', '7,8,5', '1', '1']);
    const pixelsOf = (data) => ffmpeg('-f h264 -i - -f rawvideo -', data);
    expect(pixelsOf(Buffer.concat(video.slice(3).map(({ data }) => data)))).toEqual(
      pixelsOf(stream).subarray(3 * 64 * 48 * 1.5),
    );
    expect(await picturesIn(output)).toEqual(await picturesIn(path));
  });

  test('keeps them where it names its own matrix, and says so where it names none', async () => {
    const named = await exported(
      saved(encode(`${BT601} -x264-params colorprim=smpte170m:transfer=smpte170m`), 'h264'),
      { ycbcrEnc: 1 },
    );
    expect(named.said).toBe('/camera/video: H264 is kept, as h264.');
    expect((await exported(saved(stream, 'h264'))).said).toMatch(/viewers take BT.709/);
  });

  test.each([
    ['has B-frames', () => encode('-g 6 -bf 2 -b_strategy 0'), {}, ALL, /B-frames/],
    ['starts between key frames', () => stream, {}, { first: 1, last: 2 }, /key frame/],
    ['names BT.601 but no primaries', () => encode(BT601), {}, ALL, /wrong colours/],
    ['lacks the range that is stated', () => stream, FULL, ALL, /wrong colours/],
  ])('is decoded where it %s', async (_, make, changes, range, reason) => {
    const { video, image, said, count } = await exported(saved(make(), 'h264'), changes, range);
    expect([video, image.length, count]).toEqual([undefined, Math.min(6, range.last), image.length]);
    expect(said).toMatch(reason);
  });
});

test("a camera's timing and controls can be plotted, live and from a recording", async () => {
  const changes = { format: 'GREY', width: 320, height: 240 };
  const range = { first: 0, last: 2 };
  const began = BigInt(Date.now() - 1000) * 1_000_000n;
  const recording = freshPath('mcap');
  const { source } = await openSource({ paths: ['virtual'], changes });
  await record(source, { output: recording, changes: {}, stop, range }).finally(() => source.close());
  for (const [path, asked] of [
    [recording, {}],
    ['virtual', changes],
  ]) {
    const { image, timing, controls } = await exported(path, asked, range);
    const [first, second] = timing;
    expect(first.logTime).toBeGreaterThan(began);
    expect(second).toMatchObject({ frame: 1, bytes: 320 * 240, error: false });
    expect(second.interval_ms).toBeCloseTo((second.timestamp_us - first.timestamp_us) / 1000);
    expect(Number(second.logTime - first.logTime) / 1e6).toBeCloseTo(second.interval_ms);
    expect(image.map(({ timestamp }) => BigInt(timestamp.seconds) * 10n ** 9n + BigInt(timestamp.nanos))).toEqual(
      timing.map(({ logTime }) => logTime),
    );
    expect(controls.at(-1).brightness).toBeTypeOf('number');
  }
});

test('a stopped export leaves no file', async () => {
  const output = freshPath('mcap');
  const stopper = new AbortController();
  const { source, changes } = await openSource({ paths: [saved(noise(24))], changes: { format: 'GREY', ...SIZE } });
  const job = {
    kind: 'foxglove',
    output,
    range: ALL,
    changes,
    stop: stopper.signal,
    onProgress: () => stopper.abort(),
  };
  await expect(exportFrames(source, job)).rejects.toThrow(/cancelled/);
  expect(existsSync(output)).toBe(false);
  source.close();
});

describe("another program's MCAP file", () => {
  async function written(schema, messageEncoding, topics) {
    const zstd = await loadZstd();
    const writable = new TempBuffer();
    const compressChunk = (records) => ({ compression: 'zstd', compressedData: zstd.compress(records, 1) });
    const writer = new McapWriter({ writable, compressChunk });
    await writer.start({ profile: '', library: 'another' });
    const schemaId = await writer.registerSchema({ ...schema, data: new Uint8Array(0) });
    for (const [topic, data] of Object.entries(topics)) {
      const channelId = await writer.registerChannel({ topic, schemaId, messageEncoding, metadata: new Map() });
      await writer.addMessage({ channelId, sequence: 0, logTime: 5n, publishTime: 5n, data });
    }
    await writer.end();
    return saved(writable.get(), 'mcap');
  }

  test("opens if it has Foxglove's pictures, and --input picks the topic", async () => {
    const type = makersType('RawImage');
    const grey = (value) => type.encode({ width: 1, height: 1, step: 1, encoding: '8UC1', data: [value] }).finish();
    const schema = { name: 'foxglove.RawImage', encoding: 'protobuf' };
    const path = await written(schema, 'protobuf', { '/left': grey(10), '/right': grey(20) });
    expect(await picturesIn(path)).toEqual([Buffer.of(10, 10, 10, 255)]);
    expect(await picturesIn(path, { mode: { input: 1 } })).toEqual([Buffer.of(20, 20, 20, 255)]);
  });

  test('is otherwise named for what it holds', async () => {
    const path = await written({ name: 'sensor_msgs/msg/Image', encoding: 'ros2msg' }, 'cdr', { '/a': Buffer.of(0) });
    await expect(picturesIn(path)).rejects.toThrow(/its pictures are sensor_msgs\/msg\/Image in ros2msg/);
  });
});
