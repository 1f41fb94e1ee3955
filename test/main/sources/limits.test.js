/** Input past a limit, and headers that claim too much. What is read is counted, since memory and time follow from it. */
import { existsSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { kindOf } from '../../../core/files/kinds';
import { parseLsusb } from '../../../core/files/lsusb/parse';
import { parsePalette } from '../../../core/files/palette';
import { readPng } from '../../../core/files/still/png';
import { peekInto } from '../../../core/files/containers';
import { parseV4l2Ctl } from '../../../core/files/v4l2-ctl-text';
import { parseDataSet } from '../../../core/measure/transfer/data-set';
import { attempt } from '../../../core/model/failure';
import { parseMediaCtl } from '../../../core/pipeline/text/parse';
import { parseHexBytes } from '../../../core/usb/unit-controls';
import { numberedFiles } from '../../../main/sources/file-set';
import { Incoming } from '../../../main/sources/incoming';
import { openSource } from '../../../main/sources/open';
import { openPipedStill } from '../../../main/sources/still/piped';
import { openVideoPipe } from '../../../main/sources/video/pipe';
import { ByteFile } from '../../../main/storage/byte-file';
import { Settings } from '../../../main/storage/settings';
import {
  big,
  bmp,
  chunk,
  H264_START,
  IVF,
  JPEG_START,
  latin1,
  little,
  MCAP,
  npy,
  PCAP,
  png,
  tiff,
} from '../../support/first-bytes.js';
import { commandLine } from '../../support/programs.js';
import { scratchFolder } from '../../support/samples';

const HUGE = 50e9;

/** All but its start is a hole, which takes no room. */
function sparse(parts, size = HUGE) {
  const path = join(scratchFolder(), 'file');
  writeFileSync(path, Buffer.concat(parts));
  truncateSync(path, size);
  return path;
}

afterEach(() => vi.restoreAllMocks());

async function outcomeOf(path, most = 2 ** 24, changes = {}) {
  vi.restoreAllMocks();
  const { readInto } = ByteFile.prototype;
  let bytes = 0;
  vi.spyOn(ByteFile.prototype, 'readInto').mockImplementation(function (target, offset) {
    bytes += target.length;
    if (bytes > most) throw new Error(`It read over ${most} bytes`);
    return readInto.call(this, target, offset);
  });
  try {
    const { source } = await openSource({ paths: [path], changes });
    source.close();
    return `${source.info.claim.width}x${source.info.claim.height}`;
  } catch (error) {
    return error.message;
  }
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
  ['a saved network stream that turns to zeros', [latin1('2L4V'), big(2)], /turns to zeros/],
  ['a capture that turns to zeros', [PCAP], /all zeros/],
  ["lsusb's text", [latin1('bDescriptorType 4\n'.repeat(100))], /over 8.4 MB of text/],
  ["media-ctl's text", [latin1('- entity 1: a (1 pad, 1 link)\n'.repeat(100))], /over 8.4 MB of text/],
])('%s is settled from its first bytes', async ([, parts, outcome]) => {
  expect(await outcomeOf(sparse(parts))).toMatch(outcome);
});

test('a PNG may not go on with chunk after chunk', () => {
  const bytes = Buffer.concat([...png(16), Buffer.alloc(12 * 2 ** 18, chunk('teXt', Buffer.alloc(0)))]);
  const album = readPng({ name: 'it', size: bytes.length, peek: peekInto(bytes) }, {});
  expect(() => album.read(0)).toThrow(/over 262,144 chunks/);
});

const LITTLE_OVER_THE_GAP = 8e7;

test.for([
  ['MJPEG whose frame never ends', [JPEG_START], /does not end within the limit of 67.1 MB/],
  ['H.264 whose frame never ends', [H264_START], /does not end within the limit of 67.1 MB/],
  ['MCAP that turns to zeros', [MCAP], /zeros follow its MCAP signature/],
  ['gzip that turns to zeros', [gzipSync('P5 16 16 255\n')], /over 67.1 MB that hold nothing/],
])('%s is given up at its limit', async ([, parts, outcome]) => {
  expect(await outcomeOf(sparse(parts), LITTLE_OVER_THE_GAP)).toMatch(outcome);
});

const JPEG = Buffer.concat([JPEG_START, latin1('\xff\xd9')]);
const ivfFrame = (time) => Buffer.concat([little(2, time, 0), latin1('ab')]);

test.for([
  ['MJPEG', [JPEG, JPEG], JPEG],
  ['IVF', [IVF, ivfFrame(0), ivfFrame(1)], latin1('ab')],
])('%s that a crash left with zeros keeps its frames, and ends there', async ([, parts, last]) => {
  const { source } = await openSource({ paths: [sparse(parts)], changes: {} });
  expect(source.count(true).frames).toBe(2);
  expect(last.equals(source.read(1).frame.data)).toBe(true);
  expect(source.info.findings.at(-1).message).toMatch(/turns to zeros at byte/);
  source.close();
});

