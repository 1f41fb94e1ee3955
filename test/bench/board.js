/** Frames from a board, beside `ssh HOST cat` of the same bytes. The board is dropbear on this machine. */
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openCamera } from '../../main/sources/open';
import { startLocalBoard } from '../support/board.js';
import { installStandIn } from '../support/stand-in-tool.js';
import { heading, median, row } from './report.js';

const CLI = join(import.meta.dirname, '../../dist/main/cli.js');
const ROUNDS = 5;
const LEAST_SHARE = 0.9;
const CASES = [
  { link: 'the loopback', host: 'direct', width: 1920, height: 1080, frames: 60 },
  { link: 'the loopback', host: 'direct', width: 640, height: 480, frames: 400 },
  { link: '100 Mbit/s', host: 'board', width: 640, height: 480, frames: 30 },
];

/** In MB/s, from the end of the first frame, so that logging in does not count. */
async function rateOf(sizes, frameBytes, frames) {
  let bytes = 0;
  let start;
  for await (const size of sizes) {
    bytes += size;
    if (bytes >= frameBytes) start ??= { bytes, time: performance.now() };
    if (bytes >= frames * frameBytes) return (bytes - start.bytes) / (performance.now() - start.time) / 1000;
  }
  throw new Error('The bytes ended early');
}

async function* fromCamera(host, expected) {
  const camera = await openCamera(`ssh://${host}/dev/video0`);
  try {
    for await (const { frame } of camera.frames(new AbortController().signal)) {
      if (frame.sequence === 0 && !expected.equals(frame.data)) throw new Error('A frame was misread');
      yield frame.data.length;
    }
  } finally {
    camera.close();
  }
}

/** The slowed link is relayed by this thread, which a camera's calls would block. */
async function* fromCommand(host, frames) {
  const command = `convert ssh://${host}/dev/video0 --frames 0-${frames - 1} --as raw -o -`;
  const child = spawn(process.execPath, [CLI, ...command.split(' ')], { stdio: ['ignore', 'pipe', 'ignore'] });
  for await (const piece of child.stdout) yield piece.length;
}

async function* fromCat(board, host, frames) {
  for await (const piece of board.ssh(host, `cd ${folder} && cat${' frame'.repeat(frames)}`).stdout) yield piece.length;
}

const folder = mkdtempSync(join(tmpdir(), 'planescope-bench-'));
const board = await startLocalBoard(folder);
board.link.rate = 100e6 / 8;
process.env.PATH = board.env.PATH;
try {
  heading('Frames over ssh, in MB/s', 'frames', 'link', 'ours', '`ssh HOST cat`', 'share');
  for (const { link, host, width, height, frames } of CASES) {
    const frame = randomBytes(2 * width * height);
    installStandIn(folder, { frame, width, height });
    const rates = { ours: [], theirs: [] };
    for (let round = 0; round < ROUNDS; round++) {
      rates.ours.push(
        await rateOf(host === 'direct' ? fromCamera(host, frame) : fromCommand(host, frames), frame.length, frames),
      );
      rates.theirs.push(await rateOf(fromCat(board, host, frames), frame.length, frames));
    }
    const ours = median(rates.ours);
    const theirs = median(rates.theirs);
    const share = `${(ours / theirs).toFixed(2)}${ours / theirs < LEAST_SHARE ? ` **(under ${LEAST_SHARE})**` : ''}`;
    row(`YUYV ${width}x${height}`, link, ours.toFixed(1), theirs.toFixed(1), share);
  }
} finally {
  await board.close();
  rmSync(folder, { recursive: true, force: true });
}
// The login that the cameras shared is still open.
process.exit();
