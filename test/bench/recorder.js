/** The recorder alone, given frames in memory as a camera gives them. */
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { bareFrame } from '../../core/model/frame';
import { Recorder } from '../../main/recording/recorder';
import { openSink } from '../../main/storage/sink';
import { heading, median, row, share } from './report';

const [FRAMES, BUFFERS] = [60, 6];
const claim = { format: 'YUYV', width: 3840, height: 2160 };
const buffers = Array.from({ length: BUFFERS }, (_, index) =>
  Buffer.alloc(2 * claim.width * claim.height, 100 + index),
);
const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const path = join(folder, 'out');

async function record() {
  const recorder = new Recorder();
  recorder.writeTo(await openSink(path, { inPlace: true }));
  for (let index = 0; index < FRAMES; index++) {
    recorder.add({ frame: bareFrame(buffers[index % BUFFERS], index), claim });
    await recorder.caughtUp();
  }
  await recorder.finish();
}

function writePlain() {
  const fd = openSync(path, 'w');
  for (let index = 0; index < FRAMES; index++) writeSync(fd, buffers[index % BUFFERS]);
  closeSync(fd);
}

function flush() {
  const fd = openSync(path, 'r');
  fsyncSync(fd);
  closeSync(fd);
}

const LIVE_SECONDS = Number(process.env.SECONDS_EACH ?? 3);

/** The share of a core that `take` uses, given each frame at its time. */
async function paced(bytes, fps, take, finish) {
  const before = process.cpuUsage();
  const start = performance.now();
  for (let index = 0; index < LIVE_SECONDS * fps; index++) {
    await sleep(start + (1000 * index) / fps - performance.now());
    take(buffers[index % BUFFERS].subarray(0, bytes), index);
  }
  const { lost = 0 } = (await finish()) ?? {};
  const { user, system } = process.cpuUsage(before);
  rmSync(path);
  return { cores: (user + system) / 1e6 / LIVE_SECONDS, lost };
}

async function recordLive(bytes, fps) {
  const recorder = new Recorder({ isLive: true });
  recorder.writeTo(await openSink(path, { inPlace: true }));
  const take = (data, index) =>
    recorder.add({ frame: { ...bareFrame(data, index), timestamp: (1e6 * (index + 1)) / fps }, claim });
  return paced(bytes, fps, take, () => recorder.finish());
}

function writeLive(bytes, fps) {
  const fd = openSync(path, 'w');
  const take = (data) => writeSync(fd, data);
  return paced(bytes, fps, take, () => closeSync(fd));
}

try {
  heading("The recorder at a camera's pace", 'stream', '% of a core', 'a plain write', 'share', 'frames lost');
  for (const [name, bytes, fps] of [
    ['1080p60 YUYV', 1920 * 1080 * 2, 60],
    ['4K30 MJPEG', 1e6, 30],
    ['4K60 NV12', 3840 * 2160 * 1.5, 60],
  ]) {
    const runs = [[], []];
    for (let round = 0; round < 6; round++) runs[round % 2].push(await [recordLive, writeLive][round % 2](bytes, fps));
    const [ours, plain] = runs.map((each) => 100 * median(each.map(({ cores }) => cores)));
    row(name, ours.toFixed(1), plain.toFixed(1), share(ours, plain), Math.max(...runs[0].map(({ lost }) => lost)));
  }

  heading("The recorder: our time as a share of the peer's", 'work', 'ms', 'peer', 'share');
  for (const [where, finish] of [
    ['the disk', flush],
    ["the kernel's cache", () => undefined],
  ]) {
    // The best of each, since a virtual machine is many times slower at memory that it has not touched lately.
    const best = [Infinity, Infinity];
    for (let round = 0; round < 14; round++) {
      const start = performance.now();
      await [record, writePlain][round % 2]();
      finish();
      best[round % 2] = Math.min(best[round % 2], performance.now() - start);
      rmSync(path);
    }
    row(
      `${FRAMES} frames of 4K YUYV, as far as ${where}`,
      best[0].toFixed(0),
      'a plain write',
      share(...best, 1 / 0.7),
    );
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
