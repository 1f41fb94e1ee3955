import { expect, test } from 'vitest';
import { skewBetween } from '../../../core/analysis/skew';

const times = (start, step, count = 60) => Array.from({ length: count }, (_, index) => start + step * index);

test.for([
  [4000, 4],
  [-4000, -4],
  [33_000 * 5 + 1500, 1.5],
  [30_000, -3],
])('a camera that starts %i µs later is %f ms from the nearest frame', ([start, usual]) => {
  expect(skewBetween(times(1e6, 33_000), times(1e6 + start, 33_000))).toEqual({ usual, worst: Math.abs(usual) });
});

test('a camera at twice the rate is measured by the frames that have a partner', () => {
  const slow = times(1e6, 40_000);
  const fast = times(1e6 + 2000, 20_000, 120);
  expect([skewBetween(slow, fast).usual, skewBetween(fast, slow).usual]).toEqual([2, -2]);
});

test('times that do not overlap give nothing', () => {
  expect([skewBetween(times(0, 33_000), times(9e6, 33_000)), skewBetween([], [])]).toEqual([undefined, undefined]);
});
