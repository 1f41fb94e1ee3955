/** Archives that hold more than memory keeps. gzip, xz and zstd write them; what is unpacked and written is counted. */
import { execFileSync } from 'node:child_process';
import { fstatSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { orNothing } from '../../../core/common/or-nothing';
import { peekInto } from '../../../core/files/containers';
import { guessFile } from '../../../main/checking/guess-file';
import { openSource } from '../../../main/sources/open';
import { countGzip } from '../../../main/storage/archives/deflate-count';
import { KEPT_IN_MEMORY } from '../../../main/storage/archives/kept-bytes';
import { Pass } from '../../../main/storage/archives/pass';
import { expectedSize } from '../../../main/storage/archives/stated-size';
import { openUnpacked } from '../../../main/storage/open-unpacked';
import { noise } from '../../support/pixels.js';
import { scratchFolder } from '../../support/samples.js';

const FRAME_BYTES = 640 * 480;
const FRAMES = 240;
const NAME = 'cam_640x480_GREY.raw';
const NEVER = new AbortController().signal;

/** Every byte of a frame is its number. */
const frameOf = (index) => Buffer.alloc(FRAME_BYTES, index);
const DUMP = Buffer.concat(Array.from({ length: FRAMES }, (_, index) => frameOf(index)));
const GZIPPED = gzipSync(DUMP, { level: 1 });

function saved(name, data) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, data);
  return path;
}

let unpackedBytes;
const sources = [];

beforeEach(() => {
  const { fill } = Pass.prototype;
  unpackedBytes = 0;
  Pass.prototype.fill = function (target) {
    const filled = fill.call(this, target);
    unpackedBytes += filled.length;
    return filled;
  };
  return () => (Pass.prototype.fill = fill);
});

afterEach(() => {
  for (const source of sources.splice(0)) source.close();
});

async function opened(data, name = NAME, stop = undefined) {
  const { source } = await openSource({ paths: [saved(name, data)], changes: {} }, stop);
  sources.push(source);
  return source;
}

function bytesOnDisk() {
  const isScratch = (fd) =>
    /planescope-[\da-f-]{36} \(deleted\)/.test(orNothing(() => readlinkSync(`/proc/self/fd/${fd}`)));
  const scratch = readdirSync('/proc/self/fd').filter(isScratch);
  return scratch.reduce((total, fd) => total + fstatSync(Number(fd)).size, 0);
}

const holds = (source, index) => frameOf(index).equals(source.read(index).frame.data);
const codesOf = (source) => source.info.findings.map(({ code }) => code);

function packedFile(program, level) {
  const path = saved('dump', DUMP);
  execFileSync(program, ['-q', level, path, ...(program === 'zstd' ? ['--rm'] : [])]);
  return readFileSync(`${path}.${{ xz: 'xz', zstd: 'zst' }[program]}`);
}

