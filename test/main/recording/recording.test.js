/** A recording is evidence: it must open in other tools, and survive what happens to it. */
import { McapIndexedReader, McapStreamReader } from '@mcap/core';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { bareFrame } from '../../../core/model/frame';
import { loadZstd } from '../../../main/recording/compression';
import { record } from '../../../main/recording/record';
import { Recorder } from '../../../main/recording/recorder';
import { Settings } from '../../../main/storage/settings';
import { heldFrames } from '../../../main/sources/held-frames';
import { openSource } from '../../../main/sources/open';
import { noise } from '../../support/pixels';
import { CLI, commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';

const folder = scratchFolder();
const planescope = commandLine(folder);
const at = (name) => join(folder, name);
const [FRAME, FLAGS] = [4608, '--format NM12 --size 64x48'];
const frames = Buffer.from(noise(20 * FRAME));
const claim = { format: 'GREY', width: 64, height: 72 };
writeFileSync(at('frames'), frames);

async function contents(path) {
  const { source } = await openSource({ paths: [path], changes: {} });
  const read = Array.from({ length: source.count().frames }, (_, index) => {
    try {
      return structuredClone(source.read(index).frame);
    } catch (error) {
      return error;
    }
  });
  source.close();
  return { read, info: source.info };
}

const isTrue = (frame) =>
  frames
    .subarray(frame.sequence * FRAME)
    .subarray(0, FRAME)
    .equals(frame.data);

test.for(['', '--compress'])('the stock MCAP readers read a recording %s, with checksums checked', async (flag) => {
  planescope.ok(`record frames ${FLAGS} --force -o stock.mcap ${flag}`.trim());
  const [file, zstd] = [readFileSync(at('stock.mcap')), await loadZstd()];
  const decompressHandlers = { zstd: (bytes, size) => zstd.decompress(bytes, Number(size)) };
  const readable = {
    size: async () => BigInt(file.length),
    read: async (offset, size) => file.subarray(Number(offset), Number(offset + size)),
  };
  const indexed = [];
  for await (const { data } of (await McapIndexedReader.Initialize({ readable, decompressHandlers })).readMessages({
    topics: ['/plane/0'],
    validateCrcs: true,
  }))
    indexed.push(Buffer.from(data));
  const [stream, streamed] = [new McapStreamReader({ validateCrcs: true, decompressHandlers }), []];
  stream.append(file);
  for (let entry; (entry = stream.nextRecord());)
    if (entry.type === 'Message' && entry.channelId === 5) streamed.push(Buffer.from(entry.data));
  expect([
    Buffer.concat(indexed).equals(frames),
    Buffer.concat(streamed).equals(frames),
    stream.done(),
    planescope.raw('stock.mcap').equals(frames),
  ]).toEqual([true, true, true, true]);
});

test('cut at any byte, every complete frame comes back', async () => {
  planescope.ok(`record frames ${FLAGS} -o whole.mcap`);
  const file = readFileSync(at('whole.mcap'));
  const ends = Array.from(
    { length: 20 },
    (_, index) => file.indexOf(frames.subarray(index * FRAME).subarray(0, FRAME)) + FRAME,
  );
  for (const cut of [
    ends[0],
    ends[3] - 1,
    file.length - 1,
    ...new Uint32Array(noise(240).buffer).map((word) => ends[0] + (word % (file.length - ends[0]))),
  ]) {
    writeFileSync(at('cut.mcap'), file.subarray(0, cut));
    const { read, info } = await contents(at('cut.mcap'));
    expect([read.length, read.every(isTrue), info.findings.map(({ code }) => code)], `cut at ${cut}`).toEqual([
      ends.filter((end) => end <= cut).length,
      true,
      ['recording-cut-short'],
    ]);
  }
  writeFileSync(at('cut.mcap'), file.subarray(0, ends[5] - 100));
  planescope.ok('convert cut.mcap -o mended.mcap');
  expect(planescope.json('info mended.mcap')).toMatchObject({ frames: 5, findings: [] });
});

test.for(['overwritten', 'overwritten, with no index', 'missing'])(
  'a stretch in the middle that is %s is skipped and reported',
  (kind) => {
    planescope.ok(`record frames ${FLAGS} --force -o damaged.mcap`);
    const file = readFileSync(at('damaged.mcap'));
    const from = file.indexOf(frames.subarray(7 * FRAME).subarray(0, 64)) + 2000;
    const spoiled =
      kind === 'missing'
        ? Buffer.concat([file.subarray(0, from), file.subarray(from + 4000)])
        : file.fill(0x55, from, from + 4000);
    writeFileSync(at('damaged.mcap'), kind.includes('index') ? spoiled.subarray(0, -50) : spoiled);
    const { stdout, stderr } = planescope.run('convert damaged.mcap --frames all --as raw -o -');
    expect([stdout.equals(Buffer.concat([frames.subarray(0, 7 * FRAME), frames.subarray(9 * FRAME)])), stderr]).toEqual(
      [true, expect.stringContaining('damaged')],
    );
  },
);

test.for([0, 37, 120, 333])('killed %i ms into a recording, it leaves every frame that it wrote', async (delay) => {
  const name = `killed-${delay}.mcap`;
  const { child, ended } = planescope.start('record virtual --size 640x480 --fps 120 -o', name);
  while (!existsSync(at(name)) || statSync(at(name)).size < 700_000) await sleep(5);
  await sleep(delay);
  child.kill('SIGKILL');
  await ended;
  const { read } = await contents(at(name));
  expect(read.every((frame) => frame.data.length === 614400)).toBe(true);
  expect(statSync(at(name)).size - 615_100 * read.length).toBeLessThan(617_000);
});

test('a full disk ends the recording with a message, and its frames open', async () => {
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', `trap '' XFSZ; ulimit -f 100; exec "$0" "$1" record frames ${FLAGS} -o full.mcap`, process.execPath, CLI],
    { cwd: folder, encoding: 'utf8' },
  );
  const { read } = await contents(at('full.mcap'));
  expect([status, stderr, read.length, read.every(isTrue)]).toEqual([
    1,
    expect.stringContaining('The disk is full'),
    10,
    true,
  ]);
  expect(planescope.run('record virtual -o /dev/full').stderr).toMatch(/The disk is full/);
});

