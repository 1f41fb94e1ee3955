/** Controls, recordings and the doctor, on the real uvcvideo driver. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { commandLine } from '../support/programs';
import { scratchFolder } from '../support/samples';
import { faults, keptTime } from '../support/stalls';
import { GUEST_MILLISECONDS, runScriptInGuest, VM } from '../support/vm';

/** Linux 7.2 disables a control that fails, and keeps the camera's reason to itself. */
const orDisabled = ({ source }) => new RegExp(`${source}|the driver has disabled it`);

const ODD_NAME = '<script>alert(1)</script> & "Co"';

let results;
let planescope;

beforeAll(async () => {
  const folder = scratchFolder();
  const { controls } = JSON.parse(readFileSync(join(VM, 'profiles/webcam.json'), 'utf8'));
  const frames = ['160x120', '320x240'].map((size) => ({ size, fps: [5] }));
  const formats = [
    { fourcc: 'YUYV', frames: frames.slice(0, 1) },
    { fourcc: 'MJPG', frames },
  ];
  writeFileSync(join(folder, 'odd.json'), JSON.stringify({ product: ODD_NAME, controls, formats }));
  planescope = commandLine(folder);
  results = await runScriptInGuest(join(import.meta.dirname, 'webcam-use-guest.js'), folder);
}, GUEST_MILLISECONDS);

const checked = (name) => JSON.parse(planescope.run('check', [name, '--json']).stdout).findings;

test.for([
  ['stall=brightness', 'brightness', /refuses it/],
  ['stall=zoom_absolute:invalid-control', 'zoom_absolute', /does not implement it/],
  ['stall=gain:not-ready', 'gain', /not ready/],
  ['stall=contrast:wrong-state', 'contrast', /wrong state/],
  ['stall=sharpness:invalid-value', 'sharpness', /invalid/],
  ['hang=saturation', 'saturation', /does not answer/],
])('with %s, that control is named and the rest are listed as usual', ([fault, name, problem]) => {
  const others = (controls) => controls.filter((control) => control.name !== name);
  expect(results[fault].filter((control) => control.problem)).toMatchObject([
    { name, problem: expect.stringMatching(orDisabled(problem)) },
  ]);
  expect(others(results[fault])).toEqual(others(results.controls));
});

test('a control that fails stops neither a recording nor another control', () => {
  const { record, other, itself, controls } = results['failing control'];
  expect(record).toMatchObject({ status: 0, stderr: expect.stringMatching(/brightness does not work[^]*3 frames/) });
  expect([other.status, controls.find(({ name }) => name === 'contrast').value]).toEqual([0, 10]);
  expect(itself).toMatchObject({ status: 1, stderr: expect.stringMatching(orDisabled(/brightness.*not ready/)) });
});

test('frames keep coming while a control hangs', () => {
  const stamped = results['hanging control'];
  const sequences = stamped.filter(({ cameMeanwhile }) => cameMeanwhile).map(({ sequence }) => sequence);
  // A reader that was blocked would get only the first of the 25 or so that the driver stamps in that time.
  expect(sequences.length).toBeGreaterThanOrEqual(stamped.length / 2);
  expect(sequences).toEqual([...sequences.keys()]);
});

test('controls are set in an order that works, and a rounded value is remarked on', () => {
  const { status, stdout, stderr } = results.assignments;
  expect([status, stderr.trim()]).toEqual([0, 'focus_absolute is 15 and not 13, since it moves in steps of 5.']);
  expect(stdout).toMatch(/exposure_time_absolute +int +300/);
});

test("a slow mode's rate does not stick, and one that was asked for does", () => {
  expect(results.rates).toEqual({ inOneRun: [5, 30, 15, 15], acrossRuns: [5, 30] });
});

test('an automatic preset is applied to a camera that has been replugged', () => {
  const { fresh, stderr, after } = results['automatic preset'];
  expect([fresh.trim(), after.trim(), stderr.trim()]).toEqual([
    'gain: 0',
    'gain: 77',
    'Applied this camera\'s preset "bench".',
  ]);
});