describe('a large dump', { tags: ['slow'] }, () => {
  test('in gzip gives its first frame from its start, and its length with nothing written', async () => {
    const source = await opened(GZIPPED);
    expect(holds(source, 0)).toBe(true);
    expect(source.count()).toEqual({ frames: FRAMES, isExact: false });
    expect(unpackedBytes).toBe(KEPT_IN_MEMORY);
    await source.approach(Infinity, NEVER);
    expect(source.count()).toEqual({ frames: FRAMES, isExact: true });
    expect(unpackedBytes).toBe(DUMP.length);
    expect(bytesOnDisk()).toBe(0);
    expect(codesOf(source)).toEqual(['assumed']);
  });

  test.for([
    ['xz', '-0'],
    ['zstd', '-1'],
  ])('in %s is counted by the size that it states', async ([program, level]) => {
    const source = await opened(packedFile(program, level));
    await source.approach(Infinity, NEVER);
    expect(source.count(true)).toEqual({ frames: FRAMES, isExact: true });
    expect(unpackedBytes).toBe(KEPT_IN_MEMORY);
    expect(holds(source, FRAMES - 1)).toBe(true);
    expect(source.read(FRAMES)).toBeUndefined();
  });

  test('is read in order with one pass', async () => {
    const source = await opened(GZIPPED);
    for (let index = 0; index < FRAMES; index++) expect(holds(source, index)).toBe(true);
    expect(source.read(FRAMES)).toBeUndefined();
    expect(unpackedBytes).toBe(DUMP.length);
    expect(bytesOnDisk()).toBe(0);
  });

  test('is kept on the disk once it is read back and forth', async () => {
    const source = await opened(GZIPPED);
    const sweep = () => {
      for (let index = 0; index < FRAMES; index += 3) expect(holds(source, index)).toBe(true);
    };
    sweep();
    sweep();
    expect(bytesOnDisk()).toBe(0);
    sweep();
    const before = unpackedBytes;
    for (let index = FRAMES - 3; index >= 0; index -= 3) expect(holds(source, index)).toBe(true);
    expect(unpackedBytes).toBe(before);
    expect(bytesOnDisk()).toBeGreaterThan(0);
  });

  test('takes no more of the disk than there is room for, and says so if that is too little', async () => {
    const file = await openUnpacked(saved(NAME, execFileSync('zstd', { input: DUMP })), { room: 2 ** 22 });
    sources.push(file);
    const backAndForth = () => {
      for (let turn = 0; turn < 40; turn++)
        for (let index = 0; index < 180; index += 3) expect(file.peek(index * FRAME_BYTES, 1)[0]).toBe(index);
    };
    expect(backAndForth).toThrow(/too little room.*set TMPDIR/);
    expect(bytesOnDisk()).toBeLessThanOrEqual(2 ** 22);
  });

  test('whose length is no whole number of frames is told of as a plain file is', async () => {
    const source = await opened(Buffer.concat([GZIPPED, gzipSync(frameOf(FRAMES).subarray(0, 4))]));
    expect(codesOf(source)).toEqual(['assumed', 'partial-frame']);
  });

  test('whose last member misleads is read whole, and counted rightly', async () => {
    const source = await opened(Buffer.concat([gzipSync(frameOf(255)), GZIPPED]));
    expect(source.count(true).frames).toBe(FRAMES + 1);
    expect(frameOf(FRAMES - 1).equals(source.read(FRAMES).frame.data)).toBe(true);
  });

  test('with a wrong checksum says so once its end is read', async () => {
    const damaged = Buffer.from(GZIPPED);
    damaged[damaged.length - 6] ^= 1;
    const source = await opened(damaged);
    for (let index = 0; source.read(index); index++);
    expect(codesOf(source)).toContain('archive-damaged');
  });

  test('of Y4M that is cut short ends with what it has of its last frame', async () => {
    const frames = Array.from({ length: 200 }, (_, index) => [Buffer.from('FRAME\n'), frameOf(index)]).flat();
    const y4m = Buffer.concat([Buffer.from('YUV4MPEG2 W640 H480 Cmono\n'), ...frames]);
    const source = await opened(gzipSync(y4m.subarray(0, -1000), { level: 1 }), 'clip');
    expect(unpackedBytes).toBe(KEPT_IN_MEMORY);
    expect(source.read(199).frame.data.length).toBe(FRAME_BYTES - 1000);
    expect(source.count(true).frames).toBe(200);
    expect(codesOf(source)).toEqual(['partial-frame']);
  });

  test('with no size in its name is refused from its start', async () => {
    await expect(opened(GZIPPED, 'dump.raw.gz')).rejects.toThrow(/give --format and --size/);
    expect(unpackedBytes).toBe(KEPT_IN_MEMORY);
  });

  test('is no longer unpacked once the user stops', async () => {
    const source = await opened(GZIPPED, NAME, AbortSignal.abort());
    await expect(source.approach(Infinity, NEVER)).rejects.toThrow(/was stopped/);
    expect(unpackedBytes).toBeLessThan(KEPT_IN_MEMORY + 2 ** 22);
  });

  test.for([
    ['gzip', () => GZIPPED, KEPT_IN_MEMORY],
    ['zstd', () => packedFile('zstd', '-1'), KEPT_IN_MEMORY],
    ['zstd with runs and no size', () => execFileSync('zstd', { input: Buffer.alloc(7e7) }), KEPT_IN_MEMORY],
    ['zstd with no size', () => execFileSync('zstd', { input: Buffer.alloc(7e7, 'ab') }), 53e6],
  ])('in %s past the limit is refused with nothing written', async ([, make, most]) => {
    const file = await openUnpacked(saved(NAME, make()), { limit: 50e6 });
    sources.push(file);
    await expect(file.settle()).rejects.toThrow(/more than 50.0 MB and 100 times its own size.*unpack it yourself/);
    expect(unpackedBytes).toBeLessThanOrEqual(most);
    expect(bytesOnDisk()).toBe(0);
  });
});

