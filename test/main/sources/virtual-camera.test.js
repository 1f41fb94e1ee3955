/** The virtual camera on a clock that the test moves. Expected values: libjpeg-turbo, and the faults' own arithmetic. */
import { spawnSync } from 'node:child_process';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { rowProfile } from '../../../core/analysis/row-profile';
import { jpegDamage } from '../../../core/codecs/jpeg/integrity';
import { rawPicture } from '../../../core/decode/picture';
import { rasterOf } from '../../../core/decode/raster';
import { render } from '../../../core/decode/render';
import { bandingFindings } from '../../../core/diagnosis/run/banding';
import { isVirtual } from '../../../core/patterns/virtual-faults';
import { Examination } from '../../../main/checking/examination';
import { Camera } from '../../../main/sources/camera/camera';
import { copyOf, heldFrames } from '../../../main/sources/held-frames';
import { virtualKernel } from '../../../main/sources/virtual/virtual-camera';
import { parsePpm } from '../../support/pixels';

const NEVER = new AbortController().signal;
const SMALL = { width: 320, height: 240 };

let nanoseconds;
const pass = (milliseconds) => (nanoseconds += BigInt(milliseconds) * 1_000_000n);

beforeEach(() => {
  nanoseconds = 10n ** 12n;
  vi.spyOn(process.hrtime, 'bigint').mockImplementation(() => nanoseconds);
});
afterEach(() => vi.restoreAllMocks());

function open(path, mode = SMALL) {
  const camera = new Camera(virtualKernel, path);
  onTestFinished(() => camera.close());
  camera.setMode(mode);
  const { node } = camera.device;
  const { poll } = node;
  node.poll = () => {
    pass(30);
    return poll(0);
  };
  return camera;
}

const set = (camera, values) => camera.useControls((board) => board.assign(Object.entries(values)));

async function capture(camera, count, onFrame) {
  const deliveries = [];
  for await (const delivery of camera.frames(NEVER)) {
    if (deliveries.push(copyOf(delivery)) === count) break;
    await onFrame?.(deliveries.length);
  }
  return deliveries;
}

const rasterIn = ({ frame, claim }) => rasterOf(rawPicture(frame, claim));
const intervalsOf = (deliveries) =>
  deliveries
    .slice(1)
    .map(({ frame }, index) => Math.round((frame.timestamp - deliveries[index].frame.timestamp) / 1000));

async function faultsOf(camera) {
  const deliveries = await capture(camera, 20);
  await camera.useControls((board) => board.list());
  const examination = new Examination(camera, {});
  await examination.look(heldFrames(deliveries, camera.info), { range: { first: 0, last: Infinity }, stop: NEVER });
  return examination.findings(camera.evidence()).filter(({ severity }) => severity !== 'note');
}

test.for(['YUYV', 'MJPG'])('with no fault, %s gets no warning', async (format) => {
  expect(await faultsOf(open('virtual', { format, ...SMALL }))).toEqual([]);
});

test.for([
  ['dim-light', 'YUYV', 'slow-rate', 'exposure', { exposure_dynamic_framerate: '0' }],
  ['skipped-frames', 'YUYV', 'slow-rate', 'camera'],
  ['lost-packets', 'MJPG', 'damaged-frames', 'usb-loss', { fault: '0' }],
  ['lost-packets', 'NM12', 'damaged-frames', 'usb-loss', { fault: '0' }],
  ['frozen', 'YUYV', 'frozen-frames'],
  ['failing-control', 'YUYV', 'control-failed', 'camera'],
])('%s in %s is diagnosed as %s, and can be mended', async ([fault, format, code, cause, controls]) => {
  const camera = open(`virtual:${fault}`, { format, ...SMALL });
  const found = (await faultsOf(camera)).find((each) => each.code === code);
  expect(found).toMatchObject(cause ? { cause } : { code });
  if (controls) expect(found.remedies[0].controls).toEqual(controls);
  await set(camera, controls ?? { fault: 'None' });
  expect(await faultsOf(camera)).toEqual([]);
});

