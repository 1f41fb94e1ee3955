/**
 * An input past each limit. A case has a name, a shell command in which `ps` is Planescope, and what it must say.
 * It may also have `start`, the first bytes of the file `in`, which goes on with 50 GB of zeros; or `make`.
 */
import { execSync } from 'node:child_process';
import { linkSync, mkdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { deflateSync, gzipSync } from 'node:zlib';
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
} from '../support/first-bytes.js';

const repeated = (bytes, count) => Buffer.alloc(bytes.length * count, bytes);
const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const holding = (contents) => () => writeFileSync('in', contents());

const FILE = 'ps info in';
const READING = '--format YUYV --size 1920x1080';
const DUMP = `${FILE} ${READING}`;
const PIPE = 'cat in | ps convert - --as raw -o /dev/null';

const file = (name, start, says, command = FILE) => ({ name, start, says, command });
const piped = (name, start, says) => file(`${name}, in a pipe`, start, says, PIPE);
const both = (name, start, says, pipeSays = says) => [file(name, start, says), piped(name, start, pipeSays)];
const made = (name, make, says, command = FILE) => ({ name, make, says, command });

const PICTURES = [
  ...both('a PNG of 32,769 pixels a side', png(32_769), /past the limit/),
  ...both('a PGM of 16,385 pixels a side', [latin1('P5 16385 16385 255\n')], /past the limit/),
  ...both('a BMP of 32,769 pixels a side', bmp(32_769), /past the limit/, /limit/),
  ...both('an array of 32,769 pixels a side', npy('False', '(32769,32769)'), /past the limit/, /limit/),
  ...both('a TIFF of 4,194,305 strips', tiff([273, 2 ** 22 + 1, 400]), /limit of 4,194,304/, /limit/),
  file(
    'a PAM of 2.1 GB',
    [latin1('P7\nWIDTH 16384\nHEIGHT 16384\nDEPTH 4\nMAXVAL 65535\nENDHDR\n')],
    /limit of 1.1 GB/,
  ),
  file('a PNG of 262,145 chunks', [...png(16), repeated(chunk('teXt', Buffer.of()), 2 ** 18)], /262,144 chunks/),
  piped('a small PNG with a chunk of 1 GB', [...png(16), chunk('IDAT', deflateSync(Buffer.alloc(272)), 1e9)], /limit/),
  file('an array woven over 2.2 GB', npy('True', '(7100,480,640)'), /limit is 2.1 GB/),
  file('a NumPy archive of 50 GB', [latin1('PK\x03\x04'), Buffer.alloc(22), little(5), latin1('a.npy')], /limit/),
];

const MATROSKA = [big(0x1a45dfa3), latin1('\x80\x18\x53\x80\x67\xff')];
const FTYP = [big(16), latin1('ftypisom'), big(0)];

function box(type, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([big(8 + body.length), latin1(type), body]);
}

const EDITS = box('edts', box('elst', big(0, 1025), Buffer.alloc(12 * 1025)));
const TIME_SCALE = big(0, 0, 0, 1000);
const TABLES = box('stbl', box('stsd', big(0, 1), box('jpeg', Buffer.alloc(78))));
const MEDIA = box('mdia', box('mdhd', TIME_SCALE), box('hdlr', big(0, 0), latin1('vide')), box('minf', TABLES));

const VIDEOS = [
  file(
    'an MP4 of 1,025 edits',
    [...FTYP, box('moov', box('mvhd', TIME_SCALE), box('trak', EDITS, MEDIA))],
    /limit is 1,024/,
  ),
  ...both('endless MJPEG', [JPEG_START], /does not end/),
  ...both('endless H.264', [H264_START], /does not end/),
  file(
    'endless H.264 of noise, in a pipe',
    [H264_START],
    /does not end/,
    `(head -c 15 in; tr -d '\\0' </dev/urandom) | ps convert - --as raw -o /dev/null`,
  ),
  ...both(
    'an endless JPEG that claims 200 megapixels',
    [JPEG_START, latin1('\xff\xc0\0\x0b\x08\x30\0\x40\0\x01\x01\x11\0')],
    /does not end/,
  ),
  ...both('Y4M of 32,769 pixels a side', [latin1('YUV4MPEG2 W32769 H2 Cmono\nFRAME\n')], /past the limit/),
  ...both('an IVF frame of 1.2 GB', [IVF, little(1.2e9)], /limit|impossible/),
  ...both(
    'a Matroska header of 1 GB',
    [...MATROSKA, latin1('\x16\x54\xae\x6b\x08\x40\0\0\0')],
    /claims a record/,
    /limit for a pipe/,
  ),
  ...both('Matroska with 1 GB of padding', [...MATROSKA, latin1('\xec\x08\x40\0\0\0')], /./),
  ...both('an AVI header of 1 GB', [latin1('RIFF\0\0\0\0AVI strh'), little(1e9)], /./),
  ...both('AVI that turns to zeros', [latin1('RIFF\0\0\0\0AVI ')], /./),
  ...both('NUT that turns to zeros', [latin1('nut/multimedia container\0')], /./),
  ...both('an MP4 header of 1 GB', [...FTYP, big(1e9), latin1('moov')], /./),
  ...both('an MP4 of 9 GB with no header', [...FTYP, big(1), latin1('mdat'), big(2, 5e8)], /moov/, /limit of 8.0 GB/),
  file(
    'a saved network stream with a frame of 1.2 GB',
    [latin1('2L4V'), big(2), latin1('vtmf'), big(0, 0, 1, 0x59455247, 16, 16, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1.2e9, 16)],
    /limit of 1.1 GB/,
  ),
];

