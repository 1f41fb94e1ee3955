/** Field cases that need a device, on a scripted one. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { frameFindings } from '../../../core/diagnosis/frame-findings';
import { storedHistograms } from '../../../core/analysis/histogram';
import { Timing } from '../../../core/analysis/timing';
import { rawPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { record } from '../../../main/recording/record';
import { Camera } from '../../../main/sources/camera/camera';
import { openSource } from '../../../main/sources/open';
import { ControlBoard } from '../../../native/v4l2/controls/board';
import { listDevices } from '../../../native/v4l2/discovery';
import { modesOf } from '../../../native/v4l2/modes';
import { padsOf } from '../../../native/v4l2/subdevice';
import { pixelAt } from '../../support/pixels';
import { rgbaOf, scratchFolder } from '../../support/samples';
import { filled } from '../../support/scenes';
import { failing, scriptedDevice, scriptedKernel } from '../../support/scripted-device';

const stop = new AbortController().signal;
const frameOf = (length, members) => ({ planes: [{ data: new Uint8Array(length).fill(128) }], ...members });

function open(script) {
  const device = scriptedDevice(script);
  return { ...device, camera: new Camera(scriptedKernel({ '/dev/video0': device }), '/dev/video0') };
}

/** What comes back from a recording of the script's frames. */
async function recorded(script, frames = script.frames.length) {
  const [{ camera, state }, output] = [open(script), join(scratchFolder(), 'a.mcap')];
  const { totals, failure } = await record(camera, { output, changes: {}, stop, limits: { frames } });
  const { source } = await openSource({ paths: [output], changes: {} });
  const deliveries = Array.from({ length: source.count().frames }, (_, index) => structuredClone(source.read(index)));
  source.close();
  return {
    totals,
    failure,
    state,
    deliveries,
    findings: deliveries.map(({ frame, claim }) => frameFindings(frame, claim).map(({ code }) => code)),
  };
}

const firstFrame = (camera) => camera.frames(stop).next();

test('F05: data_offset is part of bytesused, and one beyond it marks the frame', async () => {
  const plane = (offset, length, value) => ({ offset, data: filled(length, (at) => (at < offset ? 0xee : value)) });
  const format = {
    pixelformat: 'NM12',
    width: 64,
    height: 48,
    plane_fmt: [
      { bytesperline: 64, sizeimage: 3200 },
      { bytesperline: 64, sizeimage: 1600 },
    ],
  };
  const good = [plane(128, 3200, 100), plane(64, 1600, 128)];
  const { deliveries, findings } = await recorded({
    format,
    caps: 0x04201000,
    frames: [{ planes: good }, { planes: [{ ...good[0], offset: 4000 }, good[1]] }],
  });
  const [{ frame, claim }] = deliveries;
  expect(
    storedHistograms(rasterOf(rawPicture(frame, claim))).map(({ counts }) => [counts[0xee], Math.max(...counts)]),
  ).toEqual([
    [0, 3072],
    [0, 768],
    [0, 768],
  ]);
  expect([...frame.skipped]).toEqual(Array(192).fill(0xee));
  expect(findings).toEqual([[], ['bad-buffer', 'short-frame']]);
});

test('F07: short frames keep their lengths, and show only their own rows', async () => {
  const { deliveries } = await recorded({
    frames: [962, 230402, 614400].map((length) => frameOf(length, { flags: 0x2005 })),
  });
  const { frame, claim } = deliveries[1];
  const image = rgbaOf(rasterOf(rawPicture(frame, claim)));
  expect(deliveries.map((each) => each.frame.data.length)).toEqual([962, 230402, 614400]);
  expect([pixelAt(image, 0, 179)[0], pixelAt(image, 0, 180)[0]]).toEqual([130, 0x30]);
  expect(frameFindings(frame, claim)[0].message).toMatch(/230,402 bytes.*614,400.*180 of 480 rows/);
});

test('F08: flagged and empty buffers are requeued, kept and counted', async () => {
  const frames = [
    [720000, 0],
    [0, 0x40],
    [720000, 0x40],
    [0, 0],
    [720000, 0],
  ].map(([length, flags]) => frameOf(length, { flags }));
  const { findings, state, deliveries } = await recorded({
    format: { pixelformat: 'YU12', width: 800, height: 600, bytesperline: 800, sizeimage: 720000 },
    frames,
  });
  const timing = new Timing();
  for (const { frame } of deliveries) timing.add(frame);
  expect(findings).toEqual([[], ['error-flag', 'empty-frame'], ['error-flag'], ['empty-frame'], []]);
  expect([timing.pace(), state.queued]).toMatchObject([{ flagged: 2, empty: 2 }, 6 + 5]);
});

