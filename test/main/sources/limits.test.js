/** Input past a limit, and headers that claim too much. What is read is counted, since memory and time follow from it. */
import { execFileSync } from 'node:child_process';
import { existsSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { parseLsusb } from '../../../core/files/lsusb/parse';
import { parsePalette } from '../../../core/files/palette';
import { readPng } from '../../../core/files/still/png';
import { peekInto } from '../../../core/files/containers';
import { parseV4l2Ctl } from '../../../core/files/v4l2-ctl-text';
import { parseDataSet } from '../../../core/measure/transfer/data-set';
import { parseMediaCtl } from '../../../core/pipeline/text/parse';
import { loadZstd } from '../../../main/recording/compression';
import { openSource } from '../../../main/sources/open';
import { statedSize } from '../../../main/storage/archives/stated-size';
import { ByteFile } from '../../../main/storage/byte-file';
import { Settings } from '../../../main/storage/settings';
import { scratchFolder } from '../../support/samples';

const HUGE = 50e9;
const latin1 = (text) => Buffer.from(text, 'latin1');
const little = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
const big = (...numbers) => little(...numbers).swap32();

/** All but its start is a hole, which takes no room. */
function sparse(parts, size = HUGE) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, Buffer.concat(parts));
  truncateSync(path, size);
  return path;
}

afterEach(() => vi.restoreAllMocks());

async function outcomeOf(path) {
  const { readInto } = ByteFile.prototype;
  let bytes = 0;
  vi.spyOn(ByteFile.prototype, 'readInto').mockImplementation(function (target, offset) {
    bytes += target.length;
    if (bytes > 2 ** 24) throw new Error('It read over 16 MB');
    return readInto.call(this, target, offset);
  });
  try {
    const { source } = await openSource({ paths: [path], changes: {} });
    source.close();
    return `${source.info.claim.width}x${source.info.claim.height}`;
  } catch (error) {
    return error.message;
  }
}

function chunk(type, body, length = body.length) {
  const covered = Buffer.concat([latin1(type), body]);
  return Buffer.concat([big(length), covered, big(crc32(covered))]);
}

const png = (side) => [latin1('\x89PNG\r\n\x1a\n'), chunk('IHDR', Buffer.from([...big(side, side), 8, 0, 0, 0, 0]))];
const bmp = (side) => [latin1('BM'), little(0, 0, 1078, 40, side, side, 0x80001, 1)];
const npy = (order, shape) => [
  latin1(`\x93NUMPY\x01\0\x60\0${`{'descr':'|u1','fortran_order':${order},'shape':${shape}}`.padEnd(0x60)}`),
];
const PCAP = little(0xa1b2c3d4, 0x40002, 0, 0, 2 ** 18, 220);

/** 16x16 and grey. Each tag is its number, count and value. */
function tiff(...more) {
  const tags = [[256, 1, 16], [257, 1, 16], [258, 1, 8], ...more];
  const entries = tags.map(([tag, count, value]) => little(tag + (4 << 16), count, value));
  return [latin1('II*\0'), little(8), Buffer.of(tags.length, 0), ...entries];
}

test.for([
  ['a PNG of a huge size', png(100_000), /past the limit of 32,768 pixels/],
  ['a small PNG with a chunk of 1 GB', [...png(16), chunk('IDAT', deflateSync(Buffer.alloc(272)), 1e9)], /^16x16$/],
  ['a PGM of a huge size', [latin1('P5 40000 40000 255\n')], /past the limit/],
  ['a text PGM that turns to zeros', [latin1('P2 16000 16000 255\n1 2 3')], /no whole row/],
  ['a BMP of a huge size', bmp(2 ** 31 - 1), /past the limit/],
  ['a small BMP whose runs never end', bmp(16), /^16x16$/],
  ['a small TIFF whose strip has no length', tiff([259, 1, 32773], [273, 1, 400]), /^16x16$/],
  ['a small TIFF with a JPEG of 1 GB', tiff([259, 1, 7], [273, 1, 400], [279, 1, 1e9]), /no frame header/],
  ['a TIFF with too many strips', tiff([273, 2 ** 31, 400]), /limit of 4,194,304 values/],
  ['an array of a huge size', npy('False', '(99999,99999)'), /past the limit/],
  ['an array of frames that are woven together', npy('True', '(30000,480,640)'), /limit is 2.1 GB; .*ascontiguous/],
  [
    'a NumPy archive',
    [latin1('PK\x03\x04'), Buffer.alloc(22), little(5), latin1('a.npy')],
    /limit for a NumPy archive/,
  ],
  [
    'a Matroska header of 1 GB',
    [big(0x1a45dfa3), latin1('\x80\x18\x53\x80\x67\xff\x16\x54\xae\x6b\x08\x40\0\0\0')],
    /claims a record/,
  ],
  ['an AVI header of 1 GB', [latin1('RIFF\0\0\0\0AVI strh'), little(1e9)], /does not lead to any frames/],
  ['a capture with a packet of 3 GB', [PCAP, little(1, 1, 3e9, 3e9)], /impossible length/],
  ['a capture that turns to zeros', [PCAP], /all zeros/],
  ['a gzip file that is itself too large', [gzipSync(Buffer.alloc(2 ** 20))], /more than 8.0 GB/],
  ["lsusb's text", [latin1('bDescriptorType 4\n'.repeat(100))], /over 8.4 MB of text/],
  ["media-ctl's text", [latin1('- entity 1: a (1 pad, 1 link)\n'.repeat(100))], /over 8.4 MB of text/],
])('%s is settled from its first bytes', async ([, parts, outcome]) => {
  expect(await outcomeOf(sparse(parts))).toMatch(outcome);
});

