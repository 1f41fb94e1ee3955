/** Files of other programs, which would pass for raw frames and show as noise. */
import { Failure } from '../model/failure';
import { textOf, type Peek } from './containers';
import { isUsbText, LONGEST_TEXT, UsbTextFailure } from './lsusb/recognize';

const UNPACK = 'unpack it first';
const UNWRAP = 'take out its stream with "ffmpeg -i FILE -an -c:v copy -f rawvideo OUT"';
const TRANSCODE = 'convert it with "ffmpeg -i FILE OUT.y4m"';
const CONVERT = 'open a raw dump, a recording, Y4M or JPEG';

/* eslint-disable no-control-regex -- signatures are bytes */
const KINDS: readonly (readonly [signature: RegExp, kind: string, remedy: string])[] = [
  [/^\x89PNG\r\n/, 'a PNG picture', CONVERT],
  [/^(II\*\0|MM\0\*)/, 'a TIFF or DNG picture', CONVERT],
  [/^P[56]\n[#\d]/, 'a PGM or PPM picture', 'give its --format and --size, and --skip its header'],
  [/^\x1f\x8b\x08[\0\x08]/, 'a gzip file', UNPACK],
  [/^\xfd7zXZ\0/, 'an xz file', UNPACK],
  [/^\x28\xb5\x2f\xfd/, 'a zstd file', UNPACK],
  [/^BZh\d1AY/, 'a bzip2 file', UNPACK],
  [/^PK\x03\x04/, 'a zip archive', UNPACK],
  [/^.{4}ftyp/s, 'an MP4 or QuickTime file', TRANSCODE],
  [/^\x1a\x45\xdf\xa3/, 'a Matroska or WebM file', TRANSCODE],
  [/^RIFF.{4}AV/s, 'an AVI file', UNWRAP],
];

const kindOf = (head: Uint8Array): (typeof KINDS)[number] | undefined =>
  KINDS.find(([signature]) => signature.test(textOf(head.subarray(0, 10))));

export function refuseArchive(head: Uint8Array, name: string): void {
  const [, kind, remedy] = kindOf(head) ?? [];
  if (remedy === UNPACK) throw new Failure('unsupported', `${name} is ${kind}`, remedy);
}

export function refuseForeign(peek: Peek, name: string, wayOut = ''): void {
  const [, kind, remedy] = kindOf(peek(0, 10)) ?? [];
  if (kind) throw new Failure('unsupported', `${name} is ${kind}, not frames from a camera`, remedy + wayOut);
  if (isUsbText(peek)) throw new UsbTextFailure(name, peek(0, LONGEST_TEXT));
}
