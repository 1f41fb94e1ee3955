/** Tells saved `lsusb -v` text from pixels. */
import { Failure } from '../../model/failure';
import type { Peek } from '../containers';
import type { FileKind } from '../kind';
import { decodeText } from '../text';

/** A large machine's whole `lsusb -v` is a tenth of this, in UTF-16. */
export const LONGEST_TEXT = 2 ** 23;
const SAMPLE_BYTES = 512;
const SEARCHED_BYTES = 2 ** 20;
const FIELD = /bDescriptor(Type|Subtype)|guid(ExtensionCode|Format)|bInterfaceClass/;
// eslint-disable-next-line no-control-regex -- text has few of these
const CONTROLS = /[\x01-\x07\x0e-\x1a\x1c-\x1f]/;

export const mentionsDescriptors = (text: string): boolean => FIELD.test(text);

/** Thrown where frames were wanted. It keeps the text, since a pipe cannot be read twice. */
export class UsbTextFailure extends Failure {
  constructor(
    readonly source: string,
    readonly bytes: Uint8Array,
  ) {
    const cause = `${source} is the output of "lsusb -v", not frames from a camera`;
    super('unsupported', cause, 'read it with "planescope usb"');
  }
}

/** Never waits for more of a pipe than has come, unless that is such text. */
function isUsbText(peek: Peek): boolean {
  const sample = decodeText(peek(0, 1, SAMPLE_BYTES).subarray(0, SAMPLE_BYTES));
  if (CONTROLS.test(sample) || !/\s/.test(sample)) return false;
  return mentionsDescriptors(decodeText(peek(0, 1, SEARCHED_BYTES).subarray(0, SEARCHED_BYTES)));
}

export const LSUSB_TEXT: FileKind = {
  name: 'the output of "lsusb -v"',
  manual: 'It holds no frames. [`usb`](usb.md) and `info` describe its cameras.',
  matches: (_, peek) => isUsbText(peek),
  givesWayTo: 'size',
  refuse: (name, peek) => new UsbTextFailure(name, peek(0, LONGEST_TEXT)),
};
