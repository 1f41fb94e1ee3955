import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { measurement } from '../../../core/measure/focus/measurement';
import { blurredStep, greyRaster, measured } from '../../support/optics';

function square(sigma, { exposure = 1, ...rest } = {}) {
  const inside = (distance) => blurredStep(40 - Math.abs(distance), sigma);
  const valueAt = (x, y) => exposure * (60 + 120 * inside(x - 80 + y / 9) * inside(y - 80 - x / 11));
  return greyRaster(160, 160, valueAt, rest);
}

const focus = (...frames) => measured(measurement, frames);

test.each([0, 4])('with noise of %i, more blur always scores lower', (noise) => {
  const scores = [0.3, 0.6, 1, 1.5, 2.5, 4, 7, 12].map((sigma, seed) => focus(square(sigma, { noise, seed })).score);
  for (const [index, score] of scores.slice(1).entries()) expect(score).toBeLessThan(0.95 * scores[index]);
});

test('exposure, a black level and noise leave the score within 3%', () => {
  const { score } = focus(square(1));
  const lifted = square(1);
  lifted.picture.data.forEach((value, at, data) => (data[at] = value + 30));
  const others = [
    square(1, { exposure: 0.3 }),
    square(1, { noise: 6 }),
    { ...lifted, reading: { ...lifted.reading, blackLevel: 30 } },
  ];
  for (const other of others) expect(Math.abs(focus(other).score / score - 1)).toBeLessThan(0.03);
});

test('the score is the newest frame’s, and the best is kept', () => {
  const result = focus(square(3), square(1), square(2));
  expect(result).toMatchObject({ score: focus(square(2)).score, best: focus(square(1)).score, bestFrame: 1 });
  expect(result.sheet.score).toBe(result.score);
});

test('the history is bounded', () => {
  const frame = greyRaster(16, 16, (x) => 50 + 9 * x);
  const { history } = focus(...times(700, () => frame));
  expect(history).toHaveLength(600);
  expect(history.at(-1).frame).toBe(699);
});

test('a blank, clipped or black picture is not trusted', () => {
  expect(focus(greyRaster(160, 160, () => 90, { noise: 5 })).codes).toEqual(['focus-no-detail']);
  expect(focus(square(1, { exposure: 2 })).codes).toEqual(['focus-clipped']);
  expect(() => focus(greyRaster(32, 32, () => 0))).toThrow(/black/);
});
