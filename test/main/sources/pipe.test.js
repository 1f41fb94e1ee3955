/** A real named pipe, fed in pieces of every size. */
import { execFileSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as otherWork } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { openPipe } from '../../../main/sources/pipe';
import { cjpeg } from '../../support/programs';
import { scratchFolder } from '../../support/samples';

const PIECES = [1, 2, 3, 700, 1, 70_000, 5, 300_000];

async function framesThrough(bytes, changes, room) {
  const path = join(scratchFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  const opening = openPipe(path, { changes, partial: true });
  const writer = createWriteStream(path);
  const write = async () => {
    for (let at = 0, turn = 0; at < bytes.length; turn++) {
      const piece = bytes.subarray(at, at + PIECES[turn % PIECES.length]);
      await new Promise((resolve) => writer.write(piece, resolve));
      await otherWork();
      at += piece.length;
    }
    writer.end();
  };
  void write();
  const source = await opening;
  const frames = [];
  for await (const { frame } of source.frames(new AbortController().signal, room)) frames.push(Buffer.from(frame.data));
  source.close();
  return frames;
}

const digest = (frames) => frames.map((frame) => `${frame.length} ${frame.toString('base64')}`).join();

test.each([
  ['its own memory', undefined],
  ['memory that it is lent', (length) => new Uint8Array(length)],
])('raw frames and JPEGs come whole, in %s', async (_, room) => {
  const noise = Buffer.from(Uint32Array.from({ length: 300_000 }, (_, index) => Math.imul(index, 2654435761)).buffer);
  const raw = [0, 1, 2, 3].map((index) => noise.subarray(5 + 307_200 * index, 5 + 307_200 * (index + 1)));
  const grey = { format: 'GREY', width: 640, height: 480, skip: 5 };
  expect(digest(await framesThrough(noise, grey, room)) === digest(raw)).toBe(true);

  const [plain, progressive] = [cjpeg('640x480', '-quality 100'), cjpeg('64x48', '-progressive')];
  const jpegs = [plain, Buffer.concat([plain, Buffer.alloc(9)]), plain.subarray(0, 9000), progressive, plain];
  expect(digest(await framesThrough(Buffer.concat(jpegs), { format: 'MJPG' }, room)) === digest(jpegs)).toBe(true);
});
