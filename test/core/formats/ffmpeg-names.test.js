import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sampleReader } from '../../../core/decode/samples';
import { bitsOf } from '../../../core/formats/byte-map';
import { listFormats } from '../../../core/formats/catalogue';
import { bayerColorAt } from '../../../core/formats/format';
import { layoutOf } from '../../../core/formats/layout';
import { parseFormat } from '../../../core/formats/names';
import { noise } from '../../support/pixels';
import { ffmpeg } from '../../support/programs';
import { rasterFrom, scratchFolder } from '../../support/samples';
import { newestFfmpegFolder } from '../../support/videos';

const [WIDTH, HEIGHT] = [16, 8];
const readingOf = (format, width = WIDTH) => ({ format: format.id, width, height: HEIGHT });

/** The software formats, but for those of less than a byte a pixel. */
function pixelFormats(program) {
  const listing = execFileSync(program, ['-hide_banner', '-pix_fmts'], { encoding: 'utf8' });
  return [...listing.matchAll(/^([I.])[O.]\.[P.][B.] +(?!mono|(?:rgb|bgr)4 )(\w+) +\d +\d+ +([\d-]+)/gm)].map(
    ([, input, name, depths]) => ({
      name,
      isReadable: input === 'I',
      depths: depths.split('-').map(Number),
    }),
  );
}

/** A float from 0.5 up to 1 has the largest exponent below that of 1, and any mantissa. */
const FLOATS = { 16: { half: 0x3800, mantissa: 10 }, 32: { half: 0x3f000000, mantissa: 23 } };

/** A frame of random samples, and each of them as a fraction of its range. */
function randomFrame(format, width = WIDTH) {
  const layout = layoutOf(format, readingOf(format, width));
  const data = new Uint8Array(layout.bytes);
  const random = new Uint32Array(noise(16 * width * HEIGHT).buffer);
  const samples = [];
  for (const component of format.components) {
    const float = format.sampleType === 'float' && FLOATS[component.bits];
    for (let y = 0; y < HEIGHT; y += component.down) {
      for (let x = 0; x < width; x += component.across) {
        const drawn = random[samples.length] % 2 ** (float ? float.mantissa : component.bits);
        const stored = float ? float.half + drawn : drawn;
        for (const { offset, bit, bits, to } of bitsOf(layout, component, x, y)) {
          data[offset] |= (Math.floor(stored / 2 ** to) % 2 ** bits) << bit;
        }
        const fraction = float ? 0.5 + drawn / 2 ** (float.mantissa + 1) : undefined;
        samples.push({ component, x, y, stored, fraction });
      }
    }
  }
  return { data, samples };
}

/** The plain format that ffmpeg can unpack this one to with the least arithmetic. */
function targetOf({ model, components }, hasAlpha) {
  if (model === 'ycbcr') return { name: 'yuva444p16le', bits: 16, planes: 'YUVA' };
  if (model === 'grey') return { name: hasAlpha ? 'ya16le' : 'gray16le', bits: 16, packed: hasAlpha ? 'YA' : 'Y' };
  if (model === 'bayer') return { name: 'rgb24', bits: 8, packed: 'RGB' };
  if (components[0].bits <= 8) return { name: 'rgba', bits: 8, packed: 'RGBA' };
  return { name: hasAlpha ? 'rgba64le' : 'rgb48le', bits: 16, packed: hasAlpha ? 'RGBA' : 'RGB' };
}

/** The largest difference from what ffmpeg read, as a share of the range. */
function worstError(format, samples, target, bytes, width = WIDTH) {
  const values = target.bits === 8 ? bytes : new Uint16Array(Uint8Array.from(bytes).buffer);
  const errors = samples.map(({ component, x, y, stored, fraction }) => {
    const name = format.bayerOrder ? bayerColorAt(format.bayerOrder, x, y) : component.name;
    const pixel = y * width + x;
    const at = target.packed
      ? pixel * target.packed.length + target.packed.indexOf(name)
      : target.planes.indexOf(name) * width * HEIGHT + pixel;
    // Newer ffmpegs take grey floats to be in limited range.
    const meant = name === 'Y' ? [fraction, Math.min(1, (256 * fraction - 16) / 219)] : [fraction];
    if (fraction) return Math.min(...meant.map((value) => Math.abs(values[at] / (2 ** target.bits - 1) - value)));
    const bits = Math.min(component.bits, target.bits);
    const top = (value, from) => Math.floor(value / 2 ** (from - bits));
    return Math.abs(top(values[at], target.bits) - top(stored, component.bits)) / 2 ** bits;
  });
  return Math.max(...errors);
}

const UNPACK = '-sws_flags neighbor+accurate_rnd+full_chroma_int+full_chroma_inp+bitexact -sws_dither none';

