/**
 * Planescope runs here, and dropbear and v4l-utils in the guest. One boot serves every test.
 * Expected values: the frames that the camera was given to send, the faults that were planted, and `v4l2-ctl` itself.
 */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { checkCamera } from '../../main/checking/check-camera';
import { doctor } from '../../main/checking/doctor/doctor';
import { readFrames } from '../../main/library';
import { listNodes } from '../../main/pipeline/listing';
import { copyOf } from '../../main/sources/held-frames';
import { kernelFor } from '../../main/sources/kernel-for';
import { openCamera } from '../../main/sources/open';
import { usbSideOf } from '../../main/sources/usb-side';
import { startGuestBoard } from '../support/board';
import { commandLine } from '../support/programs';
import { scratchFolder } from '../support/samples';
import { parseStreams } from '../support/stalls';
import { GUEST_MILLISECONDS, VM } from '../support/vm';

vi.setConfig({ testTimeout: 400_000 });

const MACHINE = {
  UVC_VM_MODULES: 'vivid vimc',
  UVC_VM_OPTIONS: 'vivid.n_devs=1 vivid.multiplanar=2 vivid.node_types=0x1 uvcvideo.nodrop=1',
};
const WEBCAM = 'ssh://direct/dev/video0';
/** Root's frames go straight into dropbear's pipe, and other users' through `cat`. */
const VIVID = 'ssh://root@direct/dev/video2';
const SMALL = { format: 'YUYV', width: 160, height: 120, fps: 30 };
const SMALL_BYTES = 2 * 160 * 120;
const FLAGS = { mapped: 0x1, error: 0x40, monotonic: 0x2000, startOfExposure: 0x10000 };
const NEVER = new AbortController().signal;
const PATIENTLY = { timeout: 200_000, interval: 200 };

const folder = scratchFolder();
let board;
let planescope;

const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');
const streamers = () => board.sh('pidof v4l2-ctl');

/** Each frame that the webcam sends has its own number drawn in it. */
function sentFrames(count) {
  const args = ['webcam', 'YUYV', '160x120', String(count)];
  const all = execFileSync(join(VM, 'expected-frames.mjs'), args, { maxBuffer: 2 ** 30 });
  return Array.from({ length: count }, (_, index) => md5(all.subarray(index * SMALL_BYTES, (index + 1) * SMALL_BYTES)));
}

function expectAsSent(frames) {
  const sent = sentFrames(Math.max(...frames.map(({ sequence }) => sequence)) + 1);
  expect(frames.map(({ data }) => md5(data))).toEqual(frames.map(({ sequence }) => sent[sequence]));
}

async function withCamera(address, mode, work) {
  const camera = await openCamera(address);
  try {
    camera.patienceSeconds = 100;
    camera.setMode(mode);
    return await work(camera);
  } finally {
    camera.close();
  }
}

async function take(camera, count) {
  const frames = [];
  for await (const delivery of camera.frames(NEVER)) if (frames.push(copyOf(delivery).frame) === count) break;
  return frames;
}

async function recorded(name) {
  const frames = [];
  for await (const { frame } of readFrames(join(folder, name))) frames.push(frame);
  return frames;
}

/** The built command, through the link. */
function start(words) {
  const run = planescope.start(words);
  let output = '';
  run.child.stdout.on('data', (text) => (output += text));
  return { ...run, ended: run.ended.then((end) => ({ ...end, json: output && JSON.parse(output) })) };
}

beforeAll(async () => {
  board = await startGuestBoard(folder, MACHINE);
  planescope = commandLine(folder, board.env);
  vi.stubEnv('PATH', board.env.PATH);
}, GUEST_MILLISECONDS);

afterAll(() => board?.close());

test("a board's nodes are listed by their addresses, with their USB side and their entities", async () => {
  const nodes = listNodes((await kernelFor('ssh://direct')).kernel);
  expect(nodes).toMatchObject([
    { path: WEBCAM, name: 'Test Webcam', driver: 'uvcvideo', kind: 'capture', usb: { vendorId: '1209', speed: 480 } },
    { kind: 'metadata', problem: { remedy: expect.stringContaining(WEBCAM) } },
    { path: 'ssh://direct/dev/video2', driver: 'vivid' },
    { entity: 'Raw Capture 0', media: 'ssh://direct/dev/media2' },
    { entity: 'Raw Capture 1' },
    { entity: 'RGB/YUV Capture' },
  ]);
  const [{ description }] = await usbSideOf('ssh://direct');
  expect(description.streams[0].formats.map(({ fourcc, offered }) => [fourcc, offered])).toEqual([
    ['YUYV', true],
    ['MJPG', true],
    ['H264', true],
  ]);
});

