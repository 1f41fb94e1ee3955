/** Picture files as sources: under flags, in sequences and pipes, and as Planescope itself exports them. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { rawPicture } from '../../../../core/decode/picture';
import { renderDeep } from '../../../../core/decode/deep';
import { EXPORT_KINDS } from '../../../../core/export/encoder';
import { bytesFor } from '../../../../core/guess/frame-sizes';
import { bareFrame } from '../../../../core/model/frame';
import { heldFrames } from '../../../../main/sources/held-frames';
import { Incoming } from '../../../../main/sources/incoming';
import { streamSupply } from '../../../../main/sources/supply';
import { openSource } from '../../../../main/sources/open';
import { openPipe } from '../../../../main/sources/pipe';
import { openPipedStill } from '../../../../main/sources/still/piped';
import { walkFrames } from '../../../../main/sources/walk';
import { survives } from '../../../support/damage';
import { noise } from '../../../support/pixels';
import { scratchFolder } from '../../../support/samples';
import { frameOf, magick, opened, plainPnm, someSamples } from '../../../support/stills';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const samples = someSamples(16 * 12, 1023);
const deep = plainPnm({ width: 16, height: 12, highest: 65535, samples });
const bytesPicture = (width, height) =>
  Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), noise(width * height)]);

async function openedAt(names, changes = {}, index = 0) {
  const { source } = await openSource({ paths: names.map(at), changes });
  try {
    return frameOf(source, await source.read(index), changes);
  } finally {
    source.close();
  }
}

test.for(['png', 'pgm', 'tiff'])('a mosaic in a big-endian %s needs one flag', (kind) => {
  const file = magick(`- -define tiff:endian=msb ${kind}:-`, deep);
  for (const changes of [{ format: 'BA10' }, { bayerOrder: 'GRBG' }]) {
    const frame = opened(file, changes);
    expect([frame.raster().bayerOrder, frame.samples(), frame.said]).toEqual(['GRBG', samples, '']);
  }
});

test.for(['-type TrueColor bmp3', '-type TrueColorAlpha png32', 'png8'])(
  'a mosaic may be saved as grey colours: %s',
  (args) => {
    const levels = someSamples(16 * 12, 50).map((level) => 5 * level);
    const file = magick(`- ${args}:-`, plainPnm({ width: 16, height: 12, highest: 255, samples: levels }));
    const frame = opened(file, { bayerOrder: 'BGGR' });
    expect([frame.reading.format, frame.samples()]).toEqual(['BA81', levels]);
    expect(frame.said).toMatch(/taken as (its|the) sample/);
  },
);

test('a reading that changes later is fitted too, and what was said of the old one goes', async () => {
  for (const name of ['g_0.pgm', 'g_1.pgm']) writeFileSync(at(name), bytesPicture(16, 18));
  for (const name of ['g_0.pgm', 'g_%d.pgm']) {
    const { source } = await openSource({ paths: [at(name)], changes: {} });
    source.reslice({ format: 'NV12' });
    expect((await source.read(0)).claim).toMatchObject({ format: 'NV12', height: 12 });
    expect(source.info.findings).toHaveLength(1);
    source.reslice({});
    expect((await source.read(0)).claim).toEqual({ format: 'GREY', width: 16, height: 18 });
    expect(source.info.findings).toEqual([]);
    source.close();
  }
});

test('a picture with colour is no mosaic', () => {
  expect(opened(Buffer.from('P3 2 1 255 1 1 1 2 2 3 '), { bayerOrder: 'BGGR' }).said).toContain('only a grey one');
});

test('a format of another depth gets a warning that names the right one', () => {
  expect(opened(deep, { format: 'RGGB' }).said).toContain('Its samples as a mosaic are RG16');
});

test("a camera's buffer that was saved as grey bytes takes its size or stride from the picture", () => {
  expect(opened(bytesPicture(16, 18), { format: 'NV12' }).reading).toMatchObject({ width: 16, height: 12 });
  expect(opened(bytesPicture(32, 6), { format: 'RG12' }).reading).toMatchObject({ width: 16, height: 6 });
  const packed = { format: 'pRAA', width: 16, height: 6 };
  expect(opened(bytesPicture(32, 6), packed).reading).toEqual({ ...packed, strides: [32] });
});

test('the header counts, whatever the name says, and inside an archive too', async () => {
  writeFileSync(at('a_4x4_yuyv.raw'), gzipSync(magick('- png:-', deep)));
  expect((await openedAt(['a_4x4_yuyv.raw'])).samples()).toEqual(samples);
});

const pgmOf = (level) => Buffer.from(`P5 2 1 255\n${String.fromCharCode(level, level)}`, 'latin1');
const xz = (input) => execFileSync('xz', { input });

test('numbered pictures are one sequence, in which a stray file costs one frame', async () => {
  for (let number = 1; number <= 11; number++) writeFileSync(at(`f_${number}.pgm`), pgmOf(number));
  const last = await openedAt(['f_%d.pgm'], {}, 10);
  expect([last.frames, last.samples()]).toEqual([11, [11, 11]]);
  for (const [stray, message] of [
    [noise(99), /other is not a picture file/],
    [Buffer.of(), /other is empty/],
  ]) {
    writeFileSync(at('other'), stray);
    const failure = await openedAt(['f_1.pgm', 'other'], {}, 1).catch((error) => error);
    expect(failure.problem).toMatchObject({ code: 'file-damaged', cause: expect.stringMatching(message) });
  }
});

test("a sequence's files may be packed, and what is wrong with an archive is said", async () => {
  const files = { 'p_0.pgm': pgmOf(1), 'p_1.pgm.xz': xz(pgmOf(2)), 'p_2.pgm.gz': gzipSync(pgmOf(3)).subarray(0, -4) };
  for (const [name, bytes] of Object.entries(files)) writeFileSync(at(name), bytes);
  expect((await openedAt(Object.keys(files), {}, 1)).samples()).toEqual([2, 2]);
  const cut = await openedAt(Object.keys(files), {}, 2);
  expect([cut.samples(), cut.said]).toEqual([[3, 3], expect.stringContaining('p_2.pgm.gz is cut short')]);
  for (const number of [0, 1]) writeFileSync(at(`2x2_grey_${number}.raw.gz`), gzipSync(Buffer.alloc(4, number)));
  expect((await openedAt(['2x2_grey_%d.raw.gz'], {}, 1)).samples()).toEqual([1, 1, 1, 1]);
});

describe('a pipe', () => {
  async function piped(bytes) {
    writeFileSync(at('pipe'), bytes);
    const source = await openPipe(at('pipe'), { changes: {} });
    const frames = [];
    const everything = { range: { first: 0, last: Infinity }, changes: {}, stop: new AbortController().signal };
    for await (const item of walkFrames(source, everything)) frames.push(frameOf(source, item).samples());
    source.close();
    return { frames, codes: source.info.findings.map(({ code }) => code) };
  }

  test.for(['png', 'pgm', 'tiff'])('may carry a %s, in an archive that is cut', async (kind) => {
    const file = magick(`- ${kind}:-`, deep);
    expect(await piped(file)).toEqual({ frames: [samples], codes: [] });
    expect(await piped(gzipSync(file).subarray(0, -4))).toEqual({ frames: [samples], codes: ['archive-cut'] });
  });

  test('gives the pictures before the damage', async () => {
    const { frames, codes } = await piped(
      Buffer.concat([pgmOf(40), Buffer.from('\n'), pgmOf(50), Buffer.from('junk')]),
    );
    expect([frames.flat(), codes]).toEqual([[40, 40, 50, 50], ['file-damaged']]);
  });

  test.for(['png', 'pgm'])('shows each %s as it comes', async (kind) => {
    const file = magick(`- ${kind}:-`, deep);
    const stream = new PassThrough();
    const incoming = new Incoming(streamSupply(stream));
    stream.write(file);
    const pipe = { name: 'pipe', incoming, findings: [], close: () => incoming.close() };
    const source = await openPipedStill(pipe, { changes: {} });
    const frames = source.frames(new AbortController().signal);
    await frames.next();
    const second = frames.next();
    for (let start = 0; start < file.length; start += 50) {
      stream.write(file.subarray(start, start + 50));
      await setImmediate();
    }
    expect(frameOf(source, (await second).value).samples()).toEqual(samples);
    source.close();
  });

  test('survives seeded damage', async () => {
    await survives(Buffer.concat([magick('- png:-', deep), pgmOf(40), magick('- png:-', deep)]), 80, piped);
  });
});

test('a flat array is a dump, whose name may say the rest', async () => {
  const header = "{'descr': '|u1', 'fortran_order': False, 'shape': (12,), }\n";
  const start = Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, 'latin1');
  writeFileSync(at('3x2_grey.npy'), Buffer.concat([start, noise(12)]));
  expect((await openedAt(['3x2_grey.npy'], {}, 1)).samples()).toEqual([...noise(12).subarray(6)]);
});

test.for([
  ['gif', 'a GIF picture'],
  ['webp', 'a WebP picture'],
  ['jp2', 'a JPEG 2000 picture'],
  ['fits', 'a FITS picture'],
])('a %s file is named, with a way to convert it', async ([kind, name]) => {
  writeFileSync(at('8x8_grey'), magick(`-size 64x64 gradient: ${kind}:-`));
  await expect(openedAt(['8x8_grey'])).rejects.toThrow(new RegExp(`${name}.*convert it with`));
});

describe.for(['GREY', 'Y12 ', 'RGGB', 'pBAA', 'GR16', 'YUYV', 'NV12', 'P010', 'RGBP', 'AR24', 'RGB6', 'PAL8', 'HSV3'])(
  'an export of %s',
  (format) => {
    const reading = { format, width: 16, height: 12 };
    const delivery = { frame: bareFrame(noise(bytesFor(reading))), claim: reading };
    const original = frameOf(heldFrames([delivery]), delivery);
    const {
      bayerOrder,
      format: { model },
    } = original.raster();

    async function reopened(kind, options = {}) {
      const { frame } = delivery;
      const encode = await EXPORT_KINDS[kind].start(options);
      const parts = await encode({ index: 0, frame, reading, picture: rawPicture(frame, reading) });
      writeFileSync(at(`out_16x12.${kind}`), Buffer.concat(parts));
      return openedAt([`out_16x12.${kind}`]);
    }

    test('as a picture opens as that picture', async () => {
      for (const kind of ['png', 'ppm', 'rgba']) expect((await reopened(kind)).rgba()).toEqual(original.rgba());
      const deepColors = (frame) => renderDeep(frame.raster()).data.slice();
      for (const kind of ['png', 'ppm'])
        expect(deepColors(await reopened(kind, { depth: 16 }))).toEqual(deepColors(original));
    });

    test('as samples opens with those samples', async () => {
      expect((await reopened('npy')).samples()).toEqual(original.samples());
      if (['grey', 'ycbcr'].includes(model)) expect((await reopened('y4m')).samples()).toEqual(original.samples());
      if (!bayerOrder) return;
      const dng = await reopened('dng');
      expect([dng.samples(), dng.raster().bayerOrder, dng.rgba()]).toEqual([
        original.samples(),
        bayerOrder,
        original.rgba(),
      ]);
    });
  },
);
