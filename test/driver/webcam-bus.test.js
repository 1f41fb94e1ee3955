import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/samples';
import { meanInterval } from '../support/stalls';
import { GUEST_MILLISECONDS, runScriptInGuest } from '../support/vm';

const MACHINE = { UVC_VM_BUS: 'ehci', UVC_VM_CAMERAS: 'webcam webcam', UVC_VM_MODULES: 'v4l2loopback' };

let results;

beforeAll(async () => {
  results = await runScriptInGuest(join(import.meta.dirname, 'webcam-bus-guest.js'), scratchFolder(), MACHINE);
}, GUEST_MILLISECONDS);

test.for(['raw', 'compressed'])('a %s mode that the bus cannot hold names who holds it', (kind) => {
  const [{ cause, message, remedies }] = results['full bus'][kind];
  expect(cause).toBe('usb-bandwidth');
  expect(message).toMatch(/Test Webcam \(\/dev\/video0\) holds 6\d%/);
  expect(remedies.map(({ text }) => text).join()).toMatch(/another USB controller/);
});

test('the modes that are offered really start, and MJPEG is not among them, since this camera reserves all for it', () => {
  const { raw, compressed, remedied } = results['full bus'];
  const offered = [...raw[0].remedies, ...compressed[0].remedies].flatMap(({ mode }) => mode?.format ?? []);
  expect(new Set(offered)).toEqual(new Set(['YUYV']));
  expect(remedied.flat().filter(({ code }) => code === 'device-error')).toEqual([]);
});

test('a busy camera names its holder', () => {
  expect(results['full bus'].busy[0]).toMatchObject({ code: 'busy', message: expect.stringContaining('v4l2-ctl') });
});

test("a loopback device waits for its writer, and its rate is the writer's", () => {
  const { unfed, fed } = results.loopback;
  expect(unfed[0].message).toMatch(/Nothing writes to the loopback device/);
  expect(fed.findings.filter(({ code, severity }) => code === 'slow-rate' && severity !== 'note')).toEqual([]);
  // After a stall, the writer catches up at full speed.
  const withoutLongest = { intervals: fed.intervals.toSorted((a, b) => a - b).slice(0, -1) };
  if (meanInterval(withoutLongest) < 100) return;
  expect(fed.findings.find(({ code }) => code === 'slow-rate')).toMatchObject({
    severity: 'note',
    message: expect.stringContaining('the program that writes'),
  });
});
