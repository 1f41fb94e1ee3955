/** What a failed system call means on any driver, and what to do about it. */
import { Failure, failureFrom, type FailureCode } from '../../core/model/failure';
import { finding, type Cause } from '../../core/model/finding';
import type { DeviceIdentity } from '../../core/model/source';
import { addressOf, SystemError, type Kernel } from '../ffi/kernel';

export interface Circumstances {
  readonly path: string;
  readonly kernel: Kernel;
  /** These are known once the node is open. */
  readonly identity?: DeviceIdentity;
  readonly format?: string;
  readonly usesMediaController?: boolean;
}

/** A group's name goes into a command. */
const PLAIN_NAME = /^[\w-]+$/;

function caused(cause: Cause, code: FailureCode, what: string, remedy: string): Failure {
  return failureFrom(code, finding('error', code, `${what}.`, { cause, remedies: [{ text: remedy }] }));
}

const listAdvice = ({ remote }: Kernel): string =>
  `run "planescope devices${remote ? ` ${remote.address}` : ''}" for the list`;

function forbidden({ path, kernel }: Circumstances): Failure {
  const owner = kernel.groupOf?.(path) ?? 'video';
  const group = PLAIN_NAME.test(owner) ? owner : 'video';
  const what = `You do not have permission to use ${addressOf(kernel, path)}`;
  const where = kernel.remote ? 'on the board, ' : '';
  if (group === 'root')
    return caused(
      'host',
      'forbidden',
      `${what}, which is root's`,
      `${where}give it to the video group with "sudo chgrp video ${path} && sudo chmod g+rw ${path}", and join that group`,
    );
  const join = `${where}join the ${group} group with "sudo usermod -aG ${group} $USER", then log in again`;
  return caused('host', 'forbidden', what, `${join} (in a container, pass --group-add with the group's number)`);
}

function busy({ path, kernel }: Circumstances, detail: string): Failure {
  const holders = kernel.holders(path);
  const what = `${addressOf(kernel, path)} is busy: it is in use by ${holders.join(', ') || 'another program'} (${detail})`;
  const find = holders.length > 0 ? '' : ` ("sudo fuser -v ${path}" shows other users' programs too)`;
  return caused('host', 'busy', what, `close that program and try again${find}`);
}

function explainOpening(errno: string, circumstances: Circumstances): Failure | undefined {
  const { path, kernel } = circumstances;
  if (errno === 'ENOENT' || errno === 'ENXIO')
    return new Failure(
      'not-found',
      `There is no device ${addressOf(kernel, path)}`,
      `plug the camera in, or ${listAdvice(kernel)}`,
    );
  return errno === 'EACCES' || errno === 'EPERM' ? forbidden(circumstances) : undefined;
}

/** Some drivers of pipelines do not set the capability that says so, but no USB driver means a pipeline by EPIPE. */
function isPipelineFault({ call, errno }: SystemError, { identity, usesMediaController }: Circumstances): boolean {
  if (call !== 'VIDIOC_STREAMON') return false;
  if (usesMediaController) return ['EPIPE', 'EINVAL', 'ENOLINK'].includes(errno);
  return errno === 'EPIPE' && !identity?.bus.startsWith('usb');
}

/** v4l2loopback 0.12 has no format until then; 0.15 has one, but will not start. */
function isUnfedLoopback({ call, errno }: SystemError, { identity }: Circumstances): boolean {
  if (identity?.driver !== 'v4l2 loopback') return false;
  return errno === 'EINVAL' || (errno === 'EIO' && call === 'VIDIOC_STREAMON');
}

export function explain(error: unknown, circumstances: Circumstances): unknown {
  if (!(error instanceof SystemError)) return error;
  const { kernel, format, identity } = circumstances;
  const path = addressOf(kernel, circumstances.path);
  const { errno, call } = error;
  const detail = `${call}: ${errno}`;
  const opening = call === 'open' && explainOpening(errno, circumstances);
  if (opening) return opening;
  if (errno === 'ENODEV')
    return new Failure('unplugged', `${path} was unplugged or disconnected`, 'plug the camera in again');
  if (errno === 'EBUSY') return busy(circumstances, detail);
  if (call === 'VIDIOC_QUERYCAP' || errno === 'EISDIR')
    return new Failure('not-a-camera', `${path} is not a V4L2 camera`, listAdvice(kernel));
  // These are how I2C says that nobody answered at an address.
  if (errno === 'ENXIO' || errno === 'EREMOTEIO') {
    const what = `The sensor or bridge behind ${path} does not answer on its control bus (${detail})`;
    return caused(
      'camera',
      'device-error',
      what,
      'check its ribbon cable, power and clock, and read "dmesg" for its I2C address',
    );
  }
  if (isUnfedLoopback(error, circumstances)) {
    const what = `Nothing writes to the loopback device ${path} yet (${detail})`;
    return new Failure('no-frames', what, 'start the program that feeds it first');
  }
  if (isPipelineFault(error, circumstances)) {
    const what = `The media pipeline's links or pad formats probably disagree with ${path}, which is set to ${format} (${detail})`;
    return caused('pipeline', 'device-error', what, 'compare them with "media-ctl -p", or try another format');
  }
  if (errno === 'EPIPE' && identity?.bus.startsWith('usb'))
    return caused(
      'camera',
      'device-error',
      `The camera at ${path} refused a request with a USB stall (${detail})`,
      'replug it, or try another mode',
    );
  if (['ENOLINK', 'ENOLCK', 'ERANGE'].includes(errno) && call.includes('TIMINGS'))
    return new Failure('no-frames', `${path} has no usable signal (${detail})`, 'check the cable and the source');
  if (errno === 'ENOMEM')
    return caused(
      'host',
      'device-error',
      `There is not enough memory for ${path}'s buffers (${detail})`,
      'try a smaller size or fewer buffers',
    );
  if (errno === 'EIO' || errno === 'EPROTO')
    return new Failure(
      'device-error',
      `${path} reported an input/output error (${detail})`,
      'start again; if it recurs, check the cable and power, and read "dmesg"',
    );
  return new Failure(
    'device-error',
    `The driver of ${path} refused a request (${detail})`,
    'try again or choose another mode; "dmesg" may say why',
  );
}
