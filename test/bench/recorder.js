/** The recorder alone, given frames in memory as a camera gives them. */
import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bareFrame } from '../../core/model/frame';
import { Recorder } from '../../main/recording/recorder';
import { openSink } from '../../main/storage/sink';
import { heading, row, share } from './report';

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

try {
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
