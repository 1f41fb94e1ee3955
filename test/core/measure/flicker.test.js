/** Expected values: a lamp's light, 1 + m sin 2πFt, at the moment when each row is exposed. */
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { measurement } from '../../../core/measure/flicker/measurement';
import { ControlId } from '../../../core/model/standard-controls';
import { greyRaster, measured } from '../../support/optics';
import { realSample } from '../../support/samples';

const WIDTH = 48;
const HEIGHT = 96;
const TURN = 2 * Math.PI;

const room = (x, y) => 100 + 30 * Math.sin(x / 7 + y / 13) + 25 * Math.sin(x / 3 - y / 5 + 1) + 15 * Math.cos(y / 23);
const wall = () => 120;

/** `readout` is the seconds from the first row to the last. */
function film({ hertz = 100, depth = 0.2, fps = 30, readout = 0.028, scene = room, numbers = 16, isTimed, ...rest }) {
  return (Array.isArray(numbers) ? numbers : times(numbers, Number)).map((sequence) => {
    const lampAt = (y) => 1 + depth * Math.sin(TURN * hertz * (sequence / fps + (readout * y) / HEIGHT) + 1);
    const valueAt = (x, y) => scene(x, y, sequence) * lampAt(y);
    const raster = greyRaster(WIDTH, HEIGHT, valueAt, { noise: 1, seed: sequence, ...rest });
    return { raster, sequence, timestamp: isTimed ? Math.round(1e6 * (5 + sequence / fps)) : 0 };
  });
}

const flicker = (options, circumstances = { fps: options.fps ?? 30 }) =>
  measured(measurement, film(options), circumstances);

function expectFlicker(result, hertz, depth = 0.2) {
  expect(result.hertz).toBe(hertz);
  expect(Math.abs(result.depth / depth - 1)).toBeLessThan(0.03);
}

test.each([
  [100, 30],
  [120, 25],
  [100, 60],
  [100, 15],
  [120, 50],
  [100, 24],
])('%i Hz at %i fps is measured with any shutter', (hertz, fps) => {
  for (const readout of [0, 0.003, 0.008, 0.9 / fps]) expectFlicker(flicker({ hertz, fps, readout }), hertz);
  expect(flicker({ hertz, fps, readout: 0 }).kind).toBe('pulsing');
});

test('a wall, dim raw data, a mosaic and a region will do', () => {
  expectFlicker(flicker({ scene: wall, depth: 0.03 }), 100, 0.03);
  expectFlicker(flicker({ scene: (x, y) => 16 + room(x, y) / 9, depth: 0.1, blackLevel: 16, noise: 0.5 }), 100, 0.245);
  expectFlicker(flicker({ format: 'GRBG' }), 100);
  expectFlicker(flicker({}, { fps: 30, region: { x: 5, y: 31, width: 30, height: 40 } }), 100);
});

test('bands over a real picture are 160 rows apart and a quarter deep', (context) => {
  const { data } = realSample('shelf-noisy-1280x720.grey', context, 'field');
  const frames = times(12, (frame) => {
    const gains = times(480, (y) => 1 + 0.25 * Math.sin(TURN * (y / 160 + frame / 3)));
    return greyRaster(640, 480, (x, y) => data[1280 * y + x] * gains[y], { noise: 1, seed: frame });
  });
  const result = measured(measurement, frames, { fps: 30 });
  expect(result.hertz).toBe(100);
  expect(result.depth).toBeCloseTo(0.25, 2);
  expect(result.rowsApart).toBeCloseTo(160, -1);
});

test('missing frames are allowed for, by their times or their numbers', () => {
  const numbers = [0, 1, 2, 4, 5, 6, 7, 10, 11, 12, 14, 15, 16];
  expectFlicker(flicker({ numbers, isTimed: true }, {}), 100);
  expectFlicker(flicker({ numbers }), 100);
});

test('the cure is a control that the camera has', () => {
  const controls = [{ id: ControlId.powerLineFrequency, name: 'power_line_frequency', value: 2 }];
  const [{ remedies }] = flicker({}, { fps: 30, controls }).findings;
  expect(remedies[0].controls).toEqual({ power_line_frequency: '1' });
});

test('where the rate cannot tell 100 from 120, it gives the depth and the experiment', () => {
  const alike = flicker({ fps: 44, readout: 0.02 });
  expectFlicker(alike, null);
  expect(alike.findings[0].remedies[0].text).toMatch(/measure again at 30 fps/);
  const untimed = flicker({}, {});
  expectFlicker(untimed, null);
  expect(untimed.findings[0].remedies[0].text).toMatch(/--fps/);
});

test('bands that stand still are not asserted', () => {
  const result = flicker({ hertz: 120, scene: wall });
  expect(result).toMatchObject({ hertz: null, kind: 'standing', candidates: [120] });
  expect(result.findings[0].remedies[0].text).toMatch(/25 fps/);
});

test('another pace is not blamed on the mains', () => {
  expect(flicker({ hertz: 97 })).toMatchObject({ hertz: null, kind: 'rolling', candidates: [] });
});

test('steady light gives a bound, and names the blind spot', () => {
  const result = flicker({ depth: 0 });
  expect(result).toMatchObject({ hertz: null, depth: 0, hidden: [120], codes: ['flicker-blind-spot'] });
  expect(result.depthBound).toBeLessThan(0.005);
  expect(flicker({ depth: 0.004 }).depthBound).toBeGreaterThan(0.004);
});

test.each([
  ['a tilt', (x, y, frame) => room(x, y + 9 * frame)],
  ['a pan', (x, y, frame) => room(x + 6 * frame, y)],
  ['a shake at the pace of the mains', (x, y, frame) => room(x, y + 4 * Math.sin((TURN * frame) / 3))],
  ['a blinking lamp', (x, y, frame) => room(x, y) + (x < 14 && frame % 3 === 0 ? 60 : 0)],
  ['a settling exposure', (x, y, frame) => room(x, y) * (1 - 0.5 * 0.7 ** frame)],
])('%s is not flicker', (_, scene) => {
  expect(flicker({ depth: 0, scene })).toMatchObject({ hertz: null, kind: 'none' });
});

test('a black or a clipped picture is refused', () => {
  expect(() => flicker({ scene: () => 0 })).toThrow(/too dark/);
  expect(() => flicker({ scene: () => 400 })).toThrow(/clipped/);
});
