/** The evidence is the emulated webcam's, as a recording of it on the real driver carries it. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StreamTally } from '../../../core/analysis/stream-tally';
import { streamFindings } from '../../../core/diagnosis/stream/checks';
import { openSource } from '../../../main/sources/open';

const { source } = await openSource({
  paths: [join(import.meta.dirname, '../../fixtures/recording-v1-evidence.mcap')],
  changes: {},
});
const recorded = source.info.evidence;
source.close();

const LARGEST_SETTING = 10;

/** Frames of a 30 fps mode that come at 20. */
function slowRate(width, height, values = {}) {
  const mode = { format: 'YUYV', width, height, fps: 30 };
  const controls = recorded.controls.map((control) => ({ ...control, value: values[control.name] ?? control.value }));
  const usb = { ...recorded.usb, active: { ...recorded.usb.active, setting: LARGEST_SETTING } };
  const tally = new StreamTally();
  for (let sequence = 0; sequence < 20; sequence++) {
    const frame = { sequence, timestamp: 1e6 + 50_000 * sequence, flags: 0, planes: [{ payload: 2 * width * height }] };
    tally.add({ frame, claim: mode });
  }
  const [found] = streamFindings(tally.facts(), { ...recorded, mode, controls, usb });
  return [found.cause, found.suspects];
}

test('with a short manual exposure, a light mode is slowed by the camera, and a heavy one by who knows what', () => {
  expect(slowRate(160, 120, { auto_exposure: 1 })).toEqual(['camera', undefined]);
  expect(slowRate(640, 480, { auto_exposure: 1 })).toEqual([undefined, ['camera', 'usb-bandwidth', 'host']]);
});

test('an automatic exposure is the first suspect, and in a heavy mode not the only one', () => {
  expect(slowRate(160, 120)).toEqual(['exposure', undefined]);
  expect(slowRate(640, 480)).toEqual(['exposure', ['exposure', 'camera', 'usb-bandwidth', 'host']]);
});
