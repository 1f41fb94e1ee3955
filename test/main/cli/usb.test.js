/** Saved text and captures, through the built command. Expected values: the cameras' profiles. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { commandLine } from '../../support/programs';
import { scratchFolder } from '../../support/samples';
import { lsusbTextOf, unpackedCapture } from '../../support/usb-samples';

const folder = scratchFolder();
const planescope = commandLine(folder);
const write = (name, data) => writeFileSync(join(folder, name), data);
const thermal = lsusbTextOf('Thermal');
write('lsusb.txt', Buffer.from(`\ufeff${thermal}`, 'utf16le'));

test('saved text, in a file or on standard input', () => {
  const cameras = planescope.json('usb lsusb.txt');
  expect(cameras).toMatchObject([
    {
      vendorId: '1209',
      productId: '0003',
      speed: null,
      transfer: 'isochronous',
      extensionUnits: [{ id: 4, guid: 'b7e2f0c4-1d68-4a35-9c0e-72a5d8413f96', selectors: [1, 2, 5] }],
    },
  ]);
  expect(cameras[0].formats.filter(({ offered }) => !offered)).toMatchObject([
    { fourcc: 'TW14', guid: '34315754-0000-0010-8000-00aa00389b71' },
  ]);
  expect(JSON.parse(planescope.pipe(thermal, 'usb - --json').stdout)).toEqual(cameras);
});

test('info shows such text, and the commands that need frames point to usb', () => {
  expect(String(planescope.ok('info lsusb.txt'))).toBe(String(planescope.ok('usb lsusb.txt')));
  expect(String(planescope.pipe(thermal, 'info -').stdout)).toMatch(/TW14.*hidden/);
  for (const command of ['guess lsusb.txt', 'convert lsusb.txt -o x.png'])
    expect(planescope.run(command)).toMatchObject({ status: 1, stderr: expect.stringContaining('"planescope usb"') });
});

test("a camera's strings cannot steer the terminal", () => {
  const { stdout } = planescope.pipe(thermal.replaceAll('Test Thermal', '\x1b]0;title\x07'), 'usb -');
  expect(String(stdout)).toMatch(/^\ufffd]0;title\ufffd Module/);
});

test('a bus capture', () => {
  write('bus.pcap', unpackedCapture('bulk-mjpeg.pcap'));
  const formats = ['NV12', 'YUYV', 'MJPG'].map((fourcc) => ({ fourcc, offered: true }));
  expect(planescope.json('usb bus.pcap')).toMatchObject([{ productId: '0002', speed: 480, transfer: 'bulk', formats }]);
});

test('saved text is read inside an archive', () => {
  write('lsusb.gz', gzipSync(thermal));
  expect(planescope.json('usb lsusb.gz')).toHaveLength(1);
});

test.for([
  ['missing.txt', /There is no file/],
  ['.', /is a folder/],
  ['virtual', /not a USB camera/],
  ['/dev/video99', /There is no device/],
  ['frame.raw', /is not the output of "lsusb -v"/],
])('usb %s is refused in words', ([path, words]) => {
  write('frame.raw', Buffer.alloc(614_400, 0x80));
  expect(planescope.run('usb', path)).toMatchObject({ status: 1, stderr: expect.stringMatching(words) });
});