test("a webcam's frames are those that it sent, with the driver's numbers, times and flags", async () => {
  const before = parseFloat(await board.sh('cat /proc/uptime'));
  const frames = await withCamera(WEBCAM, SMALL, (camera) => {
    expect(camera.modes().formats[1].sizes[2]).toEqual({ width: 640, height: 480, rates: [30, 15, 7.5] });
    return take(camera, 8);
  });
  const after = parseFloat(await board.sh('cat /proc/uptime'));
  expectAsSent(frames);
  for (const { timestamp, flags } of frames) {
    expect(flags).toBe(FLAGS.mapped | FLAGS.monotonic | FLAGS.startOfExposure);
    expect(timestamp / 1e6).toBeGreaterThan(before);
    expect(timestamp / 1e6).toBeLessThan(after);
  }
  expect(await streamers()).toBe('');
});

test('controls are set in an order that works, and text stays text', async () => {
  const values = { exposure_time_absolute: '50', auto_exposure: 'Manual Mode', brightness: '-7' };
  await withCamera(WEBCAM, {}, (camera) => camera.useControls((controls) => controls.assign(Object.entries(values))));
  expect(await board.sh('v4l2-ctl -C exposure_time_absolute,brightness')).toBe(
    'brightness: -7\nexposure_time_absolute: 50',
  );
  const known = await withCamera(VIVID, {}, (camera) =>
    camera.useControls(async (controls) => {
      await controls.assign(Object.entries({ string: "';$x", integer_64_bits: '-9007199254740993' }));
      return Object.fromEntries(controls.known.map(({ name, value }) => [name, value]));
    }),
  );
  expect(known).toMatchObject({ string: "';$x", integer_64_bits: '-9007199254740993', u32_1_element_array: [24] });
});

test('lost USB packets are still put down to USB, and the doctor tries a mode', async () => {
  await board.cam('fault lose-packets=3');
  const { findings } = await withCamera(WEBCAM, SMALL, (camera) =>
    checkCamera(camera, { range: { first: 0, last: 11 }, changes: {}, stop: NEVER }),
  );
  await board.cam('fault');
  expect(findings).toContainEqual(expect.objectContaining({ code: 'damaged-frames', cause: 'usb-loss' }));
  expect(findings.map(({ code }) => code)).not.toContain('empty-frame');

  const scope = { format: 'MJPG', width: 320, height: 240 };
  const report = await withCamera(WEBCAM, {}, (camera) => doctor(camera, { scope, stop: NEVER, onProgress() {} }));
  expect(report.modes).toMatchObject([{ fourcc: 'MJPG', damaged: 0 }]);
  expect(report.modes[0].frames).toBeGreaterThan(0);
  expect(await board.sh('v4l2-ctl -V')).toContain('160/120');
});

test('frames of several planes, with padding and an offset, are those that v4l2-ctl saves', async () => {
  await board.sh('v4l2-ctl -d 2 -c osd_text_mode=2');
  const mode = { format: 'NM61', width: 320, height: 180, strides: [384, 448] };
  const frames = await withCamera(VIVID, mode, (camera) => take(camera, 2));
  const saved = await board.sh('v4l2-ctl -d 2 --stream-mmap --stream-count 1 --stream-to - 2>/dev/null | md5sum');
  expect(frames.map(({ data }) => md5(data))).toEqual([saved.slice(0, 32), saved.slice(0, 32)]);
  expect(frames[0].planes).toMatchObject([
    { bytesused: 384 * 180, dataOffset: 0 },
    { bytesused: 448 * 180 + 128, dataOffset: 128, payload: 448 * 180 },
  ]);
});

