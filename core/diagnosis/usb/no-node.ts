/** A camera for which the driver made no node. */
import { finding, type Finding } from '../../model/finding';
import type { UsbSide } from '../../model/usb';
import { driverKnows, formatsIn } from '../../usb/offered';
import type { Check } from '../check';
import type { UsbSubject } from './subject';

function refusalFindings({ description, nodes }: UsbSide): Finding[] {
  if (!nodes || nodes.length > 0) return [];
  const formats = formatsIn(description);
  if (formats.length > 0 && !formats.some(driverKnows)) {
    const message = 'The camera has no video node, since the driver knows none of its formats.';
    const remedies = [{ text: 'use a newer kernel, or open a usbmon capture of a program that can read it' }];
    return [finding('warning', 'no-video-node', message, { cause: 'driver', remedies })];
  }
  const message =
    'The camera is plugged in but has no video node: uvcvideo refused it, is not loaded, or gave way to another program.';
  const remedies = [
    { text: "read the driver's reason", command: 'sudo dmesg | grep -i uvc' },
    { text: 'load the driver and plug the camera in again', command: 'sudo modprobe uvcvideo' },
  ];
  return [finding('warning', 'no-video-node', message, { suspects: ['camera', 'driver'], remedies })];
}

export const noNodeCheck: Check<UsbSubject> = {
  codes: {
    'no-video-node': 'The camera is plugged in, but has no `/dev/video` node: uvcvideo refused it, or is not loaded.',
  },
  run: refusalFindings,
};
