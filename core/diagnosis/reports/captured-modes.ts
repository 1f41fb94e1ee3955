/** What is said where a bus capture does not settle its own mode. */
import type { Commit } from '../../files/usbmon/commit';
import { typedName } from '../../formats/names';
import { finding, type Finding } from '../../model/finding';
import type { UsbFormat } from '../../model/usb';

export function undescribedModeFinding(commit: Commit): Finding {
  const message = `The host chose size ${commit.frame} of format ${commit.format}, which the camera's descriptors do not describe.`;
  return finding('warning', 'descriptors-damaged', message);
}

export function standInFinding(format: UsbFormat, id: string): Finding {
  const message = `The camera's format, ${format.guid}, is not one that Planescope knows. It has ${format.bitsPerPixel} bits a pixel and is shown as ${typedName(id)}; --format reads it as another.`;
  return finding('warning', 'assumed', message);
}

export function onlyFittingModeFinding(): Finding {
  const message =
    "The capture lacks the host's choice of mode, so it is taken to be the camera's only one with frames of this size.";
  return finding('note', 'assumed', message);
}