test('it stops by count, time, size or Ctrl-C, and never overwrites unasked', async () => {
  const small = 'record virtual --size 64x48 --fps 10 --force -o limit.mcap';
  expect([planescope.json(small, '--frames 3').frames, planescope.json(small, '--seconds 0.5').frames]).toEqual([3, 5]);
  expect(planescope.json(small, '--max-size 40k').frames).toBeGreaterThan(2);
  expect(statSync(at('limit.mcap')).size).toBeLessThanOrEqual(40_000);
  expect(planescope.run('record virtual -o limit.mcap').stderr).toMatch(/already exists/);
  const { child, ended } = planescope.start('record virtual --size 64x48 -o stopped.mcap');
  while (!existsSync(at('stopped.mcap'))) await sleep(20);
  child.kill('SIGINT');
  expect([(await ended).status, (await contents(at('stopped.mcap'))).info.findings]).toEqual([0, []]);
});

test("a recording keeps the user's reading, and a range of it can be trimmed", async () => {
  planescope.ok(`record frames ${FLAGS} --ycbcr-enc 709 -o read.mcap`);
  planescope.ok('convert read.mcap --frames 4-6 -o trimmed.mcap');
  expect(planescope.json('info trimmed.mcap')).toMatchObject({ frames: 3, ycbcrEnc: 2 });
  expect((await contents(at('trimmed.mcap'))).read.map((frame) => isTrue(frame) && frame.sequence)).toEqual([4, 5, 6]);
});

const delivery = (sequence, flags = 0) => ({
  frame: { ...bareFrame(frames.subarray(0, FRAME), sequence), timestamp: 1e5 * (sequence + 1), flags },
  claim,
});

test('frames that the driver dropped and frames that a slow disk cost are counted apart', async () => {
  const [written, recorder] = [[], new Recorder({ memory: 4 * FRAME })];
  recorder.writeTo({ write: async (parts) => void written.push(Buffer.concat(parts)), close: async () => undefined });
  for (const sequence of [0, 1, 4, 5, 6, 7]) recorder.add(delivery(sequence));
  await sleep(20);
  recorder.add(delivery(9));
  expect(await recorder.finish()).toMatchObject({ frames: 4, dropped: 3, lost: 3 });
  writeFileSync(at('slow.mcap'), Buffer.concat(written));
  expect((await contents(at('slow.mcap'))).info).toMatchObject({
    totals: { dropped: 3, lost: 3 },
    marks: [{ frame: 2, kind: 'dropped' }, { frame: 3 }, { frame: 3, kind: 'lost' }],
  });
});

test('a pre-roll keeps the seconds before the first error frame', async () => {
  const source = heldFrames(
    Array.from({ length: 40 }, (_, sequence) => delivery(sequence, sequence === 30 ? 0x40 : 0)),
  );
  await record(source, {
    output: at('glitch.mcap'),
    changes: {},
    stop: new AbortController().signal,
    preRoll: 0.45,
    limits: { frames: 2 },
  });
  expect((await contents(at('glitch.mcap'))).read.map(({ sequence }) => sequence)).toEqual([
    25, 26, 27, 28, 29, 30, 31,
  ]);
});

test('files of format version 1 keep opening', async () => {
  const fixtures = join(import.meta.dirname, '../../fixtures');
  for (const name of ['recording-v1.mcap', 'recording-v1-zstd.mcap']) {
    const { read, info } = await contents(join(fixtures, name));
    expect(read.map(({ sequence, planes, data }) => [sequence, planes.length, data.length, data[0]])).toEqual(
      [0, 1].map((sequence) => [sequence, 2, 768, 235]),
    );
    expect(info).toMatchObject({
      claim: { format: 'NM12', width: 32, height: 16 },
      savedChanges: { ycbcrEnc: 2 },
      device: { card: 'Virtual camera' },
      totals: { frames: 2 },
    });
  }
  writeFileSync(at('settings.json'), readFileSync(join(fixtures, 'settings-v1.json')));
  const settings = new Settings(at('settings.json'));
  expect([
    settings.notice,
    settings.current.preferences.theme,
    settings.current.files[0].changes.format,
    settings.preset('vivid: vivid', 'dim'),
  ]).toEqual([undefined, 'light', 'NV12', { brightness: '40' }]);
});

test("a recording with a webcam's evidence, and settings with an automatic preset, keep opening", () => {
  const fixtures = join(import.meta.dirname, '../../fixtures');
  const { findings } = planescope.json('check', [join(fixtures, 'recording-v1-evidence.mcap')]);
  expect(findings).toMatchObject([{ code: 'slow-rate', cause: 'exposure' }]);
  writeFileSync(at('automatic.json'), readFileSync(join(fixtures, 'settings-v1-automatic.json')));
  expect(new Settings(at('automatic.json')).automaticPreset('uvcvideo: Test Webcam: Test Webcam')).toBe('bench');
});