/** Every format in one run of ffmpeg, which takes longer to start than to convert. */
function differences(program, formats) {
  const folder = scratchFolder();
  const cases = formats.map(({ name, depths }) => {
    const format = parseFormat(`ffmpeg:${name}`);
    const frame = randomFrame(format);
    writeFileSync(join(folder, name), frame.data);
    // x2rgb10le is read as V4L2's ARGB2101010, whose alpha is padding to ffmpeg.
    const hasAlpha = depths.length % 2 === 0;
    const samples = frame.samples.filter(({ component }) => hasAlpha || component.name !== 'A');
    return { name, format, target: targetOf(format, hasAlpha), data: frame.data, samples };
  });
  const inputs = cases.map(({ name }) => `-threads 1 -f rawvideo -pix_fmt ${name} -s ${WIDTH}x${HEIGHT} -i ${name}`);
  const outputs = cases.map(
    ({ name, target }, index) =>
      `-map ${index} -vf scale=in_range=pc:out_range=pc ${UNPACK} -threads 1 -pix_fmt ${target.name} -f rawvideo ${name}.out`,
  );
  execFileSync(program, ['-v', 'error', '-filter_threads', '1', ...[...inputs, ...outputs].join(' ').split(' ')], {
    cwd: folder,
  });
  return cases.map(({ name, format, target, samples, data }) => {
    const read = sampleReader(rasterFrom(data, readingOf(format)));
    const whole = samples.filter(({ component, fraction }) => !fraction && component.bits <= 16);
    expect(
      whole.every(({ component, x, y, stored }) => read(component, x, y) === stored),
      name,
    ).toBe(true);
    return [name, worstError(format, samples, target, readFileSync(join(folder, `${name}.out`)))];
  });
}

/** ffmpeg turns these into other colours as it reads them. */
const CONVERTED = /^(pal8|xyz12)/;

/** ffmpeg reads floats, and these few, only by way of Y'CbCr, which costs it the last bit of ten. */
const ROUNDED = /f16|f32|^bgra64|^x2|^gbrp\d+msb/;

function expectSameSamples(program) {
  const formats = pixelFormats(program);
  expect(formats.length).toBeGreaterThan(180);
  for (const { name, depths } of formats) {
    const { components, model } = parseFormat(`ffmpeg:${name}`);
    const ours = components.slice(0, depths.length).map(({ bits }) => bits);
    // ffmpeg shares a mosaic's bits among three colours, and before version 6 it misstated rgb8's.
    if (model !== 'bayer' && name !== 'rgb8') expect(ours, name).toEqual(depths);
  }
  const readable = formats.filter(({ name, isReadable }) => isReadable && !CONVERTED.test(name));
  const wrong = differences(program, readable).filter(
    ([name, error]) => !(error <= (ROUNDED.test(name) ? 1 / 1024 : 0)),
  );
  expect(wrong).toEqual([]);
  return formats.map(({ name }) => name);
}

test("every format of the system's ffmpeg holds the samples that ffmpeg reads", { tags: ['slow'] }, () => {
  expectSameSamples('ffmpeg');
});

test(
  'so does every format of the newest ffmpeg, and we give it no other',
  { tags: ['slow'], timeout: 1_200_000 },
  (context) => {
    const names = expectSameSamples(join(newestFfmpegFolder(context), 'ffmpeg'));
    const others = listFormats('ffmpeg').filter(({ name }) => !names.includes(name));
    expect(others.map(({ name }) => name).sort()).toEqual(['bgr32', 'gray8a', 'monob', 'nv20', 'rgb32']);
  },
);

test("v210 holds the samples that ffmpeg's codec reads, in rows padded to 48 pixels", () => {
  const format = parseFormat('v210');
  const { data, samples } = randomFrame(format, 50);
  const unpacked = ffmpeg(`-f v210 -video_size 50x${HEIGHT} -i - ${UNPACK} -pix_fmt yuva444p16le -f rawvideo -`, data);
  expect(data.length).toBe(256 * HEIGHT);
  expect(worstError(format, samples, targetOf(format), unpacked, 50)).toBe(0);
});

test.for(['xyz12le', 'xyz12be'])('%s has X, Y and Z in that order', (name) => {
  const data = ffmpeg(
    `-f rawvideo -pix_fmt rgb24 -s 2x1 -i - -pix_fmt ${name} -f rawvideo -`,
    Uint8Array.of(255, 0, 0, 255, 0, 0),
  );
  const raster = rasterFrom(data, { format: name, width: 2, height: 1 });
  const linear = raster.colors.map((component) => (sampleReader(raster)(component, 0, 0) / 4095) ** 2.6);
  // sRGB's red, from IEC 61966-2-1.
  expect(linear).toEqual([0.4124, 0.2126, 0.0193].map((value) => expect.closeTo(value, 2)));
});
