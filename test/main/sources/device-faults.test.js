/** Faults that neither vivid nor the emulated webcam can make, on a device that answers as the kernel's source does. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUFFER_FLAG_ERROR } from '../../../core/model/frame';
import { checkCamera } from '../../../main/checking/check-camera';
import { record } from '../../../main/recording/record';
import { Camera } from '../../../main/sources/camera/camera';
import { Poll } from '../../../native/ffi/kernel';
import { scratchFolder } from '../../support/samples';
import { failing, scriptedDevice, scriptedKernel } from '../../support/scripted-device';

const stop = new AbortController().signal;
const BRIGHTNESS = 0x980900;
const frames = (count) =>
  Array.from({ length: count }, (_, index) => ({ planes: [{ data: new Uint8Array(614400).fill(99 + index) }] }));
const identity = (members) => () => ({
  driver: 'scripted',
  card: 'Scripted',
  bus_info: 'usb-1',
  capabilities: 0x04200001,
  ...members,
});
const cameraOf = (device) => new Camera(scriptedKernel({ '/dev/video0': device }), '/dev/video0');
const firstFrame = (camera) => camera.frames(stop).next();
const check = (camera, count) => checkCamera(camera, { range: { first: 0, last: count - 1 }, changes: {}, stop });

/** Three controls. `trouble` may throw for one, or give members that replace its own. */
function controlIoctls(trouble) {
  const queries = ['Brightness', 'Contrast', 'Saturation'].map((name, index) => ({
    id: BRIGHTNESS + index,
    type: 1,
    name,
    maximum: 255,
    step: 1,
  }));
  return {
    QUERYCTRL({ id }) {
      const query = queries.find((each) => (id >>> 28 ? each.id > (id & 0xfffffff) : each.id === id));
      return query && { ...query, ...trouble(query.name) };
    },
    G_CTRL: () => ({ value: 7 }),
  };
}

test.for(['EIO', 'EPIPE', 'EBUSY', 'EACCES', 'EREMOTE', 'ERANGE', 'ENXIO'])(
  'a control that gives %s stops no recording',
  async (errno) => {
    const ioctls = controlIoctls((name) => name === 'Contrast' && failing(errno, 'VIDIOC_QUERYCTRL')());
    const camera = cameraOf(scriptedDevice({ ioctls, frames: frames(5) }));
    const job = { output: join(scratchFolder(), 'a.mcap'), changes: {}, stop, limits: { frames: 5 } };
    const { totals, failure, findings } = await record(camera, job);
    expect([totals.frames, failure]).toEqual([5, undefined]);
    expect(camera.knownControls.map(({ value }) => value)).toEqual([7, null, 7]);
    expect(findings).toMatchObject([{ code: 'control-failed', message: expect.stringMatching(`contrast.*${errno}`) }]);
  },
);

test.for([
  ['a pre-roll let go of', { preRoll: 0.05, limits: { frames: 2 } }, [4], '1 of 4 frames'],
  ['came after the limit', { limits: { seconds: 0.16 } }, [4, 5], '1 of 5 frames'],
])("a recording's findings leave out the frames that %s", async ([, options, flagged, share]) => {
  const sent = frames(8).map((frame, index) => ({ ...frame, flags: flagged.includes(index) ? BUFFER_FLAG_ERROR : 0 }));
  const job = { output: join(scratchFolder(), 'a.mcap'), changes: {}, stop, ...options };
  const { totals, findings } = await record(cameraOf(scriptedDevice({ frames: sent })), job);
  expect(`${totals.errors} of ${totals.frames} frames`).toBe(share);
  expect(findings.find(({ code }) => code === 'damaged-frames').message).toContain(share);
});

test('a control that a later uvcvideo has disabled is named', async () => {
  const ioctls = {
    ...controlIoctls((name) => name === 'Contrast' && { flags: 1 }),
    QUERYCAP: identity({ driver: 'uvcvideo' }),
  };
  const controls = await cameraOf(scriptedDevice({ ioctls })).useControls((board) => board.list());
  expect(controls[1]).toMatchObject({ name: 'contrast', problem: expect.stringContaining('disabled') });
});

