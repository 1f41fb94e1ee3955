/** Expected values: each frame exported alone, which takes no slot and no thread. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { rasterOf } from '../../../core/decode/raster';
import { render } from '../../../core/decode/render';
import { pngFile } from '../../../core/export/images';
import { bareFrame, infoOf } from '../../../core/model/frame';
import { EncodeThreads } from '../../../main/exporting/encode-threads';
import { exportFrames } from '../../../main/exporting/export-frames';
import { FrameSlot } from '../../../main/exporting/frame-slot';
import { heldFrames } from '../../../main/sources/held-frames';
import { openSource } from '../../../main/sources/open';
import { noise } from '../../support/pixels';
import { CLI, commandLine, ffmpeg } from '../../support/programs';
import { pictureOf, rasterFrom, scratchFolder } from '../../support/samples';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const READING = { format: 'YUYV', width: 34, height: 9 };
const frames = Array.from({ length: 9 }, (_, index) => noise(2 * 34 * 9, 2 * index + 1));
const rgbaOf = (picture) => Buffer.from(render(rasterOf({ planeSizes: [picture.data.length], ...picture })).data);
const ALL = { first: 0, last: Infinity };

const exported = (source, job) =>
  exportFrames(source, { kind: 'rgba', range: ALL, changes: {}, stop: new AbortController().signal, ...job });

const jpegsOf = (size, count) =>
  ffmpeg(`-f lavfi -i testsrc2=size=${size} -frames:v ${count} -f mjpeg -`)
    .toString('latin1')
    .split(/(?=\xff\xd8\xff)/)
    .map((text) => Buffer.from(text, 'latin1'));

const jpegPicture = (jpeg, width, height) => pictureOf(bareFrame(jpeg), { format: 'MJPG', width, height }).picture;

test('a file of frames keeps its order', async () => {
  writeFileSync(at('run.yuv'), Buffer.concat(frames));
  const { source } = await openSource({ paths: [at('run.yuv')], changes: READING });
  expect(await exported(source, { output: at('run.rgba'), changes: READING })).toBe(9);
  const expected = Buffer.concat(frames.map((data) => rgbaOf({ data, reading: READING })));
  expect(readFileSync(at('run.rgba')).equals(expected)).toBe(true);
  source.close();
});

test('a frame that cannot be decoded is skipped and reported in its turn', async () => {
  const jpegs = jpegsOf('64x48', 5);
  const reading = { format: 'MJPG', width: 64, height: 48 };
  const held = jpegs.with(2, Buffer.alloc(99)).with(3, jpegs[3].subarray(0, -300));
  const source = heldFrames(held.map((data) => ({ frame: bareFrame(data), claim: reading })));
  const said = [];
  const onFinding = (index, { code }) => said.push(`${index} ${code}`);
  expect(await exported(source, { output: at('jpeg.rgba'), onFinding })).toBe(4);
  expect(said).toEqual(['2 skipped-undecodable', '3 jpeg-truncated']);
  const expected = held.toSpliced(2, 1).map((jpeg) => rgbaOf(jpegPicture(jpeg, 64, 48)));
  expect(readFileSync(at('jpeg.rgba')).equals(Buffer.concat(expected))).toBe(true);
});

test('a failure part-way stops the reading, and takes away the files before it', async () => {
  const own = scratchFolder();
  writeFileSync(join(own, 'f-0003.png'), 'kept');
  const source = heldFrames(frames.map((data) => ({ frame: bareFrame(data), claim: READING })));
  await expect(exported(source, { kind: 'png', output: join(own, 'f.png') })).rejects.toThrow(/already exists/);
  expect(readdirSync(own)).toEqual(['f-0003.png']);
});

function taskFor(data, reading, slot = new FrameSlot()) {
  const shape = { reading, planeSizes: [data.length] };
  return { index: 0, reading, info: infoOf(bareFrame(data)), placed: slot.place(data), shape };
}

test('threads encode in the slots, also when a frame outgrows its slot', async () => {
  const threads = new EncodeThreads(2, { kind: 'rgba' }, join(dirname(CLI), 'encode-thread.js'));
  const slots = frames.map(() => new FrameSlot());
  const results = await Promise.all(frames.map((data, index) => threads.encode(taskFor(data, READING, slots[index]))));
  expect(results.map(({ parts }) => Buffer.concat(parts))).toEqual(
    frames.map((data) => rgbaOf({ data, reading: READING })),
  );
  const large = { data: noise(2 * 1000 * 600 + 3).subarray(3), reading: { format: 'YUYV', width: 1000, height: 600 } };
  const { parts } = await threads.encode(taskFor(large.data, large.reading, slots[0]));
  expect(Buffer.concat(parts).equals(rgbaOf(large))).toBe(true);
  await threads.close();
});

test('a thread that crashes fails its frame and those after it', async () => {
  writeFileSync(at('crash.cjs'), 'throw new Error("broken")');
  const threads = new EncodeThreads(1, { kind: 'rgba' }, at('crash.cjs'));
  const results = await Promise.all(frames.map((data) => threads.encode(taskFor(data, READING))));
  results.push(await threads.encode(taskFor(frames[0], READING)));
  expect(new Set(results.map(({ fatal }) => fatal.cause))).toEqual(
    new Set(['A thread of the export crashed (broken)']),
  );
  await threads.close();
});

test('a run that is slow to encode gives each frame its own picture', { tags: ['slow'] }, async () => {
  const jpegs = jpegsOf('640x480', 12);
  writeFileSync(at('slow.mjpeg'), Buffer.concat(jpegs));
  commandLine(folder).ok('convert slow.mjpeg --frames all -o slow-%d.png');
  for (const [index, jpeg] of jpegs.entries()) {
    const { data, reading } = jpegPicture(jpeg, 640, 480);
    const expected = Buffer.concat(await pngFile(rasterFrom(data, reading), 8));
    expect(readFileSync(at(`slow-${index}.png`)).equals(expected), `frame ${index}`).toBe(true);
  }
  expect(existsSync(at('slow-12.png'))).toBe(false);
});
