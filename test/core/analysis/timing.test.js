import { expect, test } from 'vitest';
import { Timing } from '../../../core/analysis/timing';
import { bareFrame } from '../../../core/model/frame';

function intervalsOf(timestamps) {
  const timing = new Timing();
  return timestamps.map(
    (timestamp, index) => timing.add({ ...bareFrame(new Uint8Array(1), index), timestamp }).interval,
  );
}

test('a video whose clock starts at 0 has its first interval', () => {
  expect(intervalsOf([0, 33_000, 67_000])).toEqual([0, 33, 34]);
});

test("a driver's missing timestamp gives no interval", () => {
  expect(intervalsOf([0, 90_000_000, 90_040_000, 0, 90_120_000])).toEqual([0, 0, 40, 0, 0]);
});
