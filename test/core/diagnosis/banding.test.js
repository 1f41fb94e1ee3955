/** Expected values: a lamp's light, 1 + m cos 2πFt, integrated over each row's exposure. */
import { expect, test } from 'vitest';
import { rowProfile } from '../../../core/analysis/row-profile';
import { rasterOf } from '../../../core/decode/raster';
import { bandingFindings } from '../../../core/diagnosis/run/banding';
import { ControlId } from '../../../core/model/standard-controls';
import { times } from '../../../core/common/numbers';
import { PatternCanvas } from '../../../core/patterns/canvas';
import { PATTERNS } from '../../../core/patterns/patterns';
import { drawPattern } from '../../vm/device/pattern.mjs';
import { formats } from '../../vm/device/formats.mjs';

const WIDTH = 28;
const HEIGHT = 192;
const TURN = 2 * Math.PI;

const profileOf = (data, reading) => rowProfile(rasterOf({ data, planeSizes: [data.length], reading }));

function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** Smooth blotches, different for each seed. `x` and `y` are in picture sizes. */
function room(seed = 1) {
  const random = seeded(seed);
  const waves = times(6, (octave) => ({
    down: (0.5 + random()) * 1.6 ** octave,
    across: 3 * random() - 1.5,
    phase: random(),
    size: 0.14 / 1.4 ** octave,
  }));
  return (x, y) =>
    waves.reduce(
      (level, { down, across, phase, size }) => level + size * Math.sin(TURN * (down * y + across * x + phase)),
      0.42,
    );
}

function film({
  scene = room(),
  lamp,
  fps = 30,
  count = 30,
  exposure = 0.005,
  depth = 0.5,
  stamp = (time) => time,
  isFlipped,
  keeps = () => true,
}) {
  const random = seeded(7);
  const angle = Math.PI * lamp * exposure;
  const ripple = lamp ? (depth * Math.sin(angle)) / angle : 0;
  const readout = Math.min(0.9 / fps, 0.03);
  return times(count, (number) => number)
    .filter(keeps)
    .map((number) => {
      const data = new Uint8ClampedArray(WIDTH * HEIGHT).map((_, at) => {
        const y = Math.floor(at / WIDTH) / HEIGHT;
        const time = number / fps + readout * (isFlipped ? 1 - y : y);
        const light = 1 + ripple * Math.cos(TURN * (lamp ?? 0) * time);
        return 255 * scene((at % WIDTH) / WIDTH, y, number) * light + 6 * (random() - 0.5);
      });
      const profile = profileOf(new Uint8Array(data.buffer), { format: 'GREY', width: WIDTH, height: HEIGHT });
      return { profile, timestamp: Math.round(1e6 * stamp(50 + number / fps)) };
    });
}

const webcam = (filter, mode = 3, exposure = 156) => ({
  path: '/dev/video0',
  controls: [
    { id: ControlId.powerLineFrequency, name: 'power_line_frequency', value: filter },
    { id: ControlId.autoExposure, name: 'auto_exposure', value: mode },
    { id: ControlId.exposureTime, name: 'exposure_time_absolute', value: exposure },
  ],
});

const still = room();
const passerBy = (x, y, number) => (Math.hypot(2 * (x - number / 30), y - 0.5) < 0.3 ? 0.1 : still(x, y));

test.for([
  ['50 Hz at 30 fps', { lamp: 100 }, '1'],
  ['50 Hz at 15 fps, off by 0.05 Hz', { lamp: 100.1, fps: 15 }, '1'],
  ['50 Hz at 60 fps', { lamp: 100, fps: 60 }, '1'],
  ['50 Hz at 8 fps', { lamp: 100, fps: 8 }, '1'],
  ['60 Hz at 25 fps', { lamp: 120, fps: 25 }, '2'],
  ['60 Hz that creeps at 29.97 fps', { lamp: 120, fps: 29.97, count: 200 }, '2'],
  ['faint bands', { lamp: 100, depth: 0.04 }, '1'],
  ['bands on a bare wall', { lamp: 100, scene: () => 0.5 }, '1'],
  ['a sensor upside down', { lamp: 100, isFlipped: true }, '1'],
  ["uvcvideo's 4 ms steps", { lamp: 100, stamp: (time) => 0.004 * Math.ceil(time / 0.004) }, '1'],
  ['dropped frames', { lamp: 100, keeps: (number) => number % 7 !== 3 }, '1'],
  [
    'a display that skips most frames',
    { lamp: 100, count: 60, keeps: (number) => number % 5 === 0 || number % 7 === 0 },
    '1',
  ],
  ['someone walking by', { lamp: 100, scene: passerBy }, '1'],
  ['an exposure that is settling', { lamp: 100, scene: (x, y, number) => still(x, y) * (0.7 + number / 100) }, '1'],
])('%s gets the right power_line_frequency', ([, options, setting]) => {
  const [found] = bandingFindings(film(options), webcam(0));
  expect(found).toMatchObject({ code: 'mains-flicker', severity: 'warning', cause: 'exposure' });
  expect(found.message).toContain(setting === '1' ? '50 Hz mains' : '60 Hz mains');
  expect(found.remedies[0].controls).toEqual({ power_line_frequency: setting });
});

