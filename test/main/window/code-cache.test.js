import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { expect, test } from 'vitest';
import { CodeCache } from '../../../main/window/start/code-cache';
import { scratchFolder } from '../../support/samples';

const folder = scratchFolder();
const filename = join(folder, 'a.js');

/** One run of the program. Gives whether there was compiled code for it. */
function start(path, text) {
  writeFileSync(filename, text);
  const cache = new CodeCache(path);
  const cachedData = cache.get(filename, Buffer.from(text));
  cache.note(filename, new Script(text, { cachedData }));
  cache.save();
  return cachedData !== undefined;
}

test('compiled code is kept for the next start, but not for other source of the same length', () => {
  const path = join(folder, 'new/kept');
  expect(['1 + 1', '1 + 1', '1 + 2', '1 + 2'].map((text) => start(path, text))).toEqual([false, true, false, true]);
});

test('a damaged cache is not used, and is written afresh', () => {
  const path = join(folder, 'damaged');
  start(path, '3');
  const file = readFileSync(path);
  file[file.length - 20] ^= 1;
  for (const damaged of [file, file.subarray(0, 2)]) {
    writeFileSync(path, damaged);
    expect([start(path, '3'), start(path, '3')]).toEqual([false, true]);
  }
});

test('a cache that cannot be written does not stop the start', () => {
  const path = join(filename, 'under a file');
  expect([start(path, '4'), start(path, '4')]).toEqual([false, false]);
});
