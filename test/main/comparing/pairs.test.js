import { expect, test } from 'vitest';
import { bareFrame } from '../../../core/model/frame';
import { Pairs } from '../../../main/comparing/pairs';

const claim = { format: 'GREY', width: 1, height: 1 };

/** A device whose frames come at these milliseconds. */
function device(fps, times) {
  async function* frames() {
    for (const time of times) yield { claim, frame: { ...bareFrame(Uint8Array.of(0)), timestamp: 1000 * time } };
  }
  return { source: { isLive: true, info: { kind: 'device', claim, fps }, frames }, changes: {} };
}

async function pairedTimes(a, b, offset) {
  const pairs = new Pairs(a, b, { first: 0, count: Infinity, offset, stop: new AbortController().signal });
  const times = [];
  for await (const pair of pairs) times.push(pair.map(({ frame }) => frame.timestamp / 1000).join('/'));
  return { times, skew: pairs.skew };
}

test('devices are paired by time, past a late start and a dropped frame', async () => {
  const { times, skew } = await pairedTimes(device(25, [0, 40, 80, 120, 160, 200, 240]), device(25, [83, 123, 203]));
  expect(times).toEqual(['80/83', '120/123', '200/203']);
  expect(skew).toEqual({ usual: 3, worst: 3 });
});

test('devices are paired by number when an offset is given, or their clocks are not the same', async () => {
  expect((await pairedTimes(device(25, [0, 40]), device(25, [83, 123]), 0)).times).toEqual(['0/83', '40/123']);
  expect((await pairedTimes(device(25, [0, 40]), device(25, [90000, 90040]))).times).toEqual(['0/90000', '40/90040']);
});