test('the depth is m |sinc FT|', () => {
  const depthAt = (exposure) => bandingFindings(film({ lamp: 100, exposure }))[0]?.message.match(/(\d+)% deep/)[1];
  expect([0.005, 0.008333, 0.01].map(depthAt)).toEqual([
    expect.stringMatching(/^3[12]$/),
    expect.stringMatching(/^(9|10)$/),
    undefined,
  ]);
});

test('with no times, both frequencies are offered and neither is named, unless the rate is given', () => {
  const frames = film({ lamp: 100, stamp: () => 0 });
  const [found] = bandingFindings(frames, webcam(0));
  expect(found).toMatchObject({
    confidence: 'possible',
    message: expect.stringContaining('cannot tell 50 Hz from 60'),
  });
  expect(found.remedies.flatMap(({ controls }) => controls?.power_line_frequency ?? [])).toEqual(['1', '2']);
  expect(bandingFindings(frames, undefined, 30)[0].message).toContain('50 Hz mains');
});

test('where the filter is right already, or the exposure is manual, the remedy is the exposure', () => {
  const frames = film({ lamp: 100 });
  const firstRemedy = (evidence) => bandingFindings(frames, evidence)[0].remedies[0].controls;
  expect(firstRemedy(webcam(1))).toEqual({ auto_exposure: '1', exposure_time_absolute: '100' });
  expect(firstRemedy(webcam(2, 1, 250))).toEqual({ exposure_time_absolute: '200' });
  expect(firstRemedy({ path: '/dev/video0', controls: [] })).toBeUndefined();
});

const stripes = (count, speed) => (x, y, number) => 0.5 + 0.2 * Math.sin(TURN * (count * y + speed * number));

test.for([
  ['a still scene', {}],
  ['still stripes', { scene: stripes(3, 0) }],
  ['stripes that drift', { scene: stripes(3, 0.02) }],
  ['stripes that run', { scene: stripes(3, 0.23) }],
  ['fine stripes at the pace of the mains', { scene: stripes(10, 1 / 3) }],
  ['someone walking by', { scene: passerBy }],
  ['a fade', { scene: (x, y, number) => still(x, y) * (1 - number / 40) }],
  ['a shaking camera', { scene: (x, y, number) => still(x, y + 0.01 * Math.sin((TURN * number) / 3)) }],
  ['a dimmer at 137 Hz', { lamp: 137 }],
  ['darkness', { scene: () => 0.01 }],
])('%s is no flicker', ([, options]) => {
  expect(bandingFindings(film(options))).toEqual([]);
});

test.for([0.004, 0.02, 0.11, 0.33])('a camera that tilts by %f of its height a frame sees no flicker', (speed) => {
  for (const seed of [2, 3, 4, 5]) {
    const scene = room(seed * 7919);
    const frames = film({ scene: (x, y, number) => scene(x, y + speed * number) });
    const untimed = frames.map(({ profile }) => ({ profile, timestamp: 0 }));
    expect([...bandingFindings(frames), ...bandingFindings(untimed)], `seed ${seed}`).toEqual([]);
  }
});

test('moving test patterns are no flicker', () => {
  const reading = { format: 'YUYV', width: 160, height: 120 };
  const virtual = PATTERNS.map(({ bands }) => (number) => {
    const canvas = new PatternCanvas(reading, bands);
    canvas.draw(number);
    return canvas.data;
  });
  for (const draw of [...virtual, (number) => drawPattern(formats.YUYV.planes, 160, 120, number)]) {
    const frames = times(40, (number) => ({ profile: profileOf(draw(number), reading), timestamp: number * 33_333 }));
    expect(bandingFindings(frames)).toEqual([]);
  }
});
