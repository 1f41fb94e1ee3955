/** Expected values: the bytes that the real `lsusb` was describing, and the cameras' profiles. */
import { expect, test } from 'vitest';
import { usbFindings } from '../../../core/diagnosis/usb/checks';
import { Failure } from '../../../core/model/failure';
import { parseLsusb } from '../../../core/files/lsusb/parse';
import { decodeText } from '../../../core/files/text';
import { usbCameraSchema } from '../../../core/model/usb';
import { parseDescriptors } from '../../../core/usb/descriptors';
import { withPresumedOffered } from '../../../core/usb/offered';
import { noise } from '../../support/pixels';
import { descriptorsOf, LSUSB_PROFILES, lsusbText, lsusbTextOf } from '../../support/usb-samples';

const text = lsusbText();
const thermal = lsusbTextOf('Thermal');
const parse = (given) => parseLsusb(given, 'it');
const substance = ({ vendorId, productId, speed, streams, extensionUnits, problems }) => ({
  vendorId,
  productId,
  speed,
  streams,
  extensionUnits,
  problems,
});
const codesOf = (description) => usbFindings({ description }).map(({ severity, code }) => `${severity} ${code}`);

test('the text of a whole machine says what its cameras’ bytes say', () => {
  const fromBytes = LSUSB_PROFILES.map(descriptorsOf).map(({ bytes, bos }) =>
    withPresumedOffered(parseDescriptors(bytes, bos)),
  );
  expect(parse(text).map(substance)).toEqual(fromBytes.map(substance));
  expect(parse(text).map(({ speed }) => speed)).toEqual([5000, 480, undefined, 480]);
  expect(parse(text)[2]).toMatchObject({
    product: 'Test Thermal Module',
    serial: 'T0001',
    extensionUnits: [{ id: 4, guid: 'b7e2f0c4-1d68-4a35-9c0e-72a5d8413f96', selectors: [1, 2, 5] }],
  });
});

const inByteOrder = (_, a, b, c) => `{${[a, b, c].map((group) => group.match(/../g).reverse().join('')).join('-')}`;
const eachLine = (change) => (given) => given.split('\n').map(change).join('\n');
const quoted = eachLine((line) => `> > ${line}`);