test('a JPEG of many pixels may be longer than other frames', async () => {
  const frameHeader = latin1('\xff\xc0\0\x0b\x08\x10\0\x10\0\x01\x01\x11\0');
  expect(await outcomeOf(sparse([JPEG_START, frameHeader], 7e7), 2e8)).toBe('0x0');
  expect(await outcomeOf(sparse([JPEG_START, frameHeader]), 2e8)).toMatch(/limit of 83.9 MB/);
});

test('a codec that marks no ends is refused unread, where its file is too long for one frame', async () => {
  const changes = { format: 'S910', width: 352, height: 288 };
  expect(await outcomeOf(sparse([]), 2 ** 24, changes)).toMatch(/limit of 1.1 GB/);
});

test("a recording's chunks are found after a long hole", { tags: ['slow'] }, async () => {
  const recording = join(scratchFolder(), 'run.mcap');
  commandLine(scratchFolder()).ok(`record virtual --size 640x480 --frames 4 -o ${recording}`);
  const path = sparse([MCAP], 3e8);
  writeFileSync(path, readFileSync(recording), { flag: 'a' });
  truncateSync(path, 1e9);
  expect(await outcomeOf(path, 2 * LITTLE_OVER_THE_GAP)).toBe('640x480');
});

/** A pipe that gives `parts`, and then zeros for ever. */
function endlessPipe(parts) {
  const start = Buffer.concat(parts);
  const pipe = { name: 'it', findings: [], ofArchive: [], given: 0 };
  function read(target) {
    target.fill(0).set(start.subarray(pipe.given, pipe.given + target.length));
    pipe.given += target.length;
    return Promise.resolve(target.length);
  }
  pipe.incoming = new Incoming({ read, close() {} });
  return pipe;
}

const asVideo = (pipe) => pipe.incoming.parse(kindOf).then((kind) => openVideoPipe(kind, pipe, { changes: {} }));
const asPicture = (pipe) => openPipedStill(pipe, { changes: {} });

test.for([
  ['a PNG chunk of 1 GB', asPicture, [...png(16), chunk('IDAT', Buffer.of(), 1e9)], /a PNG of over 268.4 MB/],
  ['an AVI header of 1 GB', asVideo, [latin1('RIFF\0\0\0\0AVI strh'), little(1e9)], /a header of over 268.4 MB/],
  ['an MP4 of 9 GB', asVideo, [big(16), latin1('ftypisom'), big(0, 1), latin1('mdat'), big(2, 5e8)], /limit of 8.0 GB/],
])('a pipe that claims %s is refused before that has come', async ([, open, parts, outcome]) => {
  const pipe = endlessPipe(parts);
  await expect(open(pipe)).rejects.toThrow(outcome);
  expect(pipe.given).toBeLessThan(2 ** 23);
});

test('a long stack of small pictures is counted with few reads, also where their size changes', async () => {
  const stack = (picture) => Buffer.alloc(20_000 * picture.length, picture);
  const parts = [stack('P5 2 2 255\nabcd'), stack('P5 3 1 255\nxyz'), latin1('\nP5 1 1 255\n!')];
  const { source } = await openSource({ paths: [sparse(parts, Buffer.concat(parts).length)], changes: {} });
  const reads = vi.spyOn(ByteFile.prototype, 'readInto');
  expect(source.count(true).frames).toBe(40_001);
  expect(reads.mock.calls.length).toBeLessThan(100);
  const texts = [19_999, 20_000, 40_000].map((index) => String(Buffer.from(source.read(index).frame.data)));
  expect(texts).toEqual(['abcd', 'xyz', '!']);
  source.close();
});

test('a sequence of too many files is refused', () => {
  const folder = scratchFolder();
  for (const name of ['f9.raw', 'f10.raw', 'f.raw', 'f2.txt']) writeFileSync(join(folder, name), '');
  const pattern = join(folder, 'f%d.raw');
  expect(numberedFiles(pattern, 2)).toEqual([join(folder, 'f9.raw'), join(folder, 'f10.raw')]);
  expect(() => numberedFiles(pattern, 1)).toThrow(/which is the limit; put the first digits/);
});

test('a value that no extension unit can take is refused', () => {
  expect(parseHexBytes('00'.repeat(65_535))).toHaveLength(65_535);
  expect(() => parseHexBytes('00'.repeat(65_536))).toThrow(/over 65,535 bytes/);
});

test('memory that cannot be had is not called an internal error', async () => {
  const { problem } = await attempt(() => new ArrayBuffer(2 ** 50));
  expect(problem.cause).toMatch(/too little memory/);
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
