/** What the virtual machine does not show. The log lines, GUIDs and descriptors are those of Linux 6.12's and 7.2's source. */
import { expect, test } from 'vitest';
import { refusalFinding } from '../../../core/diagnosis/reports/refusals';
import { silenceFinding } from '../../../core/diagnosis/reports/silence';
import { deliversDamaged } from '../../../core/diagnosis/stream/clues';
import { explainDamage } from '../../../core/diagnosis/stream/damage';
import { usbFindings } from '../../../core/diagnosis/usb/checks';
import { busShare } from '../../../core/usb/bandwidth';
import { parseDescriptors } from '../../../core/usb/descriptors';
import { withOffered, withPresumedOffered } from '../../../core/usb/offered';
import { descriptorsOf } from '../../support/usb-samples';

const evidence = (more) => ({ path: '/dev/video0', driver: 'uvcvideo', kernel: '7.2.0', ...more });
const refusedStart = (errno, line) =>
  refusalFinding({ call: 'VIDIOC_STREAMON', errno, seconds: 0 }, evidence({ log: [line] }));

test.for(['129', 'GET_CUR'])('a garbled request is told whether the log calls it %s', (request) => {
  const line = `uvcvideo 1-1:1.1: Failed to query (${request}) UVC probe control : -71 (exp. 26).`;
  expect(refusedStart('EIO', line)).toMatchObject({ cause: 'usb-link', message: expect.stringContaining('garbled') });
});

test('a probe that fails with EPROTO was garbled, though the log cannot be read', () => {
  const found = refusalFinding({ call: 'VIDIOC_S_FMT', errno: 'EPROTO', seconds: 0 }, evidence());
  expect([found.cause, found.message]).toEqual(['usb-link', expect.stringContaining('probe the mode was garbled')]);
});

test('a controller that is out of endpoints is not taken for a lack of memory', () => {
  const found = refusedStart('ENOMEM', 'usb 1-1: Not enough host controller resources for new device state.');
  expect([found.cause, found.remedies[0].text]).toEqual(['host', expect.stringContaining('another USB controller')]);
});

test("where nodrop cannot be read, the kernel's default holds", () => {
  const delivers = (kernel, parameters) => deliversDamaged(evidence({ kernel, parameters }));
  expect([delivers('6.12.0'), delivers('7.2.0'), delivers('7.9.0', {}), delivers('7.2.0', { nodrop: '0' })]).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test('frames that begin and never come are not put down to nodrop where it is 1', () => {
  const silence = { seconds: 5, delivered: 0, undelivered: { begun: 150, sizes: [] } };
  const found = silenceFinding(silence, evidence({ parameters: { nodrop: '1' } }));
  expect([found.cause, found.message]).toEqual(['camera', expect.stringContaining('no picture data')]);
});

const { bytes } = descriptorsOf('webcam');

function streamingAt(fps, more) {
  const description = parseDescriptors(bytes);
  const usb = { description, link: { speed: 480, hubs: [] }, active: { interface: 1, setting: 10 } };
  return evidence({ usb, mode: { format: 'MJPG', width: 1920, height: 1080, fps }, ...more });
}

test.for([
  'Reducing max payload transfer size (4096) to fit endpoint limit (3060).',
  'the max payload transmission size (4096) exceeds the size of the ep max packet (3060). Using the max size.',
])('"%s" explains damage only in a stream that is heavy for its endpoint', (words) => {
  const log = [`uvcvideo 1-1:1.1: UVC non compliance: ${words}`];
  const wreckage = { damage: { inside: 9 }, shortSizes: [], frameBytes: 600_000 };
  const causes = [30, 5].map((fps) => explainDamage(streamingAt(fps, { log }), wreckage).cause);
  expect(causes).toEqual(['usb-bandwidth', 'usb-loss']);
});

test('a whole frame that is flagged may have had an idle isochronous packet fail', () => {
  const wreckage = { damage: { flagged: 3 }, shortSizes: [], wholeBytes: 1000, frameBytes: 1000 };
  const { text, remedies } = explainDamage(streamingAt(5, { counters: { errors: 0, invalid: 0 } }), wreckage);
  expect([text, remedies.at(-1).text]).toEqual([
    expect.stringMatching(/failed on the link/),
    expect.stringMatching(/cable/),
  ]);
});

test.for([
  ['5030313000001000800000aa00389b71', 'P010'],
  ['5931364900001000800000aa00389b71', 'Y16I'],
  ['7beb36e44f52ce119f530020af0ba770', 'RGBP'],
])('the GUID %s is %s, which only an older driver hides', ([guid, fourcc]) => {
  const changed = Buffer.from(bytes);
  changed.write(guid, changed.indexOf('YUY2'), 'hex');
  const description = parseDescriptors(changed);
  expect(withPresumedOffered(description).streams[0].formats[0]).toMatchObject({ fourcc, offered: true });
  const onOlder = withOffered(description, description.streams[0].interface, ['MJPG', 'H264']);
  const hidden = usbFindings({ description: onOlder }).find(({ message }) => message.includes(fourcc));
  expect(hidden.remedies[0].text).toContain('Linux 7.2 knows it');
});

test("an eUSB2 camera's bandwidth is in its endpoint's companion, and it is still at high speed", () => {
  const setting = [9, 4, 1, 99, 1, 0x0e, 2, 0, 0];
  const endpoint = [7, 5, parseDescriptors(bytes).streams[0].endpoint, 5, 0, 0, 1];
  const companion = [8, 0x12, 0x00, 0x04, 0x00, 0x18, 0, 0];
  const description = parseDescriptors(Buffer.from([...bytes, ...setting, ...endpoint, ...companion]));
  const alternate = description.streams[0].alternates.at(-1);
  expect(alternate).toEqual({ setting: 99, bytesPerInterval: 6144, intervalsPerSecond: 8000 });
  expect([description.speed, description.capableSpeed]).toEqual([480, 480]);
  expect(busShare(alternate, 480)).toBeLessThan(1);
});
