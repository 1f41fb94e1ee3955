/** Large frames are read in place, and written past the kernel's cache. Expected values: the bytes given, by `@mcap/core`. */
import { McapStreamReader } from '@mcap/core';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { bareFrame } from '../../../core/model/frame';
import { DiskRoute } from '../../../main/recording/disk-route';
import { LARGE_FRAME_BYTES } from '../../../main/recording/frame-memory';
import { record } from '../../../main/recording/record';
import { Recorder } from '../../../main/recording/recorder';
import { openSource } from '../../../main/sources/open';
import { BLOCK_BYTES, blockAlignedBytes } from '../../../main/storage/direct-writer';
import { openSink } from '../../../main/storage/sink';
import { CLI, commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';

const folder = scratchFolder();
const planescope = commandLine(folder);
const at = (name) => join(folder, name);
const noise = createHash('shake128', { outputLength: 4 * 1280 * 720 * 1.5 }).digest();
const claim = { format: 'GREY', width: 1280, height: 720 };
const digest = (bytes) => createHash('md5').update(bytes).digest('hex');

async function storedFrames(path) {
  const { source } = await openSource({ paths: [path], changes: {} });
  const digests = Array.from({ length: source.count().frames }, (_, index) => digest(source.read(index).frame.data));
  source.close();
  return digests;
}

/** Each frame is written before the next comes. Gives whether each direct write was of whole blocks. */
async function recordLive(name, payloads, limits) {
  const sink = await openSink(at(name), { inPlace: true });
  const recorder = new Recorder({ isLive: true });
  const wereWhole = [];
  const writeDirect = (parts) => {
    wereWhole.push([statSync(at(name)).size, parts[0].length].every((bytes) => bytes % BLOCK_BYTES === 0));
    return sink.writeDirect(parts);
  };
  recorder.writeTo({ ...sink, writeDirect }, limits);
  for (const [index, payload] of payloads.entries()) {
    recorder.add({ frame: bareFrame(payload, index), claim });
    while (!recorder.isDone && recorder.totals.frames <= index) await sleep(1);
  }
  await recorder.finish();
  return wereWhole;
}

test('large live frames fill whole blocks, between small ones too, and the stock reader reads them', async () => {
  const sizes = [100, 900_001, 900_001, 1_300_000, 0, 5000, 900_002, LARGE_FRAME_BYTES, 999_999];
  const payloads = sizes.map((size, index) => noise.subarray(index, index + size));
  const wereWhole = await recordLive('live.mcap', payloads);
  // The first of each run starts wherever the last chunk ended.
  expect(wereWhole).toEqual([false, true, true, false, true, true]);
  const reader = new McapStreamReader({ validateCrcs: true });
  reader.append(readFileSync(at('live.mcap')));
  const read = [];
  for (let entry; (entry = reader.nextRecord());)
    if (entry.type === 'Message' && entry.channelId === 5) read.push(digest(entry.data));
  expect(read).toEqual(payloads.map(digest));
  expect(await storedFrames(at('live.mcap'))).toEqual(read);
});

test('frames that have piled up, from shared memory, are all written in order', async () => {
  const shared = new Uint8Array(new SharedArrayBuffer(noise.length));
  shared.set(noise);
  const payloads = Array.from({ length: 12 }, (_, index) => shared.subarray(index, index + 900_000));
  const recorder = new Recorder({ isLive: true });
  recorder.writeTo(await openSink(at('piled.mcap')));
  for (const [index, payload] of payloads.entries()) {
    recorder.add({ frame: bareFrame(payload, index), claim });
    if (index === 6) recorder.noteReading({ ycbcrEnc: 2 });
    while (recorder.totals.frames === 0) await sleep(1);
  }
  expect(await recorder.finish()).toMatchObject({ frames: 12, lost: 0 });
  expect(await storedFrames(at('piled.mcap'))).toEqual(payloads.map(digest));
});

test('padding does not take a recording past its size limit', async () => {
  const payloads = Array.from({ length: 4 }, () => noise.subarray(0, LARGE_FRAME_BYTES));
  const bytes = 3 * (LARGE_FRAME_BYTES + BLOCK_BYTES) + 1000;
  await recordLive('limited.mcap', payloads, { bytes });
  expect(statSync(at('limited.mcap')).size).toBeLessThanOrEqual(bytes);
  expect(await storedFrames(at('limited.mcap'))).toHaveLength(2);
});

test('direct and ordinary writes mix, whether or not the bytes are aligned', async () => {
  const sink = await openSink(at('mixed'));
  const aligned = blockAlignedBytes(2 * BLOCK_BYTES);
  aligned.set(noise.subarray(0, aligned.length));
  const pieces = [aligned, noise.subarray(1, 101), aligned, noise.subarray(0, BLOCK_BYTES - 100), aligned];
  // On the heap, and so not on a block, which the kernel refuses.
  pieces.push(new Uint8Array(noise.subarray(0, BLOCK_BYTES)), aligned);
  for (const piece of pieces) if ((await sink.writeDirect([piece])) === 0) await sink.write([piece]);
  await sink.write([noise.subarray(0, 7)]);
  await sink.close();
  expect(digest(readFileSync(at('mixed')))).toBe(digest(Buffer.concat([...pieces, noise.subarray(0, 7)])));
});

test('a recording that falls behind shares its time with the cache, and keeps to it after a loss', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  let ways = '';
  const spend = (way, milliseconds) => {
    ways += way;
    now += milliseconds;
    return 1;
  };
  const route = new DiskRoute({ append: async () => spend('c', 10), appendDirect: async () => spend('D', 30) });
  const write = async (count, newest) => {
    const chunk = { time: 0n, size: 1e6 };
    for (let done = 0; done < count; done++) await route.write([chunk, { ...chunk, ...newest }]);
    ways += ' ';
  };
  await write(3);
  await write(5, { time: 1_000_000_000n });
  await write(4, { size: 2e8 });
  await write(2);
  route.noteLoss();
  await write(2);
  clock.mockRestore();
  expect(ways).toBe('DDD cccDc ccDc DD cc ');
});

