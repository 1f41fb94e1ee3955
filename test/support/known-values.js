import { expect } from 'vitest';
import { largestDifference } from './pixels';
import { words } from './scenes';

export const expectNear = (seen, expected) =>
  expect(largestDifference(seen.flat(), expected.flat()), JSON.stringify(seen)).toBeLessThanOrEqual(2);
export const deep = (count, valueAt) => words(Array.from({ length: count }, (_, at) => valueAt(at)));
