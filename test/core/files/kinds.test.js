/** The signatures are from each format's own specification. */
import { expect, test } from 'vitest';
import { peekInto } from '../../../core/files/containers';
import { kindOf } from '../../../core/files/kinds';

const nameOf = (text, claim) => kindOf(peekInto(Buffer.from(text.padEnd(64, '\x01'), 'latin1')), claim)?.name;

const PCAP = '\xd4\xc3\xb2\xa1\x02\0\x04\0';
const PNG = '\x89PNG\r\n\x1a\n';
const Y4M = 'YUV4MPEG2 W2 H2';

test.for([
  ['a recording', '\x89MCAP0\r\n'],
  ['a bus capture', PCAP],
  ['a Y4M video', Y4M],
  ['an IVF video', 'DKIF\0\0'],
  ['a PNG picture', PNG],
  ['an MP4 or QuickTime file', '\0\0\0\x18ftypisom'],
  ['an FLV file', 'FLV\x01\x05\0\0\0\x09'],
  ['a WMV or ASF file', '0&\xb2u\x8ef\xcf\x11'],
  ['an MXF file', '\x06\x0e+4\x02\x05\x01\x01'],
  ['a ROS 1 bag', '#ROSBAG V2.0\n'],
  ['a gzip, xz or zstd file', '\xfd7zXZ\0'],
  ['compressed frames', '\xff\xd8\xff\xe0'],
  [undefined, '\x10\x80\x10\x80'],
])('%s is known by its first bytes', ([name, start]) => {
  expect(nameOf(start)).toBe(name);
});

test('a signature gives way to the user as far as pixels could have spelt it', () => {
  expect([PNG, PCAP, Y4M].map((start) => nameOf(start, 'size'))).toEqual([undefined, 'a bus capture', 'a Y4M video']);
  expect([PNG, PCAP, Y4M].map((start) => nameOf(start, 'skip'))).toEqual([undefined, undefined, 'a Y4M video']);
});