test('F15: the format is read again after a flip', () => {
  const { camera, state } = open({ format: { pixelformat: 'RG12' } });
  state.format.pixelformat = 'BG12';
  camera.refresh();
  expect(camera.info.claim.format).toBe('BG12');
});

test('F22, F24, F30: nodes are told apart, and each says why it is no camera', () => {
  let loopback = 0x04200002;
  const kernel = scriptedKernel({
    a: scriptedDevice(),
    b: scriptedDevice({ caps: 0x04a00000 }),
    c: 'EACCES',
    d: scriptedDevice({ caps: () => loopback }),
    e: scriptedDevice({ caps: 0x04208000 }),
  });
  const listed = listDevices(kernel);
  expect(listed.map(({ kind }) => kind)).toEqual(['capture', 'metadata', 'unavailable', 'output', 'codec']);
  expect([listed[2].problem.remedy, listed[3].problem.remedy]).toEqual([
    expect.stringContaining('video group'),
    expect.stringContaining('producer'),
  ]);
  expect(() => new Camera(kernel, 'b')).toThrow(/carries metadata, not pictures/);
  loopback = 0x04200001;
  expect(listDevices(kernel)[3].kind).toBe('capture');
});

test.for(['S_FMT', 'REQBUFS'])('F23: EBUSY from %s names the holder and the call', async (call) => {
  const { camera } = open({ ioctls: { [call]: failing('EBUSY', `VIDIOC_${call}`) } });
  await expect(async () => (camera.setMode({ width: 1920, height: 1080 }), firstFrame(camera))).rejects.toThrow(
    `in use by cheese (process 42) (VIDIOC_${call}: EBUSY)`,
  );
  expect(modesOf(camera.device).formats).toHaveLength(1);
});

test('F25: ENOSPC names USB bandwidth and modes that start, and frees the buffers', async () => {
  const ioctls = (state) => ({
    STREAMON: (type) => (state.format.width > 320 ? failing('ENOSPC', 'VIDIOC_STREAMON')() : type),
    ENUM_FRAMESIZES: ({ index }) =>
      index < 2 ? { type: 1, discrete: { width: 640 >> index, height: 480 >> index } } : undefined,
  });
  const { camera, state } = open({ ioctls, frames: [frameOf(153600)] });
  await expect(firstFrame(camera)).rejects.toThrow(
    /USB bandwidth.*use YUYV 320x240.*which was tried and starts.*another USB controller/,
  );
  expect(state).toMatchObject({ mapped: 0, buffers: 0 });
  camera.setMode({ width: 320, height: 240 });
  expect((await firstFrame(camera)).value.frame.data).toHaveLength(153600);
});

test('F26: an unplugged camera leaves a whole recording and no mapping', async () => {
  const { failure, deliveries, state } = await recorded({ frames: [...Array(10).fill(frameOf(614400)), 'ENODEV'] }, 99);
  expect([failure.error.problem.code, deliveries.length, state.mapped]).toEqual(['unplugged', 10, 0]);
});

test('F27: what the driver grants is used, and both are shown', () => {
  const granted = { pixelformat: 'UYVY', width: 960, height: 720, bytesperline: 1920, sizeimage: 1382400 };
  const { camera } = open({
    ioctls: (state, asFormat) => ({ S_FMT: () => (Object.assign(state.format, granted), asFormat()) }),
  });
  camera.setMode({ format: 'YUYV', width: 1024, height: 768 });
  expect(camera.info).toMatchObject({
    claim: { format: 'UYVY', width: 960 },
    findings: [{ message: 'The driver was asked for YUYV, 1024x768 and granted UYVY, 960x720.' }],
  });
});

test('F28: stepwise sizes are a range', () => {
  const stepwise = { min_width: 32, max_width: 2592, step_width: 2, min_height: 32, max_height: 1944, step_height: 2 };
  const { camera } = open({ ioctls: { ENUM_FRAMESIZES: ({ index }) => (index ? undefined : { type: 3, stepwise }) } });
  expect(modesOf(camera.device).formats).toMatchObject([
    { sizes: [], sizeRange: { width: { min: 32, max: 2592, step: 2 }, height: { max: 1944 } } },
  ]);
});

