/** Expected values are the samples that ImageMagick was given, its own reading, or those of Netpbm's manual. */
import { expect, test } from 'vitest';
import { peekInto } from '../../../../core/files/containers';
import { kindOf } from '../../../../core/files/kinds';
import { survives } from '../../../support/damage';
import { noise } from '../../../support/pixels';
import { magick, magickSamples, opened, plainPnm, someSamples, sourceIn } from '../../../support/stills';

const latin = (text) => Buffer.from(text, 'latin1');
const picture = (channels, highest) => ({ width: 9, height: 5, highest, samples: someSamples(45 * channels, highest) });

test.for([
  ['pgm', 1, 8, 'GREY'],
  ['pgm', 1, 10, 'Y10 '],
  ['pgm', 1, 16, 'Y16 '],
  ['ppm', 3, 8, 'RGB3'],
  ['ppm', 3, 12, 'gbrp12le'],
  ['pam', 1, 12, 'Y12 '],
  ['pam', 3, 16, 'RGB6'],
])('%s with %i channels of %i bits is %s, as text too', ([kind, channels, bits, format]) => {
  const original = picture(channels, 2 ** bits - 1);
  const text = plainPnm(original);
  const binary = magick(`- -depth ${bits} ${kind}:-`, text);
  for (const file of [text, binary]) expect(opened(file).reading).toEqual({ format, width: 9, height: 5 });
  expect(opened(text).samples()).toEqual(original.samples);
  expect(opened(binary).samples()).toEqual(magickSamples(binary, channels, bits));
});

test('any highest value is white, and a sample above it is still kept', () => {
  expect(opened(latin('P5 2 1 1000\n\x03\xe8\x00\x07')).reading).toMatchObject({ format: 'Y10 ', whiteLevel: 1000 });
  expect(opened(latin('P5 2 1 1023\n\x0f\xff\x00\x07')).samples()).toEqual([4095, 7]);
});

test('samples that were written low byte first get the flag that mends them', () => {
  const file = latin('P5 2 1 1023\n\xff\x03\x07\x00');
  expect(sourceIn(file).info.findings).toMatchObject([{ severity: 'warning', mend: { swapBytes: true } }]);
  const mended = opened(file, { swapBytes: true });
  expect([mended.samples(), mended.rgba()[0], mended.said]).toEqual([[1023, 7], 255, '']);
});

test("comments, Windows' line ends and samples that look like spaces are told apart", () => {
  expect(opened(latin(`P5\n# ${'long '.repeat(99)}\n2 #wide\n1\n255\n\n `)).samples()).toEqual([10, 32]);
  expect(opened(latin('P5\r\n2 1\r\n255\r\n\x01\x02')).samples()).toEqual([1, 2]);
  expect(opened(latin('P2 2 1 9 3 # 8\n4')).samples()).toEqual([3, 4]);
});

test('in a bitmap 1 is stored, and shows as black', () => {
  const text = latin('P1\n9 2\n101000001\n0 1 0 0 0 0 0 0 0');
  for (const file of [text, magick('- pbm:-', text)]) {
    expect(opened(file).samples().join('')).toBe('101000001010000000');
    expect(opened(file).rgba()).toEqual([...magick('- -depth 8 rgba:-', text)]);
  }
});

test('a PFM is turned the right way up, in either byte order', () => {
  for (const order of ['LSB', 'MSB']) {
    const { reading, data } = opened(magick(`- -endian ${order} pfm:-`, latin('P2 1 2 1 1 0\n')));
    expect(reading.format).toBe('grayf32le');
    expect([...new Float32Array(data.buffer)]).toEqual([1, 0]);
  }
});

test.for(['-2.5', '-.25E1'])("a PFM's scale of %s is said, and leaves the samples alone", (scale) => {
  const { data, said } = opened(Buffer.concat([latin(`Pf\n1 1\n${scale}\n`), Buffer.from(Float32Array.of(7).buffer)]));
  expect([...new Float32Array(data.buffer)]).toEqual([7]);
  expect(said).toContain('scale of 2.5 is not applied');
});

test.for([
  ['GRAYSCALE', 2, 'GREY', undefined, [1], /after the first are left out/],
  ['GRAYSCALE', 3, 'GREY', undefined, [1], /--format RGB3/],
  ['GRAYSCALE_ALPHA', 2, 'ya8', 'straight', [1, 2], /^$/],
  ['RGB', 4, 'RGB3', undefined, [1, 2, 3], /after the first 3 are left out/],
  ['RGB_ALPHA', 4, 'AB24', 'straight', [1, 2, 3, 4], /^$/],
  ['RGB_ALPHA', 5, 'AB24', 'straight', [1, 2, 3, 4], /after the first 4 are left out/],
  ['FLOW', 2, 'ya8', undefined, [1, 2], /does not say what its 2 samples are/],
  ['', 3, 'RGB3', undefined, [1, 2, 3], /OpenCV writes B, G and R/],
  ['', 4, 'AB24', undefined, [1, 2, 3, 4], /does not say what its 4 samples are/],
])("by Netpbm's manual, a PAM of type %j and depth %i is %s", ([type, depth, format, alpha, samples, said]) => {
  const header = `P7\nWIDTH 1\nHEIGHT 1\nDEPTH ${depth}\nMAXVAL 255\n${type && `TUPLTYPE ${type}\n`}ENDHDR\n`;
  const frame = opened(latin(header + '\x01\x02\x03\x04\x05'.slice(0, depth)));
  expect([frame.reading.format, frame.reading.alpha, [...frame.data]]).toEqual([format, alpha, samples]);
  expect(frame.said).toMatch(said);
});

test('a PAM in CMYK is not taken for RGB and alpha, and the command that it names mends it', () => {
  const file = magick('xc:red -depth 8 -colorspace CMYK pam:-');
  expect(() => opened(file)).toThrow(/PAM picture in CMYK.*-colorspace sRGB/);
  expect(opened(magick('- -colorspace sRGB pam:-', file)).rgba()).toEqual([255, 0, 0, 255]);
});

test('several pictures are frames, as far as they are whole', () => {
  const file = latin('P5 1 1 255\n\x01P2 2 1 255 2 3\n\nP5 1 2 255\n\x04\x05P5 1');
  expect([0, 1, 2].map((index) => opened(file, {}, index).samples())).toEqual([[1], [2, 3], [4, 5]]);
  expect(opened(file)).toMatchObject({ frames: 3, said: expect.stringContaining('no whole header at byte 41') });
});

test.for([
  ['P5\n16000 16000\n255\n\x01', /no whole row/],
  ['P2\n16000 16000\n255\n1 2 3', /no whole row/],
  ['P5\n-4 4\n255\n', /cannot be -4x4/],
  ['P5\n1 1\n70000\n\x01\x01', /from 1 to 65535/],
  ['P2\n2 1\n255\n1 x', /byte 13 is not a sample/],
  ['P5\n640', /no whole header/],
])('%j is refused', ([text, message]) => {
  expect(() => opened(latin(text))).toThrow(message);
});

test.for(['BM', 'P5', 'P5\n', 'P6\n7', 'P5\n#', 'P7\n'])('pixels that start with %j are no picture', (start) => {
  expect(kindOf(peekInto(Buffer.concat([latin(start), noise(4096)])))).toBeUndefined();
});

test('seeded damage gives a picture or a failure', async () => {
  const text = plainPnm(picture(3, 1023));
  for (const file of [text, ...['ppm', 'pam', 'pfm', 'pbm'].map((kind) => magick(`- ${kind}:-`, text))])
    await survives(file, 100, (data) => opened(data).raster());
});
