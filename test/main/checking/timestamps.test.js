/** A driver that stamps every frame with the time at which streaming began. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { times } from '../../../core/common/numbers';
import { bareFrame } from '../../../core/model/frame';
import { record } from '../../../main/recording/record';
import { heldFrames } from '../../../main/sources/held-frames';
import { faultsIn } from '../../support/diagnosis-files';
import { commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { drawn, smoothColor } from '../../support/scenes';

const folder = scratchFolder();
const claim = { format: 'GREY', width: 32, height: 24 };
const DEVICE = {
  path: '/dev/video0',
  card: 'Sensor',
  driver: 'csi',
  bus: 'platform',
  kernel: '6.1',
  multiplanar: false,
};

async function recorded(timeAt, device) {
  const deliveries = times(12, (index) => {
    const data = drawn(claim, (x, y) => smoothColor(x + 3 * index, y));
    return { frame: { ...bareFrame(data, index), timestamp: timeAt(index) }, claim };
  });
  const output = join(folder, 'times.mcap');
  const stop = new AbortController().signal;
  await record(heldFrames(deliveries, { fps: 30, device, findings: [] }), { output, changes: {}, stop, force: true });
  return output;
}

test.for([
  ['one time for all', () => 5e6, undefined, /do not advance: 12 frames .* no rate can be taken/],
  ["a driver's zeros", () => 0, DEVICE, /driver's timestamps do not advance/],
  ['times that stall', (index) => 5e6 + 33_333 * Math.min(index, 6), DEVICE, /5 of 12 frames/],
])('timestamps that stand still are found: %s', async ([, timeAt, device, message]) => {
  expect(await faultsIn(await recorded(timeAt, device))).toMatchObject([
    { code: 'timestamp-frozen', message: expect.stringMatching(message) },
  ]);
});

test.for([
  ['times that advance', (index) => 5e6 + 33_333 * index, DEVICE],
  ['a file that keeps no times', () => 0, undefined],
])('%s: no fault', async ([, timeAt, device]) => {
  expect(await faultsIn(await recorded(timeAt, device))).toEqual([]);
});

test('`info` gives no rate for them, and the timing export no intervals', { tags: ['slow'] }, async () => {
  const planescope = commandLine(folder);
  const path = [await recorded(() => 5e6, DEVICE)];
  const text = String(planescope.ok('info', path));
  expect(text).toMatch(/Rate +unknown/);
  expect(text).not.toMatch(/fps/);
  const { stdout, stderr } = planescope.run('convert', path, '--as timing -o -');
  const rows = String(stdout).trim().split('\n').slice(2);
  expect(rows.map((row) => row.split(',')[3])).toEqual(times(11, () => ''));
  expect(stderr).toMatch(/do not advance/);
});
