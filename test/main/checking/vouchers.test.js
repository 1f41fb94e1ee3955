import { afterEach, expect, test, vi } from 'vitest';
import { Vouchers } from '../../../main/checking/vouchers';

afterEach(() => vi.useRealTimers());

test('only a frame that the page has named is spared its check', async () => {
  vi.useFakeTimers();
  const vouchers = new Vouchers();
  expect(await vouchers.waitFor('before the page has spoken')).toBe(false);

  vouchers.hear([]);
  const answers = ['skipped', 'whole', 'forgotten'].map((key) => vouchers.waitFor(key));
  vouchers.hear(['unknown', 'whole']);
  expect(await Promise.all(answers.slice(0, 2))).toEqual([false, true]);
  vi.advanceTimersByTime(1000);
  expect(await answers[2]).toBe(false);
  expect(await vouchers.waitFor('after it has fallen silent')).toBe(false);
});
