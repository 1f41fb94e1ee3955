/** Sound frames get no fault: other people's, and files that ffmpeg wrote. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { checked, faultsIn } from '../../support/diagnosis-files';
import { ffmpeg } from '../../support/programs';
import { realSample, scratchFolder } from '../../support/samples';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const codesOf = (findings) => findings.map(({ code }) => code);

test.for([
  ['black-frame-1920x1080.bg12', '--format BG12 --size 1920x1080'],
  ['infiray-duct-192x256.y16', '--format Y16 --size 192x256 --skip 49280 --frame-bytes 131955'],
  ['ov2640-lamp-320x240.rgbp', '--format RGBP --size 320x240'],
  ['ov9281-ceiling-640x400.grey', '--format GREY --size 640x400'],
])('%s has no fault', async ([name, flags], context) => {
  writeFileSync(at('dump'), realSample(name, context, 'field').data);
  expect(await faultsIn(at('dump'), flags.split(' '))).toEqual([]);
});

test("a header's size is not doubted, even of a picture that is sheared", async (context) => {
  const { data } = realSample('ov9281-ceiling-640x400.grey', context, 'field');
  const sheared = data.subarray(0, 632 * 400);
  const names = ['a.png', 'a.tiff', 'a.pgm', 'a.y4m', 'a.avi', 'a.nut'];
  const outputs = names.flatMap((name) => [...(/avi|nut/.test(name) ? ['-c:v', 'rawvideo'] : []), at(name)]);
  ffmpeg(['-f rawvideo -pix_fmt gray -s 632x400 -i -', outputs], sheared);
  writeFileSync(at('a.png.gz'), gzipSync(readFileSync(at('a.png'))));
  for (const name of [...names, 'a.png.gz']) expect(await faultsIn(at(name)), name).toEqual([]);

  writeFileSync(at('bare'), sheared);
  expect(codesOf(await faultsIn(at('bare'), ['--format', 'GREY', '--size', '632x400']))).toEqual(['wrong-width']);
});

test('a mosaic in a grey PNG is pointed out, and the flags show it', async (context) => {
  const { data } = realSample('indoor-2592x1536.grbg', context);
  ffmpeg(['-f rawvideo -pix_fmt gray -s 2592x1536 -i - -vf crop=640:480:400:1000', [at('mosaic.png')]], data);
  const [found] = await faultsIn(at('mosaic.png'));
  expect(found).toMatchObject({ code: 'wrong-format', severity: 'warning', fix: ['--format', 'GRBG'] });
  expect(await faultsIn(at('mosaic.png'), found.fix)).toEqual([]);
});

test('a packed dump is judged by its unpacked size', async (context) => {
  const { data } = realSample('puppets-480x288.nv12', context);
  writeFileSync(at('plain'), data);
  writeFileSync(at('packed.gz'), gzipSync(data));
  const flags = ['--format', 'GREY', '--size', '400x288'];
  const [plain, packed] = [await checked(at('plain'), flags), await checked(at('packed.gz'), flags)];
  expect(plain[0].fix).not.toEqual([]);
  expect(packed.map(({ fix }) => fix)).toEqual(plain.map(({ fix }) => fix));
});