test.for(['NV12', 'NM12'])('large %s frames from a file are recorded as they are', async (format) => {
  writeFileSync(at('frames'), noise);
  const changes = { format, width: 1280, height: 720 };
  const { source } = await openSource({ paths: [at('frames')], changes });
  await record(source, { output: at(`${format}.mcap`), changes, stop: new AbortController().signal });
  source.close();
  const size = noise.length / 4;
  const frames = [0, 1, 2, 3].map((index) => digest(noise.subarray(index * size, (index + 1) * size)));
  expect(await storedFrames(at(`${format}.mcap`))).toEqual(frames);
});

test('killed among direct writes, it leaves every frame that it wrote', async () => {
  const { child, ended } = planescope.start('record virtual --size 1280x720 --fps 60 -o killed.mcap');
  while (!existsSync(at('killed.mcap')) || statSync(at('killed.mcap')).size < 8e6) await sleep(5);
  child.kill('SIGKILL');
  await ended;
  const frames = await storedFrames(at('killed.mcap'));
  expect(frames.length).toBeGreaterThanOrEqual(4);
  expect(statSync(at('killed.mcap')).size / (1280 * 720 * 2) - frames.length).toBeLessThan(1.1);
});

test('a disk that fills during a direct write is named, and the frames before it open', async () => {
  // In blocks of 512 bytes: three and a half frames.
  const script = `trap '' XFSZ; ulimit -f 12601; exec "$0" "$1" record virtual --size 1280x720 --fps 60 -o full.mcap`;
  const { status, stderr } = spawnSync('sh', ['-c', script, process.execPath, CLI], { cwd: folder, encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('The disk is full')]);
  expect(await storedFrames(at('full.mcap'))).toHaveLength(3);
});