test('an error while a changed control is read again does not end the stream', async () => {
  let isFailing = false;
  const ioctls = {
    ...controlIoctls(() => isFailing && failing('EIO', 'VIDIOC_QUERYCTRL')()),
    DQEVENT: () => ({ type: 3, id: BRIGHTNESS, pending: 0 }),
  };
  const camera = cameraOf(scriptedDevice({ ioctls, frames: frames(4) }));
  await camera.useControls((board) => board.list());
  const { poll } = camera.device.node;
  camera.device.node.poll = async () => (await poll()) | Poll.event;
  isFailing = true;
  expect(await check(camera, 4)).toMatchObject({ frames: 4, failure: undefined });
  expect(camera.knownControls[0].problem).toContain('EIO');
});

test.for(['ENXIO', 'EREMOTEIO'])(
  '%s at the start is a sensor that does not answer, and not an unplugging',
  async (errno) => {
    const camera = cameraOf(scriptedDevice({ ioctls: { STREAMON: failing(errno, 'VIDIOC_STREAMON') } }));
    await expect(firstFrame(camera)).rejects.toMatchObject({
      problem: { code: 'device-error', cause: expect.stringMatching(`does not answer.*VIDIOC_STREAMON: ${errno}`) },
    });
  },
);

test('a device that only has read() takes another mode after it has run', async () => {
  let isCapturing = false;
  const setFormat = (state, asFormat) => ({
    S_FMT({ fmt }) {
      if (isCapturing) failing('EBUSY', 'VIDIOC_S_FMT')();
      state.format.height = fmt.pix.height;
      return asFormat();
    },
  });
  const device = scriptedDevice({ caps: 0x01000001, frames: frames(1), ioctls: setFormat });
  const camera = cameraOf(device);
  camera.device.node.read = (target) => {
    isCapturing = true;
    return target.length;
  };
  camera.device.node.close = () => (isCapturing = false);
  await check(camera, 1);
  camera.setMode({ width: 640, height: 240 });
  expect(camera.info.claim.height).toBe(240);
});

test("Intel's raw sensor nodes are told from a webcam", async () => {
  const ioctls = {
    QUERYCAP: identity({ driver: 'isys', card: 'ipu6', bus_info: 'PCI:0000:00:05.0' }),
    STREAMON: failing('EPIPE', 'VIDIOC_STREAMON'),
  };
  const { failure, findings } = await check(cameraOf(scriptedDevice({ ioctls })), 1);
  expect([failure.problem.finding.cause, findings[0].code]).toEqual(['pipeline', 'raw-sensor']);
});

test('a slow rate on a driver that shows no reason is not laid to anything', async () => {
  const ioctls = { G_PARM: () => ({ parm: { capture: { timeperframe: { numerator: 1, denominator: 60 } } } }) };
  const { findings } = await check(cameraOf(scriptedDevice({ ioctls, frames: frames(10) })), 10);
  const slow = findings.find(({ code }) => code === 'slow-rate');
  expect([slow.cause, slow.message]).toEqual([
    undefined,
    expect.stringMatching(/30 fps, not the nominal 60.*not known/),
  ]);
});

test("a camera's first pictures, taken before its exposure has settled, are not held against it", async () => {
  const blank = { planes: [{ data: new Uint8Array(614400) }] };
  const codesOf = async (script) => {
    const { findings } = await check(cameraOf(scriptedDevice({ frames: script })), 12);
    return findings.map(({ code }) => code);
  };
  expect(await codesOf([blank, ...frames(11)])).not.toContain('empty-plane');
  expect(await codesOf(Array(12).fill(blank))).toContain('empty-plane');
});

test('a loopback device that will not start, as version 0.15 answers, has no writer and no bad cable', async () => {
  const ioctls = { QUERYCAP: identity({ driver: 'v4l2 loopback' }), STREAMON: failing('EIO', 'VIDIOC_STREAMON') };
  await expect(firstFrame(cameraOf(scriptedDevice({ ioctls })))).rejects.toThrow(/Nothing writes to the loopback/);
});
