/** What the virtual machine lacks: hubs, a BOS in sysfs, tripped ports and Intel's image processors. */
import { expect, test } from 'vitest';
import { nodeFindings, nodeListFindings } from '../../../core/diagnosis/nodes/checks';
import { usbFindings } from '../../../core/diagnosis/usb/checks';
import { busesText, cameraText } from '../../../main/cli/usb-text';
import { listDevices } from '../../../native/v4l2/discovery';
import { listUsbCameras } from '../../../native/usb/sysfs';
import { scratchFolder } from '../../support/samples';
import { scriptedDevice, scriptedKernel } from '../../support/scripted-device';
import { descriptorsOf, writeSysfs } from '../../support/usb-samples';

const camerasIn = (devices) => listUsbCameras(writeSysfs(scratchFolder(), devices));
const WEBCAM = { port: '1-1', speed: 480, profile: 'webcam', node: 70 };

test('a camera behind a slow hub is told to leave that hub', () => {
  const [camera] = camerasIn([
    { port: '1-4', speed: 480, overCurrents: 2 },
    { port: '1-4.2', speed: 12 },
    { port: '1-4.2.1', speed: 12, profile: 'webcam,speed=full', node: 70 },
  ]);
  expect(cameraText(camera)).toMatch(
    /Bus 1: controller 0000:00:14.0.*\n.*port 1-4, 480 Mbit.*\n.*port 1-4.2, 12 Mbit.*\n.*Port 1-4.2.1/,
  );
  expect(usbFindings(camera).slice(0, 2)).toMatchObject([
    { code: 'slow-link', severity: 'warning', cause: 'usb-link' },
    { code: 'over-current', cause: 'usb-link', message: expect.stringContaining('2 times') },
  ]);
  expect(usbFindings(camera)[0].remedies[0].text).toContain('the hub at 1-4.2 runs at 12 Mbit/s');
});

test('a BOS that offers more than the link has is a warning', () => {
  const [camera] = camerasIn([{ ...WEBCAM, bos: descriptorsOf('hdmi-dongle').bos }]);
  expect(usbFindings(camera)[0]).toMatchObject({
    severity: 'warning',
    message: expect.stringContaining('480 Mbit/s, and the camera can do 5 Gbit/s'),
  });
});

test('a rate that the endpoint caps is said only of the mode in use, with the mode that mends it', () => {
  const [camera] = camerasIn([WEBCAM]);
  const findingsIn = (format, width, height, fps) => usbFindings(camera, { format, width, height, fps });
  expect(findingsIn('YUYV', 1280, 720, 10)).toMatchObject([
    {
      severity: 'note',
      cause: 'usb-bandwidth',
      remedies: [{ mode: { format: 'MJPG', width: 1280, height: 720, fps: 30 } }],
    },
  ]);
  expect([
    findingsIn('YUYV', 640, 480, 30),
    findingsIn('YUYV', 1280, 720, 5),
    findingsIn('MJPG', 1280, 720, 30),
  ]).toEqual([[], [], []]);
});

test("a bus's bar has each holder's share, by the time that EHCI charges", () => {
  const [{ buses }] = camerasIn([
    { ...WEBCAM, setting: 10 },
    { ...WEBCAM, port: '1-2', node: 72, setting: 7 },
  ]);
  // 3,060 bytes take 60.1 of 100 µs, and 1,600 take 31.7.
  expect(busesText(buses).split('\n').slice(1, 4)).toEqual([
    `  Bus 1  480 Mbit/s  0000:00:14.0  [${'A'.repeat(24)}${'B'.repeat(13)}...]  92%`,
    '    A  60%  Test Webcam: /dev/video70, port 1-1',
    '    B  32%  Test Webcam: /dev/video72, port 1-2',
  ]);
});

test('twins are told from cameras with serial numbers of their own, even where their nodes cannot be opened', () => {
  const second = { ...WEBCAM, port: '1-2', node: 72 };
  const third = { ...WEBCAM, port: '1-3', node: 74, profile: 'webcam,serial=W2' };
  const kernel = scriptedKernel({
    '/dev/video70': scriptedDevice(),
    '/dev/video72': 'EACCES',
    '/dev/video74': scriptedDevice(),
  });
  const nodesWith = (...devices) => listDevices(kernel, writeSysfs(scratchFolder(), devices));
  const all = nodesWith(WEBCAM, second, third);
  expect(nodeListFindings(all)).toMatchObject([
    { code: 'twin-cameras', message: expect.stringMatching(/^\/dev\/video70 and \/dev\/video72 are/) },
  ]);
  expect(nodeListFindings(all, '/dev/video74')).toMatchObject([{ code: 'several-cameras' }]);
  expect(nodeListFindings(nodesWith(WEBCAM))).toEqual([]);
});

test("Intel's raw nodes are named, and a loopback node that they feed is not", () => {
  expect(nodeFindings({ driver: 'isys', card: 'ipu6' })).toMatchObject([
    { cause: 'pipeline', message: expect.stringContaining('IPU6') },
  ]);
  expect(nodeFindings({ driver: 'v4l2 loopback', card: 'Intel IPU6 camera' })).toEqual([]);
});