const MEGABYTE = 2 ** 20;
const bomb = (pack) => holding(() => repeated(pack(Buffer.alloc(64 * MEGABYTE)), 125));
const packWith = (command) => (input) => execSync(command, { input });

const ARCHIVES = [
  made(
    '8.4 GB of zeros in gzip -1',
    bomb((input) => gzipSync(input, { level: 1 })),
    /more than 8.0 GB/,
    DUMP,
  ),
  made(
    '8.4 GB of a pattern in zstd',
    bomb((input) => packWith('zstd')(input.fill('ab'))),
    /more than 8.0 GB/,
    DUMP,
  ),
  made('8.4 GB of zeros in gzip', bomb(gzipSync), /more than 8.0 GB/, DUMP),
  made('8.4 GB of zeros in xz', bomb(packWith('xz -0')), /more than 8.0 GB/, `ps pixel in 0,0 --frame 2000 ${READING}`),
  made('8.4 GB of zeros in zstd', bomb(packWith('zstd')), /more than 8.0 GB/, DUMP),
  file('gzip with 50 GB of padding', [gzipSync(Buffer.alloc(MEGABYTE))], /hold nothing/, DUMP),
  file('a zip archive of 50 GB', [latin1('PK\x03\x04')], /unpack it first/),
];

const FOREIGN_MCAP = [MCAP, Buffer.of(1), little(16, 0, 4), latin1('ros2'), little(4), latin1('mcap')];

function longIndex() {
  writeFileSync('in', Buffer.concat(FOREIGN_MCAP));
  truncateSync('in', 68e6);
  const footer = [Buffer.of(2), little(20, 0, statSync('in').size - 67.2e6, 0, 0, 0, 0), MCAP];
  writeFileSync('in', Buffer.concat(footer), { flag: 'a' });
}

const RECORDINGS = [
  file('MCAP that turns to zeros', [MCAP], /zeros follow/),
  made(
    'MCAP that turns to 1.2 GB of noise',
    () =>
      execSync(`(printf '\\211MCAP0\\r\\n\\1\\377\\377\\377\\377\\377\\377\\0\\0'; head -c 1200M /dev/urandom) > in`),
    /no complete frame|index is missing/,
  ),
  file("Foxglove's MCAP that turns to zeros", FOREIGN_MCAP, /index is missing/),
  made("Foxglove's MCAP with an index of 67.2 MB", longIndex, /index of over 67.1 MB/),
  file('a bus capture with a packet of 67.2 MB', [PCAP, little(1, 1, 67.2e6, 67.2e6)], /impossible length/),
  file('a bus capture that turns to zeros', [PCAP], /all zeros/),
  file('a pcapng block of 1 GB', [little(0x0a0d0d0a, 28, 0x1a2b3c4d, 1, -1, -1, 28, 1, 20, 220, 0, 20, 6, 1e9)], /./),
];

/** ext4 allows 65,000 names for one file. */
function longSequence() {
  mkdirSync('set');
  for (let number = 0; number <= 1e6; number++) {
    if (number % 5e4 === 0) writeFileSync(`set/${number}.raw`, 'abcd');
    else linkSync(`set/${number - 1}.raw`, `set/${number}.raw`);
  }
}

const FILE_SETS = [
  made(
    'a sequence of 1,000,001 files',
    longSequence,
    /over 1,000,000 files/,
    'ps info set/%d.raw --format GREY --size 2x2',
  ),
  file(
    'plane files of 1.1 GB together',
    [],
    /limit of 1.1 GB/,
    'ps info in --plane-file in --format NV12 --size 16384x16384 --stride 49152',
  ),
];

