/** Formats that the camera has and V4L2 does not list. */
import { finding, type Finding } from '../../model/finding';
import type { UsbFormat, UsbSide } from '../../model/usb';
import { isNewerFormat } from '../../usb/guids';
import { formatName, sizesText } from '../../usb/names';
import { driverKnows, hiddenFormats } from '../../usb/offered';
import type { Check } from '../check';
import type { UsbSubject } from './subject';

function hiddenFinding(format: UsbFormat): Finding {
  const hasPlainGuid = format.guid !== null && format.kind !== 'stream-based';
  const reason = hasPlainGuid
    ? `it does not know the GUID ${format.guid}`
    : `it does not read that kind of format descriptor`;
  const why = driverKnows(format) ? '' : `: ${reason}`;
  const message = `The camera has ${formatName(format)} (${sizesText(format)}), which the driver hides${why}.`;
  const remedy = isNewerFormat(format.guid)
    ? 'use a newer kernel: Linux 7.2 knows it, and 6.12 does not'
    : 'use a newer or patched kernel, or read the camera with libuvc';
  const remedies = [{ text: remedy }];
  return finding('note', 'hidden-format', message, { cause: 'driver', remedies });
}

/** Where the driver made no node, it hides every format, and that is a finding of its own. */
function hiddenFindings({ description, nodes }: UsbSide): Finding[] {
  const hidden = hiddenFormats(description);
  return (nodes?.length === 0 ? hidden.filter((format) => !driverKnows(format)) : hidden).map(hiddenFinding);
}

export const hiddenFormatsCheck: Check<UsbSubject> = {
  codes: {
    'hidden-format':
      'The descriptors have a format that V4L2 does not list, usually because the driver does not know its GUID.',
  },
  run: hiddenFindings,
};
