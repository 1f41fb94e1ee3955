/** Descriptors that are faulty or incomplete. */
import { finding, type Finding } from '../../model/finding';
import type { UsbDescription, UsbSide } from '../../model/usb';
import type { Check } from '../check';
import type { UsbSubject } from './subject';

const canStream = ({ streams }: UsbDescription): boolean =>
  streams.some(
    ({ transfer, alternates, formats }) =>
      (transfer === 'bulk' || alternates.length > 0) && formats.some(({ sizes }) => sizes.length > 0),
  );

function descriptorFindings({ description, link }: UsbSide): Finding[] {
  if (description.problems.length === 0) return [];
  const problems = description.problems.join('; ');
  // Without a link they came from a file, which may be to blame.
  if (!link && !description.isWhole) {
    const remedies = [{ text: 'get the whole of them with "sudo lsusb -v"' }];
    return [
      finding(
        'warning',
        'bad-descriptors',
        `The descriptors are incomplete, so formats or units may be missing: ${problems}.`,
        { remedies },
      ),
    ];
  }
  const remedies = [{ text: 'plug it in again; if that changes nothing, ask its maker for newer firmware' }];
  const message = `The camera's descriptors are faulty: ${problems}.`;
  return [
    finding(canStream(description) ? 'note' : 'warning', 'bad-descriptors', message, { cause: 'camera', remedies }),
  ];
}

export const descriptorsCheck: Check<UsbSubject> = {
  codes: {
    'bad-descriptors': 'The descriptors contradict themselves, or the file that holds them is cut short.',
  },
  run: descriptorFindings,
};
