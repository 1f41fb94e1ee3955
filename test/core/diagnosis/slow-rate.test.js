/** The evidence is the emulated webcam's, as a recording of it on the real driver carries it. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StreamTally } from '../../../core/analysis/stream-tally';
import { settled } from '../../../core/diagnosis/doctor/exposure';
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

/** The findings for frames of a light 30 fps mode that come after these many milliseconds. */
function findingsAfter(intervals, changes = {}, clockHz = undefined) {
  const mode = { format: 'YUYV', width: 160, height: 120, fps: 30 };
  const tally = new StreamTally();
  tally.timing.clockHz = 48e6;
  let timestamp = 1e6;
  for (const [sequence, interval] of intervals.entries()) {
    timestamp += 1000 * interval;
    const ticks = Math.round((clockHz * timestamp) / 1e6);
    const arrival = clockHz && { clock: { pts: ticks, scr: ticks, hostTime: timestamp } };
    tally.add({ frame: { sequence, timestamp, flags: 0, planes: [{ payload: 38_400 }] }, claim: mode, arrival });
  }
  return streamFindings(tally.facts(), { ...recorded, mode, ...changes });
}

test('frames that are on time between pauses are being skipped, but not frames that come in bunches', () => {
  const causeOf = (pair) => findingsAfter(Array(10).fill(pair).flat())[0].cause;
  expect([causeOf([33, 67]), causeOf([2, 98])]).toEqual(['camera', 'exposure']);
});

test('an exposure mode that cannot be read is not said to be automatic', () => {
  const disabled = ({ id, name }) => ({ id, name, problem: 'the driver has disabled it because it fails' });
  const controls = recorded.controls.map((control) => (control.name === 'auto_exposure' ? disabled(control) : control));
  const [{ cause, message }] = findingsAfter(Array(20).fill(50), { controls });
  expect([cause, message]).toEqual([undefined, expect.stringContaining('cannot be read')]);
});

test.for([
  ['1.00', ['clock-misdeclared']],
  ['1.10', []],
  ['1.50', []],
])("a clock that differs from a UVC %s camera's descriptor gives %j", ([uvcVersion, codes]) => {
  const usb = { ...recorded.usb, description: { ...recorded.usb.description, uvcVersion } };
  expect(findingsAfter(Array(90).fill(33), { usb }, 15e6).map(({ code }) => code)).toEqual(codes);
});

test.for([
  [30, true, 'exposure', /came back to 30/],
  [24, false, 'exposure', /rose only to 24 fps, so the exposure is a cause, but not the only one/],
  [8.2, false, 'camera', /stayed at 8.2 fps, so the exposure is not the cause/],
])("the doctor's short exposure takes 8 fps to %d", ([fpsAfter, isCured, cause, message]) => {
  const [found] = findingsAfter(Array(20).fill(125));
  const tried = { exposure_dynamic_framerate: 0 };
  const result = { trial: { measuredFps: 8 }, tried, cure: isCured ? tried : undefined, fpsAfter };
  expect(settled(found, result, recorded)).toMatchObject({ cause, message: expect.stringMatching(message) });
});
