/** Expected values: the cameras' profiles, v4l2-ctl and lsusb. One boot serves every test; usb-guest.js is its script. */
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/samples';
import { GUEST_MILLISECONDS, runScriptInGuest } from '../support/vm';

const MACHINE = { UVC_VM_CAMERAS: 'webcam hdmi-dongle thermal hdmi-dongle,speed=high' };
let results;
const cameraOn = (node) => results.all.find(({ nodes }) => nodes[0].capture === `/dev/video${node}`);
const warningsOf = ({ findings }) => findings.filter(({ severity }) => severity !== 'note');

beforeAll(async () => {
  results = await runScriptInGuest('test/driver/usb-guest.js', scratchFolder(), MACHINE);
}, GUEST_MILLISECONDS);

test('each camera has its ids, speed, transfer and nodes', () => {
  expect([0, 2, 4, 6].map(cameraOn)).toMatchObject([
    { vendorId: '1209', productId: '0001', speed: 480, transfer: 'isochronous', nodes: [{ metadata: '/dev/video1' }] },
    { productId: '0002', speed: 5000, transfer: 'bulk' },
    { productId: '0003', speed: 12, transfer: 'isochronous', extensionUnits: [{ id: 4, selectors: [1, 2, 5] }] },
    { productId: '0002', speed: 480, transfer: 'bulk' },
  ]);
});

test('the formats marked as offered are those that v4l2-ctl lists', () => {
  const offered = [0, 2, 4, 6].map((node) =>
    cameraOn(node)
      .formats.filter((format) => format.offered)
      .map(({ fourcc }) => fourcc),
  );
  expect(offered).toEqual(results.listed.map((text) => [...text.matchAll(/]: '(.{4})'/g)].map(([, fourcc]) => fourcc)));
  expect(cameraOn(4).findings).toContainEqual(expect.objectContaining({ code: 'hidden-format', cause: 'driver' }));
});

test("lsusb's text gives the same formats and units as sysfs", () => {
  const fromText = results.lsusb.map(({ streams, extensionUnits }) => ({
    formats: streams[0].formats,
    extensionUnits,
  }));
  // lsusb's order differs between its versions.
  const keyOf = ({ formats }) => formats.flatMap(({ sizes }) => sizes.flatMap(({ rates }) => rates)).join();
  const inOrder = (cameras) => cameras.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b)));
  expect(inOrder(results.all)).toMatchObject(inOrder(fromText));
});

test('only a camera on too slow a link gets a warning', () => {
  expect([0, 2, 4].map(cameraOn).flatMap(warningsOf)).toEqual([]);
  for (const camera of [cameraOn(6), { findings: results.fullSpeed }])
    expect(warningsOf(camera)).toMatchObject([{ code: 'slow-link', cause: 'usb-link' }]);
});

test('a camera that the driver refused is there', () => {
  expect(results.refused[0]).toMatchObject({ code: 'no-video-node', severity: 'warning' });
});

test("another program's stream holds the bus", () => {
  expect(results.streaming).toMatch(/on setting 10 \(3,060 bytes\)/);
  expect(results.streaming).toMatch(/Bus 1 .*\[A{24}\.{16}] +60%\n +A +60% +Test Webcam: \/dev\/video0/);
});

test('devices and info give real names, links, twins and hidden formats', () => {
  expect(results.devices).toMatch(/^Test HDMI Capture \(uvcvideo.*\n +USB 1209:0002, port 2-2, 5 Gbit\/s, bulk$/m);
  expect(results.devices).toMatch(/video2 and \/dev\/video6 are the same model/);
  expect(results.info).toMatch(
    /Source +Test Thermal Module \(device\)[^]*serial T0001[^]*isochronous at 12 Mbit[^]*TW14/,
  );
});

test('extension units are read without a write', () => {
  expect(results.read).toMatchObject({
    writes: 0,
    rows: [
      { name: 'xu.4.1', value: '01', max: '03' },
      { name: 'xu.4.2', value: '2c01', min: '0a00', max: 'e803' },
      { name: 'xu.4.3', value: '465720312e302e37', flags: ['read-only'] },
    ],
  });
  expect(results.hint).toMatch(/3 vendor controls.*--units/);
  expect(results.thermalUnits).toMatch(/xu\.4\.5 +32 bytes +0{32}\n +0{32}$/);
});

test('a typed value is written once, and nothing is written unless every value fits', () => {
  expect(results.written).toMatchObject({ writes: 1, rows: [{ name: 'xu.4.2', value: 'f401' }] });
  expect(results.refusals).toEqual(
    [/takes 2 bytes, not 1/, /read-only/, /unit 4 has selectors 1, 2, 3/, /no control "xu.7.1"/].map((words) => ({
      writes: 0,
      message: expect.stringMatching(words),
    })),
  );
  expect(results.outOfRange.message).toMatch(/out of range/);
});

test('a refused control is passed over, and a silent one ends the reading without blocking', () => {
  expect(results.hung.rows.map(({ problem }) => problem)).toEqual(
    [/does not answer for it/, /^the camera does not answer/, /^not asked/].map((words) =>
      expect.stringMatching(words),
    ),
  );
  // A timer cannot run at all between calls that block.
  expect(results.hung.ticks).toBeGreaterThan(0);
});