test('a file that packs as footage does has no limit', async () => {
  const stored = gzipSync(DUMP.subarray(0, 50e6), { level: 0 });
  const file = await openUnpacked(saved(NAME, stored), { limit: 1e6 });
  sources.push(file);
  await file.settle();
  expect(file.size).toBe(50e6);
});

test('the size that an archive states counts only if it is that of the whole file', () => {
  const input = DUMP.subarray(0, 3e6);
  const xz = execFileSync('xz', ['-0', '--block-size=1000000'], { input });
  const zstd = execFileSync('zstd', [`--stream-size=${input.length}`], { input });
  const sizeOf = (packing, ...parts) => {
    const bytes = Buffer.concat(parts);
    const { size, certainty } = expectedSize(packing, { peek: peekInto(bytes), size: bytes.length }, 1);
    return certainty === 'certain' ? size : undefined;
  };
  expect([sizeOf('xz', xz), sizeOf('xz', xz, xz), sizeOf('xz', xz.subarray(0, -1))]).toEqual([3e6, 6e6, undefined]);
  expect([sizeOf('zstd', zstd), sizeOf('zstd', zstd, zstd), sizeOf('zstd', zstd.subarray(0, -1))]).toEqual([
    3e6,
    6e6,
    undefined,
  ]);
});

test('gzip data is counted to the byte, in every kind of block and member', () => {
  const grain = noise(50_000, 7);
  const matches = Array.from({ length: 300 }, (_, length) => grain.subarray(90 * length, 91 * length));
  const input = Buffer.concat([grain, ...matches, grain.map((byte) => byte & 3), Buffer.alloc(1e5)]);
  const members = [
    ...[0, 1, 9].map((level) => gzipSync(input, { level })),
    ...[constants.Z_FIXED, constants.Z_HUFFMAN_ONLY, constants.Z_RLE].map((strategy) => gzipSync(input, { strategy })),
    execFileSync('gzip', ['-c', saved('named', input)]),
  ];
  expect(countGzip(Buffer.concat(members), Infinity, 0)).toBe(members.length * input.length);
  expect(countGzip(members[2].subarray(0, -100), Infinity, 0)).toBeLessThan(input.length);
});

test("gzip's 32 bits of size are completed by how its start packs, or else not believed", () => {
  const ending = (low) => ({ size: 3e9, peek: () => Buffer.from(Uint32Array.of(low).buffer) });
  expect(expectedSize('gzip', ending(1e10), 3.1)).toEqual({ size: 1e10, certainty: 'likely' });
  expect(expectedSize('gzip', { ...ending(5000), size: 1e8 }, 3)).toEqual({ size: 3e8, certainty: 'estimated' });
});

test('a trailer is known for one once the archive has been read to it', async () => {
  const plain = saved('trailed', Buffer.concat([DUMP, Buffer.alloc(4096)]));
  const source = await opened(execFileSync('zstd', ['-1', '-c', plain]));
  expect(unpackedBytes).toBe(KEPT_IN_MEMORY);
  expect(source.read(FRAMES)).toBeUndefined();
  expect(source.count().frames).toBe(FRAMES);
  expect(source.info.findings.map(({ code }) => code)).toEqual(['assumed', 'trailing-data']);
});

test('the guess for a remedy can be stopped', async () => {
  await expect(guessFile(saved('dump', GZIPPED), {}, AbortSignal.abort())).rejects.toThrow('was stopped');
});

test('stray bytes after gzip data cost none of its last frame', async () => {
  const frame = noise(FRAME_BYTES);
  const source = await opened(Buffer.concat([gzipSync(frame), Buffer.from('stray bytes')]));
  expect(Buffer.compare(source.read(0).frame.data, frame)).toBe(0);
  expect(source.info.findings[0].message).toContain('is damaged');
});
