/** What the error of a control's ioctl says about the control. */
import { Device, type Handle } from '../device';
import { errnoOf } from '../../ffi/kernel';

export const TIMED_OUT = 'ETIMEDOUT';

/** uvcvideo turns the reason that a camera gives for a refusal into an errno, with meanings of its own. */
const FROM_A_WEBCAM: Partial<Record<string, string>> = {
  EPIPE: 'the camera refuses it and gives no reason',
  EBUSY: 'the camera answers that it is not ready',
  EACCES: 'the camera answers that it is in the wrong state',
  EILSEQ: 'the camera answers that it is in the wrong state',
  EREMOTE: 'the camera answers that it has too little power',
  ERANGE: 'the camera answers that a value is out of range',
  EINVAL: 'the camera answers that a value is invalid',
  EIO: 'the camera declares it but does not implement it',
  EPROTO: 'the request was garbled on the USB link',
  [TIMED_OUT]: 'the camera does not answer',
};

const FROM_ANY_DRIVER: Partial<Record<string, string>> = {
  ENXIO: 'the sensor does not answer',
  EREMOTEIO: 'the sensor does not answer',
  [TIMED_OUT]: 'the device does not answer',
};

export const isWebcam = (handle: Handle): boolean => handle instanceof Device && handle.identity.driver === 'uvcvideo';

/** Like "the camera does not answer (ETIMEDOUT)". */
export function troubleText(handle: Handle, errno: string): string {
  const meanings = isWebcam(handle) ? FROM_A_WEBCAM : FROM_ANY_DRIVER;
  return `${meanings[errno] ?? 'the driver refuses it'} (${errno})`;
}

/** The errno of a failure that concerns only one control. Any other is thrown on. */
export function controlErrno(error: unknown): string {
  const errno = errnoOf(error);
  if (errno === undefined || errno === 'ENODEV') throw error;
  return errno;
}
