/** Tells saved `lsusb -v` text from pixels. */
import type { FileKind } from '../kind';
import { isTextThat, SavedTextFailure, savedTextIn } from '../saved-text';

const FIELD = /bDescriptor(Type|Subtype)|guid(ExtensionCode|Format)|bInterfaceClass/;

export const mentionsDescriptors = (text: string): boolean => FIELD.test(text);

export class UsbTextFailure extends SavedTextFailure {
  constructor(source: string, bytes: Uint8Array) {
    super(source, bytes, 'lsusb -v', 'usb');
  }
}

export const LSUSB_TEXT: FileKind = {
  name: 'the output of "lsusb -v"',
  manual: 'It holds no frames. [`usb`](webcams.md#usb) and `info` describe its cameras.',
  matches: (_, peek) => isTextThat(peek, mentionsDescriptors),
  givesWayTo: 'size',
  refuse: (name, peek) => new UsbTextFailure(name, savedTextIn(peek, name)),
};