test('xz and zstd files say how much they hold', async () => {
  const zeros = Buffer.alloc(3_000_000);
  const sizeOf = (packing, bytes) => statedSize(packing, { peek: peekInto(bytes), size: bytes.length });
  expect(sizeOf('xz', execFileSync('xz', ['-0', '--block-size=1000000'], { input: zeros }))).toBe(zeros.length);
  expect(sizeOf('zstd', (await loadZstd()).compress(zeros, 1))).toBe(zeros.length);
});

test('a PNG may not go on with chunk after chunk', () => {
  const bytes = Buffer.concat([...png(16), Buffer.alloc(12 * 2 ** 18, chunk('teXt', Buffer.alloc(0)))]);
  const album = readPng({ name: 'it', size: bytes.length, peek: peekInto(bytes) }, {});
  expect(() => album.read(0)).toThrow(/over 262,144 chunks/);
});

test('a compressed frame whose end never comes is given up', { tags: ['slow'] }, async () => {
  const path = sparse([latin1('\xff\xd8\xff\xe0\0\x02')]);
  await expect(openSource({ paths: [path], changes: {} })).rejects.toThrow(/does not end within the limit of 268.4 MB/);
});

const ENTITY = '- entity 1: a (1 pad, 1 link)\npad0: Source\n';
const numbered = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');

test.for([
  ['8.4 MB of text', parseLsusb, () => 'x'.repeat(9e6)],
  ['200,000 lines', parseLsusb, () => '\n'.repeat(3e5)],
  ['100,000 fields', parseLsusb, () => 'bLength 9 '.repeat(100_001)],
  ['4,096 descriptors', parseLsusb, () => 'bLength 9 '.repeat(4097)],
  ['200,000 lines', parseMediaCtl, () => '\r'.repeat(3e5)],
  ['1,000 entities', parseMediaCtl, () => ENTITY.repeat(1001)],
  ['512 pads', parseMediaCtl, () => ENTITY + numbered(600, (pad) => `pad${pad}: Sink`)],
  ['256 routes', parseMediaCtl, () => ENTITY + '0/0 -> 1/0 [ACTIVE]\n'.repeat(257)],
  ['64 streams', parseMediaCtl, () => ENTITY + numbered(65, (stream) => `[stream:${stream} fmt:Y8_1X8/1x1]`)],
  ['200,000 lines', parseV4l2Ctl, () => '\n'.repeat(3e5)],
  ['20,000 pictures', parseDataSet, () => `d 1\n${'i a.png\n'.repeat(20_001)}`],
  ['256 colours', (text) => parsePalette(Buffer.from(text)), () => '1 2 3\n'.repeat(257)],
])('text past the limit of %s is refused by name', ([limit, parse, make]) => {
  expect(() => parse(make(), 'it')).toThrow(limit);
});

test('text within the limits that is nearly all white space does not make a pattern crawl', () => {
  expect(() => parseV4l2Ctl('\n'.repeat(199_000))).toThrow('no "Width/Height"');
  expect(parseDataSet(`n 12${' '.repeat(1e6)}x`, 'it').bits).toBe(12);
});

test('settings past their limit are set aside unread', () => {
  const path = sparse([], 1e9);
  expect(new Settings(path).notice).toMatch(/over the limit of 16.8 MB.*kept as/);
  expect(existsSync(path)).toBe(false);
});