test('F29: without the frame-rate ioctls it captures, and measures the rate', async () => {
  const script = { frames: Array(8).fill(frameOf(614400)) };
  const [{ deliveries }, timing] = [await recorded(script), new Timing()];
  for (const { frame } of deliveries) timing.add(frame);
  expect([modesOf(open(script).camera.device).canSetRate, timing.pace().fps.toFixed(1)]).toEqual([false, '30.0']);
});

test('F31, F32: menus have gaps, and an inactive control comes alive, on a driver with only the old ioctls', async () => {
  const values = { 0x9a0901: 3, 0x9a0902: 156 };
  const queries = () => [
    { id: 0x9a0901, type: 3, name: 'Auto Exposure', minimum: 0, maximum: 3, default_value: 3 },
    {
      id: 0x9a0902,
      type: 1,
      name: 'Exposure Time, Absolute',
      minimum: 1,
      maximum: 5000,
      step: 1,
      flags: values[0x9a0901] === 3 ? 0x10 : 0,
    },
  ];
  const ioctls = {
    QUERYCTRL: ({ id }) => queries().find((query) => (id >>> 28 ? query.id > (id & 0xfffffff) : query.id === id)),
    QUERYMENU: ({ index }) => ({ 1: { name: 'Manual Mode' }, 3: { name: 'Aperture Priority Mode' } })[index],
    G_CTRL: ({ id }) => ({ value: values[id] }),
    S_CTRL: ({ id, value }) =>
      id === 0x9a0902 && values[0x9a0901] === 3 ? failing('EACCES', 'VIDIOC_S_CTRL')() : ((values[id] = value), {}),
  };
  const board = new ControlBoard(open({ ioctls }).camera.device);
  const [mode, time] = await board.list();
  expect([mode.menu.map(({ value }) => value), time]).toMatchObject([
    [1, 3],
    { name: 'exposure_time_absolute', value: 156, flags: ['inactive'] },
  ]);
  await expect(board.assign([[time.name, '200']])).rejects.toThrow(
    /first turn off the automatic mode with auto_exposure=1/,
  );
  await board.assign([
    [time.name, '200'],
    [mode.name, 'Manual Mode'],
  ]);
  expect([values, board.known[1].flags]).toEqual([{ 0x9a0901: 1, 0x9a0902: 200 }, []]);
});

test.for(['EPIPE', 'EINVAL'])('F33: %s on a media-controller node points to media-ctl', async (errno) => {
  const { camera, state } = open({ caps: 0x24200001, ioctls: { STREAMON: failing(errno, 'VIDIOC_STREAMON') } });
  await expect(firstFrame(camera)).rejects.toThrow(
    /links or pad formats probably disagree.*YUYV 640x480.*media-ctl -p/,
  );
  expect(state).toMatchObject({ mapped: 0, buffers: 0 });
});

test('a stream that sends nothing fails in the end, with advice', async () => {
  const { camera } = open({
    ioctls: { G_PARM: () => ({ parm: { capture: { timeperframe: { numerator: 1, denominator: 60 } } } }) },
  });
  camera.patienceSeconds = 0.1;
  await expect(firstFrame(camera)).rejects.toThrow(/has sent no frame.*check the signal/);
});

test('a device that cannot stream is read with read()', async () => {
  const { camera } = open({ caps: 0x01000001, frames: [frameOf(1)] });
  camera.device.node.read = (target) => target.fill(7).length;
  expect((await firstFrame(camera)).value.frame.data.every((byte) => byte === 7)).toBe(true);
});

test("a sub-device's pads are listed with their formats and codes", () => {
  const ioctls = {
    SUBDEV_G_FMT: ({ pad }) => (pad === 1 ? { format: { width: 3280, height: 2464, code: 0x300f } } : undefined),
    SUBDEV_ENUM_MBUS_CODE: ({ pad, index }) => (pad === 1 && index < 2 ? { code: [0x300f, 0x9999][index] } : undefined),
  };
  expect(padsOf(open({ ioctls }).camera.device)).toMatchObject([
    {
      pad: 1,
      format: { width: 3280, name: 'MEDIA_BUS_FMT_SRGGB10_1X10' },
      codes: [{ code: 0x300f }, { name: '0x9999' }],
    },
  ]);
});
