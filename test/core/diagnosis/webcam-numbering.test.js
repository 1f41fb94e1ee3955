/** A camera that does not mark the ends of its frames. Linux 6.1.170 numbers the emulated webcam's 0, 2, 4 then. */
import { expect, test } from 'vitest';
import { StreamTally } from '../../../core/analysis/stream-tally';
import { streamFindings } from '../../../core/diagnosis/stream/checks';

const MODE = { format: 'YUYV', width: 4, height: 4, fps: 25 };

/** `ticks` are the times, in nominal frame intervals. */
function findingsFor(sequences, ticks, { driver = 'uvcvideo', counters } = {}) {
  const tally = new StreamTally();
  tally.timing.follow({ device: { driver }, fps: MODE.fps });
  sequences.forEach((sequence, index) => {
    const frame = { sequence, timestamp: 1e6 + 40_000 * ticks[index], flags: 0, planes: [{ payload: 32 }] };
    tally.add({ frame, claim: MODE, arrival: { wasLate: false } });
  });
  return streamFindings(tally.facts(), { path: '/dev/video0', driver, kernel: '6.8.0', mode: MODE, counters });
}

const EVEN = [0, 2, 4, 6, 8, 10, 12];
const ON_TIME = [0, 1, 2, 3, 4, 5, 6];

test('numbers that rise by 2 at the full rate are laid to the driver, and no frame is called lost', () => {
  expect(findingsFor(EVEN, ON_TIME)).toMatchObject([{ code: 'sequence-doubled', severity: 'note', cause: 'driver' }]);
});

test('a frame that such a camera does lose is counted once', () => {
  const findings = findingsFor([0, 2, 4, 8, 10], [0, 1, 2, 4, 5]);
  expect(findings).toMatchObject([{ code: 'dropped-frames', count: 1 }, { code: 'sequence-doubled' }]);
});

test('at half the rate the cause stays open, unless the camera reported errors', () => {
  const [open] = findingsFor(EVEN, EVEN);
  expect([open.cause, open.suspects]).toEqual([undefined, ['usb-loss', 'camera', 'driver']]);
  expect(findingsFor(EVEN, EVEN, { counters: { errors: 6 } })).toMatchObject([{ cause: 'usb-loss', count: 6 }]);
});

test('the losses of a camera that runs faster than it says, or of another driver, stay losses', () => {
  const fast = [0, 1, 3, 4, 6, 7];
  const halved = fast.map((sequence) => sequence / 2);
  expect(findingsFor(fast, halved)).toMatchObject([{ code: 'dropped-frames', count: 2 }]);
  expect(findingsFor(EVEN, ON_TIME, { driver: 'unicam' })).toMatchObject([{ code: 'dropped-frames', count: 6 }]);
});

const evenNumbers = (count) => Array.from({ length: count }, (_, index) => 2 * index);

test('one early timestamp does not hide the loss of every second frame', () => {
  const numbers = evenNumbers(30);
  expect(findingsFor(numbers, numbers.with(0, 1))).toMatchObject([{ code: 'dropped-frames', count: 28 }]);
  expect(findingsFor(numbers, numbers.with(20, 39))).toMatchObject([{ code: 'dropped-frames', count: 29 }]);
});

test('a camera that is known to be counted twice may slow down without losing frames', () => {
  const numbers = evenNumbers(40);
  const ticks = numbers.map((number, index) => (index < 10 ? index : number - 10));
  expect(findingsFor(numbers, ticks)).toMatchObject([{ code: 'sequence-doubled' }, { code: 'slow-rate' }]);
});

test('frames that found no buffer are numbered once each, and all count as lost', () => {
  const findings = findingsFor([0, 2, 4, 16, 18], [0, 1, 2, 13, 14]);
  expect(findings).toMatchObject([{ code: 'dropped-frames', count: 10 }, { code: 'sequence-doubled' }]);
});

test('missing numbers at the full rate are no mere note where the camera reported an error for each', () => {
  expect(findingsFor(EVEN, ON_TIME, { counters: { errors: 6 } })).toMatchObject([
    { code: 'dropped-frames', severity: 'warning' },
  ]);
  expect(findingsFor(EVEN, ON_TIME, { counters: { errors: 1 } })).toMatchObject([{ code: 'sequence-doubled' }]);
});