test.for(['YUYV', 'RGGB', 'NV12'])('flicker in %s goes with each remedy that is offered', async (format) => {
  async function bandsOf(camera) {
    const deliveries = await capture(camera, 12);
    await camera.useControls((board) => board.list());
    const frames = deliveries.map((each) => ({ profile: rowProfile(rasterIn(each)), timestamp: each.frame.timestamp }));
    return bandingFindings(frames, camera.evidence());
  }
  const [{ remedies }] = await bandsOf(open('virtual:flicker', { format, ...SMALL }));
  const settings = remedies.flatMap(({ controls }) => controls ?? []);
  expect(settings).toEqual([{ power_line_frequency: '1' }, { auto_exposure: '1', exposure_time_absolute: '100' }]);
  for (const values of settings) {
    const camera = open('virtual:flicker', { format, ...SMALL });
    await set(camera, values);
    expect(await bandsOf(camera)).toEqual([]);
  }
});

test('faults and controls act while it streams, and a slow rate leaves no gap', async () => {
  const camera = open('virtual');
  const steps = { 2: { fault: 'Dim light' }, 5: { exposure_dynamic_framerate: '0' } };
  const deliveries = await capture(camera, 8, (count) => set(camera, steps[count] ?? {}));
  expect(intervalsOf(deliveries)).toEqual([33, 33, 100, 100, 100, 33, 33]);
  expect(deliveries.map(({ frame }) => frame.sequence)).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test('brightness, gain and exposure change the picture', async () => {
  async function greyWith(values) {
    const camera = open('virtual', { format: 'RGB3', ...SMALL });
    await set(camera, values);
    const [{ frame }] = await capture(camera, 1);
    return frame.data.at(-1);
  }
  expect(await greyWith({})).toBe(31);
  expect(await greyWith({ brightness: '20' })).toBe(51);
  expect(await greyWith({ gain: '25' })).toBe(61);
  expect(await greyWith({ exposure_time_absolute: '20', auto_exposure: '1' })).toBe(15);
  await expect(greyWith({ exposure_time_absolute: '20' })).rejects.toThrow(/auto_exposure=1/);
});

test('a reader that is late loses frames, and can tell that it was', async () => {
  const deliveries = await capture(open('virtual'), 40, (count) => count === 2 && pass(2000));
  const afterGap = deliveries.filter(
    ({ frame }, index) => index > 0 && frame.sequence > deliveries[index - 1].frame.sequence + 1,
  );
  expect(afterGap.map(({ arrival }) => arrival.wasLate)).toEqual([true]);
});

test.for([
  [640, 480],
  [333, 77],
  [1, 1],
])('libjpeg-turbo reads its MJPEG of %ix%i as the picture that RGB gives', async ([width, height]) => {
  const jpeg = (await capture(open('virtual', { format: 'MJPG', width, height }), 5))[4].frame.data;
  const plain = render(rasterIn((await capture(open('virtual', { format: 'RGB3', width, height }), 5))[4]));
  const { stdout, stderr, status } = spawnSync('djpeg', ['-verbose', '-verbose', '-nosmooth'], { input: jpeg });
  expect(status).toBe(0);
  expect(String(stderr)).toMatch(/Start Of Frame 0xc0.*Component 1: 2hx1v.*Component 2: 1hx1v/s);
  expect(jpegDamage(jpeg)).toBeUndefined();
  expect(parsePpm(stdout)).toMatchObject({ width, height });
  const rgb = stdout.subarray(-3 * width * height);
  const error = rgb.reduce((total, value, at) => total + Math.abs(value - plain.data[at + Math.floor(at / 3)]), 0);
  expect(error / rgb.length).toBeLessThan(width > 333 ? 1 : 4);
});

test('a fault that it does not have gets the list', () => {
  expect(['virtual', 'virtual:fog', 'virtual.raw'].map(isVirtual)).toEqual([true, true, false]);
  expect(() => open('virtual:fog')).toThrow(/no fault "fog".*virtual:dim-light, virtual:skipped-frames/);
});
