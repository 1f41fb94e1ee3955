/** The archives are written by gzip, xz and zstd themselves. */
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openSource } from '../../../main/sources/open';
import { walkFrames } from '../../../main/sources/walk';
import { openUnpacked } from '../../../main/storage/open-unpacked';
import { commandLine } from '../../support/programs.js';
import { scratchFolder } from '../../support/samples.js';

const FRAME_BYTES = 640 * 480;
const FRAMES = 8;
/** Several megabytes that neither vanish nor stay as large when packed, and end in zeros. */
const DUMP = Buffer.from(
  Uint8Array.from({ length: FRAMES * FRAME_BYTES }, (_, at) => (at < 6 * FRAME_BYTES ? Math.imul(at, at) >>> 28 : 0)),
);

const packed = (program, input) => execFileSync(program, ['-c', '-1'], { input, maxBuffer: 2 ** 26 });

function saved(name, data) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, data);
  return path;
}

async function opened(path, changes = {}) {
  const { source } = await openSource({ paths: [path], changes });
  const walk = { range: { first: 0, last: Infinity }, changes, decodes: false, stop: new AbortController().signal };
  const frames = [];
  for await (const { frame } of walkFrames(source, walk)) frames.push(Buffer.from(frame.data));
  source.close();
  return {
    bytes: Buffer.concat(frames),
    claim: source.info.claim,
    codes: source.info.findings.map(({ code }) => code),
  };
}

describe.for([
  ['gzip', 'gz'],
  ['xz', 'xz'],
  ['zstd', 'zst'],
])('%s', ([program, extension]) => {
  const whole = packed(program, DUMP);
  const name = `cam_640x480_GREY.raw.${extension}`;

  test('a dump opens by the name inside, with its bytes', async () => {
    const { bytes, claim, codes } = await opened(saved(name, whole));
    expect(claim).toMatchObject({ format: 'GREY', width: 640, height: 480 });
    expect(bytes.equals(DUMP)).toBe(true);
    expect(codes).toEqual(['assumed']);
  });

  test('archives joined end to end are one', async () => {
    const halves = [DUMP.subarray(0, 1000), DUMP.subarray(1000, FRAME_BYTES)].map((half) => packed(program, half));
    const { bytes } = await opened(saved(name, Buffer.concat(halves)));
    expect(bytes.equals(DUMP.subarray(0, FRAME_BYTES))).toBe(true);
  });

  test('one that is cut gives what it has, and says so', async () => {
    const { bytes, codes } = await opened(saved(name, whole.subarray(0, 0.8 * whole.length)));
    expect(bytes.length).toBeGreaterThan(2 * FRAME_BYTES);
    expect(bytes.equals(DUMP.subarray(0, bytes.length))).toBe(true);
    expect(codes).toContain('archive-cut');
  });

  test('one that is cut inside its first frame is blamed, and not the reading', async () => {
    await expect(opened(saved(name, whole.subarray(0, 300)))).rejects.toThrow(/is cut short.*copy or download/);
  });

  test('a changed byte is not passed over', async () => {
    const damaged = Buffer.from(whole);
    damaged[Math.floor(0.9 * damaged.length)] ^= 0x10;
    expect((await opened(saved(name, damaged))).codes).toContain('archive-damaged');
  });

  test('one that is refused leaves nothing open', async () => {
    const before = readdirSync('/proc/self/fd').length;
    await expect(openUnpacked(saved(name, whole.subarray(0, 12)))).rejects.toThrow(/is cut short/);
    expect(readdirSync('/proc/self/fd').length).toBe(before);
  });

  test('it is unpacked through a pipe too', { tags: ['slow'] }, () => {
    const { pipe } = commandLine(scratchFolder());
    const { stdout, stderr } = pipe(
      whole.subarray(0, -4),
      'convert - --format GREY --size 640x480 --frames all --as raw -o -',
    );
    expect(stdout.equals(DUMP)).toBe(true);
    expect(stderr).toMatch(/of Standard input is cut short/);
  });
});

test.for([
  ['zstd', 'a skippable frame before it', Buffer.from('\x5b\x2a\x4d\x18\x0a\0\0\0a note....', 'latin1'), Buffer.of()],
  ['xz', 'stream padding after it', Buffer.of(), Buffer.alloc(2 ** 18)],
  ['gzip', 'zeros after it', Buffer.of(), Buffer.alloc(2 ** 18)],
])('%s with %s is whole, as its own program finds', async ([program, , before, after]) => {
  const frame = DUMP.subarray(0, FRAME_BYTES);
  const input = Buffer.concat([before, packed(program, frame), after]);
  expect(execFileSync(program, ['-dc'], { input }).equals(frame)).toBe(true);
  const { bytes, codes } = await opened(saved('cam_640x480_GREY.raw', input));
  expect(bytes.equals(frame)).toBe(true);
  expect(codes).toEqual(['assumed']);
});

test.for([4, 2 ** 17])('gzip members after a gap of %i zeros are not dropped in silence', async (gap) => {
  const frame = DUMP.subarray(0, FRAME_BYTES);
  const member = packed('gzip', frame);
  const { bytes, codes } = await opened(
    saved('cam_640x480_GREY.raw.gz', Buffer.concat([member, Buffer.alloc(gap), member])),
  );
  expect(bytes.equals(frame)).toBe(true);
  expect(codes).toContain('archive-damaged');
});

test('a file with a header opens inside an archive, under any name', async () => {
  const y4m = Buffer.concat([Buffer.from('YUV4MPEG2 W4 H2 Cmono\nFRAME\n'), DUMP.subarray(5000, 5008)]);
  const { claim } = await opened(saved('download', packed('gzip', packed('xz', y4m))));
  expect(claim).toMatchObject({ format: 'GREY', width: 4, height: 2 });
});

test('pixels that spell a signature are read as the user says', async () => {
  const pixels = Buffer.alloc(64, 0xff).fill(Buffer.of(0x1f, 0x8b, 8, 0), 0, 4);
  const { bytes } = await opened(saved('frame.raw', pixels), { format: 'GREY', width: 8, height: 8 });
  expect(bytes.equals(pixels)).toBe(true);
});

test('packed plane files are the planes of a frame', async () => {
  const folder = scratchFolder();
  const planes = { y: DUMP.subarray(0, 64 * 48), uv: DUMP.subarray(9000).subarray(0, 64 * 24) };
  for (const [suffix, plane] of Object.entries(planes))
    writeFileSync(join(folder, `nv12_64x48.${suffix}.gz`), packed('gzip', plane));
  const { bytes, claim } = await opened(join(folder, 'nv12_64x48.y.gz'));
  expect(claim).toMatchObject({ format: 'NV12', width: 64, height: 48 });
  expect(bytes.equals(Buffer.concat(Object.values(planes)))).toBe(true);
});
