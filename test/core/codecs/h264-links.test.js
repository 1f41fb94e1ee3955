/** What x264 never writes. Expected values: the rules for frame_num in ITU-T H.264, 7.4.3, on headers written bit by bit. */
import { expect, test } from 'vitest';
import { H264Links } from '../../../core/codecs/references/h264-links';
import { roleIn, SYNTAXES } from '../../../core/codecs/video/syntax';
import { encodedVideo } from '../../support/videos';

const fixed = (value, bits) => value.toString(2).padStart(bits, '0');
const golomb = (value) => fixed(value + 1, 2 * Math.floor(Math.log2(value + 1)) + 1);

function nal(header, ...fields) {
  const bytes = `${fields.join('')}1`.match(/.{1,8}/g).map((bits) => parseInt(bits.padEnd(8, '0'), 2));
  return [0, 0, 1, header, ...bytes];
}

/** Main profile, with four bits of frame_num and pictures that may be fields. */
function setup(allowsGaps) {
  const sequence = [
    fixed(77, 8),
    fixed(30, 16),
    ...[0, 0, 2, 2].map(golomb),
    Number(allowsGaps),
    golomb(9),
    golomb(9),
    0,
  ];
  const picture = [golomb(0), golomb(0), '00', ...[0, 0, 0].map(golomb), '000', ...[0, 0, 0].map(golomb), '000'];
  return [...nal(0x67, ...sequence), ...nal(0x68, ...picture)];
}

const FIELD_BITS = { frame: '0', top: '10', bottom: '11' };
const head = (type, frameNum, field) => [golomb(0), golomb(type), golomb(0), fixed(frameNum, 4), FIELD_BITS[field]];
const idr = (field = 'frame') => nal(0x65, ...head(7, 0, field), golomb(0));
const RESET = `1${golomb(1)}${golomb(0)}${golomb(5)}${golomb(0)}`;
const predicted = (frameNum, field = 'frame', marking = '0') => nal(0x41, ...head(5, frameNum, field), '00', marking);

function linksOf(frames) {
  const reader = new H264Links(SYNTAXES.h264);
  return frames.flatMap((bytes) => {
    const data = Uint8Array.from(bytes);
    return reader.read({ data, role: roleIn(SYNTAXES.h264, data), missing: 0, isFlagged: false });
  });
}

const lossesIn = (frames, allowsGaps = false) =>
  linksOf([setup(allowsGaps), ...frames]).map(({ followsLoss }) => followsLoss);
const fields = (frameNum) => [predicted(frameNum, 'top'), predicted(frameNum, 'bottom')];

test('two fields are one picture, in one buffer or in two', () => {
  const frames = [idr('top'), predicted(0, 'bottom'), ...fields(1), fields(2).flat(), ...fields(4)];
  expect(lossesIn(frames)).toEqual([false, false, false, true]);
});

test('the count may be reset without a key frame', () => {
  const start = [idr(), predicted(1), predicted(2)];
  expect(lossesIn([...start, predicted(3, 'frame', RESET), predicted(1)])).toEqual([false, false, false, false, false]);
  expect(lossesIn([...start, predicted(3), predicted(1)])).toEqual([false, false, false, false, true]);
});

test('a stream may say that its gaps are meant', () => {
  expect(lossesIn([idr(), predicted(2)], true)).toEqual([false, false]);
  expect(lossesIn([idr(), predicted(2)], false)).toEqual([false, true]);
});

test('seeded damage to the headers loses no more than the pictures that it strikes', () => {
  const stream = encodedVideo('H264');
  const starts = [...SYNTAXES.h264.units(stream)].map(({ start }) => start);
  const whole = linksOf([stream]).length;
  let seed = 1;
  const random = (below) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % below;
  for (let trial = 0; trial < 200; trial++) {
    const data = Buffer.from(stream);
    const at = starts[random(starts.length)] + random(10);
    data.fill([0, 255, random(256)][random(3)], at, at + 1 + random(8));
    expect(Math.abs(linksOf([data]).length - whole), `trial ${trial}`).toBeLessThanOrEqual(2);
  }
});
