import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { guessFile } from '../../../main/checking/guess-file';
import { noise } from '../../support/pixels';
import { testVideo } from '../../support/programs';
import { scratchFolder } from '../../support/samples';

function guessAt(data) {
  const path = join(scratchFolder(), 'dump');
  writeFileSync(path, data);
  return guessFile(path);
}

test('a packed dump is unpacked, and its picture begins after its header', async () => {
  const frame = testVideo('320x240', 1, '-pix_fmt uyvy422 -f rawvideo -');
  const [{ reading, picture }] = await guessAt(gzipSync(Buffer.concat([noise(64), frame])));
  expect(reading).toMatchObject({ format: 'UYVY', width: 320, height: 240, skip: 64 });
  expect(frame.equals(picture.data)).toBe(true);
});

test.for([
  ['a PNG picture', '-c:v png -f image2pipe -'],
  ['an AVI', '-c:v rawvideo -f avi -'],
])('%s needs no guess', async ([kind, output]) => {
  await expect(guessAt(testVideo('64x48', 1, output))).rejects.toThrow(new RegExp(`is ${kind}.*nothing to guess`));
});

test('bytes that hold no picture are said to be what they seem', async () => {
  await expect(guessAt(noise(64_000))).rejects.toThrow(/shows no picture: it is compressed, encrypted or random data/);
  await expect(guessAt(Buffer.alloc(64_000))).rejects.toThrow(/the byte 00 throughout/);
});