test('rows keep their stride where v4l2-ctl leaves the padding out', async () => {
  const mode = { input: 3, timings: '640x480p59.94', format: 'GREY', width: 640, height: 480 };
  const [plain] = await withCamera(VIVID, mode, (camera) => take(camera, 1));
  const frames = await withCamera(VIVID, { ...mode, strides: [704] }, (camera) => take(camera, 2));
  const rows = Array.from({ length: 480 }, (_, row) => frames[1].data.subarray(704 * row, 704 * row + 640));
  expect(frames[1].data.length).toBe(704 * 480);
  expect(md5(Buffer.concat(rows))).toBe(md5(plain.data));
});

test('a pipeline that will not start has its link named, and streams once it is configured', async () => {
  const address = 'ssh://direct/dev/video3';
  await expect(withCamera(address, {}, (camera) => take(camera, 1))).rejects.toThrow(/EPIPE.*"Sensor A":0 sends/);
  const mode = { format: 'GRBG', width: 64, height: 48, configure: true };
  const [frame] = await withCamera(address, mode, (camera) => take(camera, 1));
  expect(frame.data.length).toBe(64 * 48);
  expect(await board.sh(`media-ctl -d /dev/media2 --get-v4l2 '"Sensor A":0'`)).toContain('SGRBG8_1X8/64x48');
});

test('a missing node, a missing right and a busy camera are each named', async () => {
  await expect(openCamera("ssh://direct/dev/$(touch made)'")).rejects.toThrow(
    "There is no device ssh://direct/dev/$(touch made)'",
  );
  expect(await board.sh('ls /run/pi')).toBe('');
  await expect(openCamera('ssh://guest@direct/dev/video0')).rejects.toThrow(/on the board, join the video group/);
  await withCamera(WEBCAM, SMALL, async (camera) => {
    for await (const { frame } of camera.frames(NEVER)) {
      expect(frame.sequence).toBe(0);
      await expect(withCamera(WEBCAM, {}, (other) => take(other, 1))).rejects.toThrow(
        /in use by v4l2-ctl \(process \d+\)/,
      );
      break;
    }
  });
});

test('a slow link skips whole frames, and is named as the cause', async () => {
  async function framesSent() {
    const latest = parseStreams(await board.cam('streams')).at(-1);
    return latest.width === 320 ? latest.frames : 0;
  }
  // A trickle, until the camera has sent more than ssh and the driver can hold, however slowly it does so.
  board.link.rate = SMALL_BYTES;
  const run = start('record ssh://board/dev/video0 --size 320x240 --frames 30 -o slow.mcap --json');
  await expect.poll(framesSent, PATIENTLY).toBeGreaterThan(40);
  board.link.rate = 4 * SMALL_BYTES * 10;
  const { json, status } = await run.ended;
  board.link.rate = Infinity;
  expect(status).toBe(0);
  expect(json.heldUp).toBeGreaterThan(0);
  expect(json.findings).toContainEqual(expect.objectContaining({ code: 'dropped-frames', cause: 'network' }));
  expect((await recorded('slow.mcap')).map(({ data }) => data.length)).toEqual(Array(30).fill(4 * SMALL_BYTES));
});

test('a recording outlasts a connection that is cut, and one that falls silent leaves nothing streaming', async () => {
  const path = join(folder, 'cut.mcap');
  const size = () => (existsSync(path) ? statSync(path).size : 0);
  const run = start('record ssh://board/dev/video0 --size 160x120 -o cut.mcap --json');
  async function untilItGrows() {
    const before = size();
    await expect.poll(size, PATIENTLY).toBeGreaterThan(before + 4 * SMALL_BYTES);
  }
  async function untilResumed(first) {
    await expect.poll(async () => ['', first].includes(await streamers()), PATIENTLY).toBe(false);
    await untilItGrows();
    await untilItGrows();
  }

  await untilItGrows();
  const first = await streamers();
  board.link.cut();
  await untilResumed(first);

  board.link.isDown = true;
  board.link.fallSilent();
  await expect.poll(() => board.sh('pgrep -u pi -x "v4l2-ctl|cat"'), PATIENTLY).toBe('');
  board.link.isDown = false;
  await untilResumed('');

  run.child.kill('SIGINT');
  const { status, stderr } = await run.ended;
  expect(stderr).toMatch(/was lost \d times, and the stream resumed/);
  expect(status).toBe(0);
  const frames = await recorded('cut.mcap');
  expect(frames.filter(({ sequence }) => sequence === 0).length).toBeGreaterThanOrEqual(3);
  expectAsSent(frames);
  expect(await streamers()).toBe('');
});