test('the metadata node names its sibling', () => {
  expect(results['metadata node']).toMatch(/carries metadata.*\/dev\/video0/);
});

test('broken JPEGs are counted in the summary, and marked in the file', () => {
  const { stdout, stderr } = results['broken JPEGs'];
  expect(JSON.parse(stdout)).toMatchObject({ frames: 21, broken: 7, bad: 7 });
  expect(stderr).toMatch(/7 broken, 7 bad frames in all/);
  expect(checked('broken.mcap')[0]).toMatchObject({ code: 'damaged-frames', cause: 'usb-loss', count: 7 });
});

test.for(['pre-roll at a gap', 'pre-roll at a broken JPEG'])('%s starts the file, with what came before', (name) => {
  const { totals, held } = results[name];
  expect(held).toBeGreaterThanOrEqual(10);
  expect(totals.frames).toBe(held + 4);
  expect(totals.dropped + totals.errors).toBeGreaterThan(0);
});

test('a recording names the same cause on a machine that has no camera', () => {
  const [dim, ...others] = faults(checked('dim.mcap'));
  // A stall may make it exactly half the rate, where the exposure is only the first suspect.
  const cause = keptTime([results.evidence]) ? dim.cause : (dim.cause ?? dim.suspects[0]);
  expect([dim.code, cause, others]).toEqual(['slow-rate', 'exposure', []]);
  expect(checked('lossy.mcap')[0]).toMatchObject({
    cause: 'usb-loss',
    message: expect.stringMatching(/nodrop is 0.*error bit/),
  });
  expect(checked('unplugged.mcap').find(({ code }) => code === 'unplugged')).toMatchObject({ cause: 'usb-link' });
});

test("a recording has the very times that the camera's own clock gave", () => {
  const { stdout } = planescope.run('convert', ['dim.mcap', '--frames', 'all', '--as', 'timing', '-o', '-']);
  const [head, ...rows] = String(stdout)
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const ticks = rows.map((row) => Number(row[head.indexOf('pts')]));
  expect(ticks).toEqual(results.evidence.firstPts);
});

test('the doctor tries every mode, proves the exposure to be the cause, and puts everything back', () => {
  const { modes, findings, verdict, before, after, status, streams } = results.doctor;
  expect(modes.map(({ fourcc, width, fps, damaged }) => [fourcc, width, fps, damaged])).toEqual([
    ['YUYV', 160, 5, 0],
    ['MJPG', 320, 5, 0],
    ['MJPG', 160, 5, 0],
  ]);
  expect([status, after]).toEqual([0, before]);
  expect(new Set(streams.map(({ period }) => period))).toEqual(new Set([350, 200]));
  expect(new Set(faults(findings).map(({ code }) => code))).toEqual(new Set(['slow-rate']));
  // A stall may truly keep the rate from coming back.
  if (!keptTime(streams)) return expect(findings[0].message).toMatch(/With .*, the rate /);
  expect(modes.every(({ measuredFps }) => measuredFps < 3.5)).toBe(true);
  expect(findings).toMatchObject([{ cause: 'exposure', message: expect.stringContaining('the rate came back') }]);
  expect(verdict).toMatch(/3 are too slow; the cause is the exposure, so set exposure_dynamic_framerate=0/);
});

test("in the doctor's report, the camera's name stays text, and there are no pictures unless asked for", () => {
  expect(results.doctor.page).toContain('&#60;script&#62;alert(1)');
  expect(results.doctor.page).not.toMatch(/<script|<img/);
});

test('the doctor rules the exposure out for a camera that skips frames', () => {
  const { findings, streams } = results['doctor on a camera that skips'];
  // After a stall in the first stream, the rate truly rises in the next.
  if (!keptTime(streams.slice(0, 1))) return expect(findings[0].message).toMatch(/the rate (stayed at|rose only to)/);
  const message = expect.stringContaining('so the exposure is not the cause');
  expect(findings[0]).toMatchObject({ cause: 'camera', message });
});

test("Ctrl-C in the doctor's experiment puts the mode and the controls back", () => {
  const { status, before, after } = results['doctor stopped'];
  expect([status, after]).toEqual([130, before]);
});
