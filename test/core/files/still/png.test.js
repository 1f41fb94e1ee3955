/** The files are ImageMagick's and ffmpeg's. Expected values are the samples that they were given, or their own reading. */
import { crc32, deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bigEndianWords, survives } from '../../../support/damage';
import { ffmpeg, testVideo } from '../../../support/programs';
import { magick, opened, plainPnm, someSamples } from '../../../support/stills';

const [width, height] = [13, 11];
const ramp = (channels, highest) => ({
  width,
  height,
  highest,
  samples: someSamples(width * height * channels, highest),
});
const png = (picture, bits, colorType, more = '') =>
  magick(`- -define png:bit-depth=${bits} -define png:color-type=${colorType} ${more}png:-`, plainPnm(picture));

function handMade(header, rows) {
  const chunk = (type, body) => {
    const named = Buffer.concat([Buffer.from(type), body]);
    return Buffer.concat([bigEndianWords(body.length), named, bigEndianWords(crc32(named))]);
  };
  const fields = Buffer.concat([bigEndianWords(header.width, header.height), Buffer.of(8, 0, 0, 0, 0)]);
  const signature = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
  return Buffer.concat([
    signature,
    chunk('IHDR', fields),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.of()),
  ]);
}

test.for([
  [1, 1, 'GREY'],
  [2, 1, 'GREY'],
  [4, 1, 'GREY'],
  [8, 1, 'GREY'],
  [16, 1, 'Y16 '],
  [8, 3, 'RGB3'],
  [16, 3, 'RGB6'],
])('%i bits in %i channels keep their samples, interlaced or not', ([bits, channels, format]) => {
  const picture = ramp(channels, 2 ** bits - 1);
  for (const more of ['', '-interlace PNG ']) {
    const frame = opened(png(picture, bits, channels - 1, more));
    expect(frame.reading).toMatchObject({ format, width, height });
    expect(frame.samples()).toEqual(picture.samples);
    expect(frame.rgba().slice(0, 1)).toEqual([255]);
  }
});

test.for([
  ['ya8', 2, 'sub'],
  ['ya16be', 2, 'up'],
  ['rgba', 4, 'avg'],
  ['rgba64be', 4, 'paeth'],
])("ffmpeg's %s keeps its %i channels under the filter %s", ([format, channels, filter]) => {
  const isDeep = format.endsWith('be');
  const { samples } = ramp(channels, isDeep ? 65535 : 255);
  const stored = isDeep ? Buffer.from(Uint16Array.from(samples).buffer).swap16() : Buffer.from(samples);
  const file = ffmpeg(`-f rawvideo -pix_fmt ${format} -s 13x11 -i - -pred ${filter} -c:v png -f image2pipe -`, stored);
  expect(opened(file).samples()).toEqual(samples);
  expect(opened(file).reading.alpha).toBe('straight');
});

test('a palette picture keeps its indices, and shows its colours and their alpha', () => {
  const file = magick(
    '- -colors 12 -transparent red -interlace PNG png8:-',
    magick('-size 13x11 gradient:red-blue ppm:-'),
  );
  const frame = opened(file);
  expect(frame.reading.format).toBe('PAL8');
  expect(frame.samples()).toEqual([...ffmpeg('-i - -f rawvideo -', file).subarray(0, width * height)]);
  const clear = magick('xc:red xc:blue +append -transparent red png8:-');
  expect(
    opened(clear)
      .rgba()
      .filter((_, at) => at % 4 === 3),
  ).toEqual([0, 255]);
  expect(frame.rgba()).toEqual([...magick('- -depth 8 rgba:-', file)]);
});

test("a palette's damaged alphas are left out, as libpng leaves them", () => {
  const file = magick('xc:red xc:blue +append -transparent red png8:-');
  file[file.indexOf('tRNS') + 4] ^= 1;
  expect(opened(file).rgba()).toEqual([...magick('-quiet - -depth 8 rgba:-', file)]);
  expect(opened(file).said).toContain('tRNS chunk is damaged');
});

test('a colour that is marked as transparent keeps its samples, and is said', () => {
  const frame = opened(magick('xc:red xc:blue +append -transparent red png24:-'));
  expect(frame.samples()).toEqual([255, 0, 0, 0, 0, 255]);
  expect(frame.said).toContain('one colour as transparent');
});

test('pictures joined end to end are frames', () => {
  const file = testVideo('32x24', 3, '-pix_fmt rgb24 -c:v png -f image2pipe -');
  const last = opened(file, {}, 2);
  expect(last.frames).toBe(3);
  expect(last.samples()).toEqual([...ffmpeg('-i - -f rawvideo -', file).subarray(-32 * 24 * 3)]);
});

test('a cut file gives its whole rows', () => {
  const picture = ramp(3, 65535);
  const file = png(picture, 16, 2, '-strip ');
  const { data, said } = opened(file.subarray(0, file.length / 2));
  const kept = Array.from(new Uint16Array(data.buffer));
  expect(said).toContain(`only the top ${kept.length / 3 / width} of the picture's 11 rows`);
  expect(kept).toEqual(picture.samples.slice(0, kept.length));
});

test('a header that lies, or data that unpacks to far too much, is refused', () => {
  expect(() => opened(handMade({ width: 16000, height: 16000 }, Buffer.alloc(40000)))).toThrow(/only 2 of the rows/);
  expect(() => opened(handMade({ width: 2 ** 31, height: 1 }, Buffer.alloc(9)))).toThrow(/past the limit/);
  expect(() => opened(handMade({ width: 2, height: 2 }, Buffer.alloc(2 ** 22)))).toThrow(/not that of a 2x2 picture/);
  expect(() => opened(handMade({ width: 2, height: 2 }, Buffer.alloc(6)).fill(1, 19, 20))).toThrow(/checksum/);
});

test('seeded damage gives a picture or a failure', async () => {
  const files = [png(ramp(3, 65535), 16, 2, '-interlace PNG '), magick('-size 13x11 gradient:red-blue png8:-')];
  for (const file of files) await survives(file, 150, (data) => opened(data).rgba());
});
