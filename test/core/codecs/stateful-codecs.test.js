/** Codes that depend on the frame before. Expected values: frames written out from their descriptions. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codecFor } from '../../../core/codecs/registry';
import { SeekingDecoder } from '../../../core/codecs/seeking-decoder';
import { structureOf } from '../../../core/codecs/structure';
import { rasterOf } from '../../../core/decode/raster';
import { bareFrame } from '../../../core/model/frame';
import { largestDifference, parsePpm, psnr } from '../../support/pixels';
import { pictureOf, rgbaOf, vendorSamples } from '../../support/samples';
import { bytes } from '../../support/scenes';

const sample = (fourcc) => vendorSamples().findLast((entry) => entry.fourcc === fourcc);
const seeker = (frames, reading) =>
  new SeekingDecoder(codecFor(reading), (index) => frames[index] && bareFrame(frames[index]), reading);

test('Hextile keeps its picture across seeks, forwards and back', async () => {
  const fill = (x, width, color) => Uint8Array.of(0, x, 0, 0, 0, width, 0, 1, 0, 0, 0, 5, 2, color, 0);
  const decoder = seeker([fill(0, 3, 1), fill(0, 1, 2), fill(2, 1, 3), fill(0, 3, 4), fill(1, 1, 5)], {
    format: 'HXTL',
    width: 3,
    height: 1,
  });
  const seen = [];
  for (const index of [2, 0, 4, 1, 2])
    seen.push((await decoder.at(index)).data.filter((_, at) => at % 2 === 0).join(''));
  expect(seen).toEqual(['213', '111', '454', '211', '213']);
});

test("CPiA's difference frame keeps the pixels that it skips, and marks them when joined late", async () => {
  const whole = readFileSync(sample('CPIA').path);
  const row = (text) => Uint8Array.of(bytes(text).length + 1, 0, ...bytes(text), 0xfd);
  const rows = Array.from({ length: 240 }, (_, y) => row(y === 1 ? '05 50 60 FD FD 81' : 'FD FD 89'));
  const difference = Buffer.concat([whole.subarray(0, 64), ...rows, bytes('FF FF FF FF')]).fill(1, 28, 29);
  const reading = { format: 'CPIA', width: 320, height: 240 };
  const expected = Uint8Array.from((await seeker([whole], reading).at(0)).data);
  expected.set([0x50, 0x60], 322);
  expect(largestDifference((await seeker([whole, difference], reading).at(1)).data, expected)).toBe(0);
  expect((await seeker([difference], reading).at(0)).missing[0]).toEqual({ x: 0, y: 0, width: 320, height: 1 });
});

test('TM6000 carries packets over from buffer to buffer', async () => {
  const { path, reading } = sample('TM60');
  const stream = readFileSync(path);
  const joined = await seeker([stream.subarray(0, 691_200), stream.subarray(691_200)], reading).at(1);
  expect([joined.missing, largestDifference(joined.data, (await seeker([stream], reading).at(0)).data)]).toEqual([
    [],
    0,
  ]);
});

test("S5CI's JPEG is a picture too, and its pointer array is labelled", () => {
  const { frame, reading, expected } = sample('S5CI');
  expect(
    psnr(rgbaOf(rasterOf(pictureOf(frame(), { ...reading, part: 'jpeg' }).picture)), parsePpm(readFileSync(expected))),
  ).toBeGreaterThan(40);
  expect(structureOf(frame(), reading)).toContainEqual(
    expect.objectContaining({ label: 'Pointer array', length: 960 }),
  );
});
