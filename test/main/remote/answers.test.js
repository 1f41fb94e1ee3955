/**
 * What a board answers. samples/ has what three versions of v4l2-ctl printed in the virtual machine: vivid's state,
 * controls and two buffers, and the webcam's formats. Expected values: what was set there, and the camera's profile.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Failure } from '../../../core/model/failure';
import { errnoIn, refusalIn } from '../../../main/remote/errors';
import { Commentary } from '../../../main/remote/stream/commentary';
import { SysfsCopy } from '../../../main/remote/sysfs';
import { intervalsIn } from '../../../main/remote/v4l2/lists';
import { BoardNode } from '../../../main/remote/v4l2/node';
import { Tool } from '../../../main/remote/v4l2/tool';
import { SystemError } from '../../../native/ffi/kernel';
import { mount, resolved, textAt } from '../../../native/usb/attributes';
import { ControlBoard } from '../../../native/v4l2/controls/board';
import { Device } from '../../../native/v4l2/device';
import { modesOf } from '../../../native/v4l2/modes';
import { currentMode } from '../../../native/v4l2/negotiate';

const sample = (version) => readFileSync(join(import.meta.dirname, `samples/v4l2-ctl-${version}.txt`), 'utf8');

function deviceSaying(text) {
  const board = {
    address: { board: 'ssh://board' },
    changes: 0,
    callMilliseconds: 1000,
    run: () => text,
    runLater: async () => text,
  };
  return new Device({ open: (path) => new BoardNode(new Tool(board, path)) }, '/dev/video2');
}

function reportsIn(text) {
  const commentary = new Commentary('token');
  commentary.add(text);
  return commentary.reports.map(({ report }) => report);
}

describe.for(['1.14', '1.22', '1.30'])('v4l2-ctl %s', (version) => {
  test('gives the identity and the format', () => {
    const device = deviceSaying(sample(version));
    expect(device.identity).toMatchObject({ driver: 'vivid', bus: 'platform:vivid-000', multiplanar: true });
    expect(currentMode(device)).toMatchObject({
      reported: { format: 'NM61', width: 320, height: 180, strides: [384, 448], field: 1, colorspace: 8 },
      sizeimage: [384 * 180, 448 * 180 + 128],
    });
  });

  test('gives the modes', () => {
    const [beforeBuffers] = sample(version).split('\tIndex    :');
    const { formats, inputs } = modesOf(deviceSaying(beforeBuffers));
    expect(formats.map(({ description }) => description)).toEqual(['YUYV 4:2:2', 'Motion-JPEG', 'H.264']);
    expect(formats[1].sizes[2]).toEqual({ width: 640, height: 480, rates: [30, 15, 7.5] });
    expect(inputs).toEqual(['Webcam 0', 'TV 0', 'S-Video 0', 'HDMI 0']);
  });

  test('gives the controls', async () => {
    const controls = await new ControlBoard(deviceSaying(sample(version))).list();
    expect(Object.fromEntries(controls.map((control) => [control.name, control]))).toMatchObject({
      hue: { id: 0x980903, type: 'int', min: -128, max: 128, value: 0, group: 'User Controls' },
      gain: { flags: ['inactive', 'volatile'] },
      integer_64_bits: { type: 'int64', min: '-9223372036854775808' },
      menu: { value: 3, menu: [{ value: 1, label: 'Menu Item 1' }, { value: 3 }, { value: 4 }] },
      string: { type: 'str', value: 'abc' },
      bitmask: { value: 0x80002000 },
      u16_8x16_matrix: { type: 'array' },
      power_present: { group: 'Digital Video Controls', flags: ['read-only'] },
    });
  });

  test("gives each buffer's number, flags and planes", () => {
    const planes = [
      { bytesused: 69120, dataOffset: 0 },
      { bytesused: 80768, dataOffset: 128 },
    ];
    expect(reportsIn(sample(version))).toMatchObject([0, 1].map((sequence) => ({ sequence, flags: 0x2001, planes })));
  });
});

test("a webcam's region of interest, whose bytes v4l2-ctl does not give, is not called faulty", async () => {
  const identity = sample('1.30')
    .split('\nUser Controls')[0]
    .replace(/(Driver name +: )vivid/, '$1uvcvideo');
  const line = ' region_of_interest_rectangle 0x00981ae1 (rect)   : value=(0,0)/640x480 flags=has-payload, has-min-max';
  const controls = await new ControlBoard(deviceSaying(`${identity}\nUser Controls\n\n${line}\n`)).list();
  const region = controls.find(({ name }) => name === 'region_of_interest_rectangle');
  expect([region.type, region.value, region.problem]).toEqual(['compound', null, undefined]);
});

test('a timestamp keeps every microsecond', () => {
  const line =
    'cap dqbuf: 3 seq: 4294967295 bytesused: 9 ts: 1798133603.429001 field: Bottom (keyframe, error, ts-monotonic, ts-src-soe)\n';
  expect(reportsIn(line)).toMatchObject([
    { sequence: 2 ** 32 - 1, timestamp: 1798133603429001, field: 3, flags: 0x12049 },
  ]);
});

test("television's rates are exact, and a range keeps its ends", () => {
  const [ntsc, range] = intervalsIn([
    'Interval: Discrete 0.033s (29.970 fps)',
    'Interval: Continuous 0.011s - 1.000s (1.000-90.000 fps)',
  ]);
  expect(ntsc.discrete).toEqual({ numerator: 1001, denominator: 30000 });
  expect(range.stepwise).toEqual({ min: { numerator: 1, denominator: 90 }, max: { numerator: 1, denominator: 1 } });
});

test("errors are known by glibc's words and by musl's", () => {
  const words = [
    'Device or resource busy',
    'Resource busy',
    'Not a tty',
    'No such device or address',
    'No such device',
  ];
  expect(words.map(errnoIn)).toEqual(['EBUSY', 'EBUSY', 'ENOTTY', 'ENXIO', 'ENODEV']);
  for (const line of ['VIDIOC_STREAMON: failed: Broken pipe', '\t\tVIDIOC_STREAMON returned -1 (Broken pipe)'])
    expect(refusalIn(line, 'STREAMON')).toMatchObject({ errno: 'EPIPE', call: 'VIDIOC_STREAMON' });
});

test('a control that fails is named, and spoils no other', async () => {
  const text = sample('1.22').replace(/^ +contrast .*$/m, 'error 121 getting ctrl Contrast');
  const [brightness, contrast, saturation] = await new ControlBoard(deviceSaying(text)).list();
  expect(contrast).toMatchObject({ name: 'contrast', problem: 'the sensor does not answer (EREMOTEIO)' });
  expect([brightness.value, saturation.value]).toEqual([128, 128]);
});

test("nothing in a board's sysfs leads to this machine's files", () => {
  mount('/copy', new SysfsCopy('/copy', 'link /sys/a /sys/../../etc\nfile /sys/../b\n text\n'));
  expect(resolved('/copy/a')).toBe('/copy/etc');
  expect(['/copy/b', '/copy/etc/passwd', '/copy/../etc/passwd'].map(textAt)).toEqual(['text', undefined, undefined]);
});

test('damaged answers end in a clear error or in none', async () => {
  const words = sample('1.30').split(/\b/);
  const change = fc.tuple(fc.nat(words.length), fc.constantFrom('', '0', '-1', '9'.repeat(30), '\n', ':', "'"));
  for (const changes of fc.sample(fc.array(change, { minLength: 200, maxLength: 200 }), { numRuns: 30, seed: 1 })) {
    const text = Object.assign([...words], Object.fromEntries(changes)).join('');
    try {
      reportsIn(text);
      const device = deviceSaying(text);
      await new ControlBoard(device).list();
      modesOf(device);
      currentMode(device);
    } catch (error) {
      expect(error instanceof Failure || error instanceof SystemError, error.stack).toBe(true);
    }
  }
});