const ENTITY = '- entity 1: a (1 pad, 1 link)\npad0: Source\n';
const LIKE = 'ps info /dev/null/x --like in';

const TEXTS = [
  made(
    'lsusb text of 8.5 MB',
    holding(() => 'bDescriptorType 4\n'.repeat(472_000)),
    /8.4 MB/,
    'ps usb in',
  ),
  made('endless lsusb text, in a pipe', () => {}, /8.4 MB/, 'yes bDescriptorType 4 | ps usb -'),
  made(
    'lsusb text of 200,001 lines',
    holding(() => '\n'.repeat(200_001)),
    /200,000 lines/,
    'ps usb in',
  ),
  made(
    'lsusb text of 100,001 fields',
    holding(() => 'bLength 9\n'.repeat(100_001)),
    /100,000|4,096/,
    'ps usb in',
  ),
  made('endless media-ctl text, in a pipe', () => {}, /8.4 MB/, 'yes -- "- entity 1: a (1 pad, 1 link)" | ps graph -'),
  made(
    'media-ctl text of 1,001 entities',
    holding(() => ENTITY.repeat(1001)),
    /1,000 entities/,
    'ps graph in',
  ),
  made(
    'media-ctl text of 10,001 links',
    holding(() => ENTITY + '-> "a":0 []\n'.repeat(20_002)),
    /10,000 links/,
    'ps graph in',
  ),
  made(
    'media-ctl text of 513 pads',
    holding(() => ENTITY + lines(514, (pad) => `pad${pad}: Sink`)),
    /512 pads/,
    'ps graph in',
  ),
  made(
    'an EMVA list of 20,001 pictures',
    holding(() => `d 1\n${'i a.png\n'.repeat(20_001)}`),
    /20,000 pictures/,
    'ps measure transfer in',
  ),
  file('an EMVA list of 50 GB', [latin1('d 1\ni a.png\n'.repeat(2000))], /over 4.2 MB/, 'ps measure transfer in'),
  file('50 GB for `--like`', [], /over 4.2 MB/, LIKE),
  file('50 GB for `--palette`', [], /over 4.2 MB/, 'ps info in --palette in'),
  made(
    'a palette of 257 colours',
    holding(() => '1 2 3\n'.repeat(257)),
    /256 colours/,
    'ps info in --palette in',
  ),
  file('a layout of 129 characters', [], /128 characters/, `ps info in --size 2x2 --layout ${'Y'.repeat(129)}`),
  file(
    'settings of 50 GB',
    [],
    /limit of 16.8 MB/,
    'mkdir planescope; mv in planescope/settings.json; XDG_CONFIG_HOME=$PWD ps controls virtual --preset a',
  ),
];

/** It stands in for ssh, so nothing connects. */
const floodingSsh = () => writeFileSync('ssh', '#!/bin/sh\nexec yes\n', { mode: 0o755 });

const DEVICES = [
  made(
    "a board's endless answer",
    floodingSsh,
    /over 8.4 MB/,
    'PATH=$PWD:$PATH ps info ssh://board.invalid/dev/video0',
  ),
];

export const PAST_LIMITS = [...PICTURES, ...VIDEOS, ...ARCHIVES, ...RECORDINGS, ...FILE_SETS, ...TEXTS, ...DEVICES];

/** 1080p YUYV with a sensor's noise, as one gzip member, one xz stream or one zstd frame. */
const dump = (packer) => () => {
  const frames = '-f lavfi -i testsrc2=size=1920x1080,noise=alls=4 -frames:v 100 -pix_fmt yuyv422 -f rawvideo';
  execSync(`ffmpeg -v error ${frames} raw && ${packer} -c raw > in && rm raw`);
};

/** Large, but to be read. Each has several commands. */
export const WITHIN_LIMITS = [
  ...['gzip -1', 'xz -0', 'zstd -1'].map((packer) => ({
    name: `415 MB of YUYV in ${packer.split(' ')[0]}`,
    make: dump(packer),
    commands: { 'first frame': `ps convert in ${READING} --as raw -o /dev/null`, '`info`': DUMP },
    peer: `${packer.split(' ')[0]} -t < in`,
  })),
  {
    name: 'a million small pictures in one PGM',
    make: holding(() => repeated(latin1('P5 2 2 255\nabcd'), 1e6)),
    commands: { '`info`': FILE },
  },
];
