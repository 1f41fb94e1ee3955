/** Nodes, modes, controls and pads, on a scripted device. */
import { expect, test } from 'vitest';
import { Camera } from '../../main/sources/camera/camera';
import { ControlBoard } from '../../native/v4l2/controls/board';
import { listDevices } from '../../native/v4l2/discovery';
import { modesOf } from '../../native/v4l2/modes';
import { padsOf } from '../../native/v4l2/subdevice';
import { failing, scriptedDevice, scriptedKernel } from '../support/scripted-device';
import { scriptedCamera } from '../support/scripted-camera';

test('nodes are told apart, and each says why it is no camera', () => {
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

test('stepwise sizes are a range', () => {
  const stepwise = { min_width: 32, max_width: 2592, step_width: 2, min_height: 32, max_height: 1944, step_height: 2 };
  const { camera } = scriptedCamera({
    ioctls: { ENUM_FRAMESIZES: ({ index }) => (index ? undefined : { type: 3, stepwise }) },
  });
  expect(modesOf(camera.device).formats).toMatchObject([
    { sizes: [], sizeRange: { width: { min: 32, max: 2592, step: 2 }, height: { max: 1944 } } },
  ]);
});

test('menus have gaps, and an inactive control comes alive, on a driver with only the old ioctls', async () => {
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
  const board = new ControlBoard(scriptedCamera({ ioctls }).camera.device);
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

test("a sub-device's pads are listed with their formats and codes", () => {
  const ioctls = {
    SUBDEV_G_FMT: ({ pad }) => (pad === 1 ? { format: { width: 3280, height: 2464, code: 0x300f } } : undefined),
    SUBDEV_ENUM_MBUS_CODE: ({ pad, index }) => (pad === 1 && index < 2 ? { code: [0x300f, 0x9999][index] } : undefined),
  };
  expect(padsOf(scriptedCamera({ ioctls }).camera.device)).toMatchObject([
    {
      pad: 1,
      format: { width: 3280, name: 'MEDIA_BUS_FMT_SRGGB10_1X10' },
      codes: [{ code: 0x300f }, { name: '0x9999' }],
    },
  ]);
});
