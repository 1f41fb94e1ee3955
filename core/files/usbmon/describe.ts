import { Failure } from '../../model/failure';
import type { UsbDescription } from '../../model/usb';
import { FileWindow, type CaptureFile } from './file-window';
import { Survey } from './survey';

export interface CapturedCamera {
  readonly bus: number;
  readonly address: number;
  readonly description: UsbDescription;
}

/** Each camera whose descriptors are in a capture. One that was plugged in twice is there twice. */
export function describeCapture(file: CaptureFile, name: string): CapturedCamera[] {
  const { devices, flaw } = new Survey(new FileWindow(file), name);
  const cameras = devices.flatMap(({ bus, address, description }) =>
    description ? { bus, address, description } : [],
  );
  if (cameras.length > 0) return cameras;
  const cause = `${name} holds no camera's descriptors`;
  if (flaw) throw new Failure('file-damaged', `${cause}, and ${flaw.text}`, 'check that it was copied whole');
  throw new Failure('not-a-camera', cause, 'start the capture first, and then plug the camera in');
}