test.for(
  Object.entries({
    'quoted in a reply': (given) => `On Monday, Ada wrote:\n${quoted(given)}\n\nIs wWidth right?\n-- \nBo`,
    'wrapped at 40 columns, then quoted': (given) => quoted(given.replace(/(.{1,40})(?: +|$)/gm, '$1\n')),
    'with Windows line ends': (given) => given.replaceAll('\n', '\r\n'),
    'in UTF-16': (given) => decodeText(Buffer.from(`\ufeff${given}`, 'utf16le')),
    'with no indentation': (given) => given.replace(/^ +/gm, '').replace(/ +/g, ' '),
    'as one line': (given) => given.replace(/\s+/g, ' '),
    'as HTML': (given) => given.replaceAll(' ', '&nbsp;').replaceAll('\n', '<br>\n'),
    'as quoted-printable': (given) => given.replace(/ $/gm, '=20').replace(/^(.{30})(?=.{5})/gm, '$1=\n'),
    'as a comment in a patch': eachLine((line) => `+ * ${line}`),
    'from a log': eachLine((line) => `Mar 03 10:11:12 host sh[412]: ${line}`),
    'from an old lsusb, with GUIDs in the order of their bytes': (given) =>
      given
        .replace(/\{(\w{8})-(\w{4})-(\w{4})/g, inByteOrder)
        .replaceAll('bNumControls', 'bNumControl')
        .replace(/(wTotalLength +)(0x\w+)/g, (_, name, value) => name + Number(value)),
  }),
)('the same text %s reads the same', ([, change]) => {
  expect(parse(change(text)).map(substance)).toEqual(parse(text).map(substance));
});

const unitText = (id, guid, bitmap) => `
      VideoControl Interface Descriptor:
        bLength                26
        bDescriptorType        36
        bDescriptorSubtype      6 (EXTENSION_UNIT)
        bUnitID                ${id}
        guidExtensionCode         {${guid}}
        bNumControl             2
        bNrPins                 1
        baSourceID( 0)          2
        bControlSize            1
        bmControls( 0)       ${bitmap}
        iExtension              0`;

test.for(['0f3f95dc-2632-4c4e-92c9-a04782f43bc8', 'dc953f0f-3226-4e4c-92c9-a04782f43bc8'])(
  'two pasted units that share the GUID %s are named, each with its selectors',
  (printed) => {
    const [camera] = parse(unitText(8, printed, '0x06') + unitText(14, printed, '0x26'));
    const shared = { guid: '0f3f95dc-2632-4c4e-92c9-a04782f43bc8', name: 'Microsoft camera unit' };
    expect(camera.extensionUnits).toMatchObject([
      { id: 8, selectors: [2, 3], ...shared },
      { id: 14, selectors: [2, 3, 6], ...shared },
    ]);
    expect(camera.problems).toEqual(['the text is only a part of what "lsusb -v" prints']);
  },
);

test('a stated speed is believed, and a USB 3 camera on a USB 2 link is told by its BOS', () => {
  expect(parse(thermal.replace('\n', '\nNegotiated speed: Full Speed (12Mbps)\n'))[0].speed).toBe(12);
  const bos = /Binary Object Store[^]*?Device Status/.exec(text)[0];
  const [description] = parse(`${lsusbTextOf('Test Webcam')}${bos}`);
  expect(usbFindings({ description })[0]).toMatchObject({ severity: 'warning', code: 'slow-link', cause: 'usb-link' });
});

test('text that is cut anywhere in its configuration says so, and never blames the camera', () => {
  const end = thermal.lastIndexOf('bInterval');
  for (let length = thermal.indexOf('bcdUVC') + 40; length < end; length += 59) {
    const [description] = parse(thermal.slice(0, length));
    const found = usbFindings({ description }).find(({ code }) => code === 'bad-descriptors');
    expect([length, found?.severity, found?.cause]).toEqual([length, 'warning', undefined]);
  }
});

test('whole text that contradicts itself blames the camera', () => {
  const [description] = parse(thermal.replace(/(bNumFormats +)5/, '$16'));
  expect(usbFindings({ description })[0]).toMatchObject({
    cause: 'camera',
    message: expect.stringContaining('declares 6 formats and has 5'),
  });
  expect(codesOf(parse(thermal)[0])).toEqual(['note hidden-format']);
});

test.for([
  ['', /is empty/],
  ['Dear all,', /is not the output/],
  ['Bus 001 Device 002: ID 1209:0001 Test Webcam', /without their descriptors/],
  [lsusbTextOf('1d6b:0002'), /1 USB device, and no video interface/],
])('text with no camera is refused: %#', ([given, words]) => {
  expect(() => parse(given)).toThrow(words);
});

function expectSound(description) {
  expect(usbCameraSchema.shape.description.safeParse(description).error).toBeUndefined();
  expect(JSON.stringify(usbFindings({ description }))).not.toMatch(/NaN|undefined|Infinity/);
}

/** Each gives a number below its limit. */
function randomFrom(seed) {
  const bytes = Buffer.from(noise(4096, 2 * seed));
  let at = 0;
  return (limit) => bytes.readUInt32LE(4 * at++) % limit;
}

test('damaged text gives a description or a clear error', () => {
  const originals = ['Thermal', 'Test Webcam', 'HDMI'].map((name) => lsusbTextOf(name).split('\n'));
  const numbers = ['0', '255', '65535', '4294967295', '0xffffffff', '1.5', '', '9999999999'];
  let described = 0;
  for (let seed = 1; seed <= 600; seed++) {
    const random = randomFrom(seed);
    const lines = [...originals[seed % 3]];
    for (let edits = 1 + random(40); edits > 0 && lines.length > 0; edits--) {
      const at = random(lines.length);
      const kind = random(8);
      if (kind === 0) lines.splice(at, random(30));
      else if (kind === 1) lines.splice(at, 0, lines[random(lines.length)]);
      else lines[at] = lines[at].replace(/(?<=\s{2})(0x\w+|[\d.]+)/, numbers[random(numbers.length)]);
    }
    try {
      parse(lines.join('\n')).forEach(expectSound);
      described++;
    } catch (error) {
      if (!(error instanceof Failure)) throw new Error(`seed ${seed}`, { cause: error });
    }
  }
  expect(described).toBeGreaterThan(500);
});

test('damaged descriptors give a description, and cut ones say so', { tags: ['slow'] }, () => {
  for (const [index, { bytes, bos }] of LSUSB_PROFILES.map(descriptorsOf).entries()) {
    expect(parseDescriptors(bytes, bos).problems).toEqual([]);
    for (let length = 0; length < bytes.length; length++) {
      const description = parseDescriptors(bytes.subarray(0, length), bos?.subarray(0, length % 23));
      expect(description.problems.length, `cut at ${length}`).toBeGreaterThan(0);
      expectSound(description);
    }
    for (let seed = 1; seed <= 500; seed++) {
      const random = randomFrom(1000 * index + seed);
      const damaged = Buffer.from(bytes);
      for (let edits = 1 + random(12); edits > 0; edits--)
        damaged[random(bytes.length)] = [0, 255, random(256)][random(3)];
      expectSound(withPresumedOffered(parseDescriptors(damaged, bos)));
    }
  }
});

test("today's lsusb, which also prints the control endpoint's own descriptor, is known to be cut at its last endpoint", () => {
  const own = 'VideoControl Endpoint Descriptor:\nbLength 5\nbDescriptorType 37\nbDescriptorSubtype 3\n';
  const today = lsusbTextOf('Test Webcam').replace(/Transfer Type +Interrupt[^]*?bInterval +\d+\n/, `$&${own}`);
  expect(today).toContain(own);
  expect(parse(today)[0]).toMatchObject({ isWhole: true, problems: [] });
  expect(parse(today.slice(0, today.lastIndexOf('Endpoint Descriptor')))[0].problems[0]).toMatch(/lacks 7 of/);
});
