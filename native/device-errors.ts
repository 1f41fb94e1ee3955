/** What a failed system call means to someone with a camera, and what to do about it. */
import { Failure } from '../core/failure';
import { SystemError, type Kernel } from './kernel';

export interface Circumstances {
  readonly path: string;
  readonly kernel: Kernel;
  /** The node's format, and modes that need less of the bus. */
  readonly format?: () => string;
  readonly lighterModes?: () => string[];
  readonly usesMediaController?: boolean;
}

export function explain(
  error: unknown,
  { path, kernel, format, lighterModes, usesMediaController }: Circumstances,
): unknown {
  if (!(error instanceof SystemError)) return error;
  const { errno, call } = error;
  const detail = `${call}: ${errno}`;
  if (errno === 'ENOENT' && call === 'open') {
    return new Failure(
      'not-found',
      `There is no device ${path}`,
      'plug the camera in, or run "planescope devices" for the list',
    );
  }
  if (errno === 'EACCES' || errno === 'EPERM') {
    return new Failure(
      'forbidden',
      `You do not have permission to use ${path}`,
      'join the video group with "sudo usermod -aG video $USER", then log in again',
    );
  }
  if (errno === 'ENODEV' || errno === 'ENXIO')
    return new Failure('unplugged', `${path} was unplugged or disconnected`, 'plug the camera in again');
  if (errno === 'EBUSY') {
    const holders = kernel.holders(path).join(', ') || 'another program';
    return new Failure(
      'busy',
      `${path} is busy: it is in use by ${holders} (${detail})`,
      'close that program and try again',
    );
  }
  if (call === 'VIDIOC_QUERYCAP' || errno === 'EISDIR') {
    return new Failure('not-a-camera', `${path} is not a V4L2 camera`, 'run "planescope devices" for the list');
  }
  if (errno === 'ENOSPC') {
    const modes = lighterModes?.() ?? [];
    const remedy = `try a smaller size, a lower rate, MJPEG or another USB controller${modes.length ? ` (these need less: ${modes.join(', ')})` : ''}`;
    return new Failure(
      'device-error',
      `There is probably not enough USB bandwidth for ${format?.() ?? 'this mode'} on ${path} (${detail})`,
      remedy,
    );
  }
  if (
    call === 'VIDIOC_STREAMON' &&
    (errno === 'EPIPE' || (usesMediaController && ['EINVAL', 'ENOLINK'].includes(errno)))
  ) {
    const cause = `The media pipeline's links or pad formats probably disagree with ${path}, which is set to ${format?.()} (${detail})`;
    return new Failure('device-error', cause, 'compare them with "media-ctl -p", or try another format');
  }
  if (['ENOLINK', 'ENOLCK', 'ERANGE'].includes(errno) && call.includes('TIMINGS')) {
    return new Failure('no-frames', `${path} has no usable signal (${detail})`, 'check the cable and the source');
  }
  if (errno === 'ENOMEM')
    return new Failure(
      'device-error',
      `There is not enough memory for ${path}'s buffers (${detail})`,
      'try a smaller size or fewer buffers',
    );
  if (errno === 'EIO' || errno === 'EPROTO') {
    return new Failure(
      'device-error',
      `${path} reported an input/output error (${detail})`,
      'start again; if it recurs, check the cable and power, and read "dmesg"',
    );
  }
  return new Failure(
    'device-error',
    `The driver of ${path} refused a request (${detail})`,
    'try again or choose another mode; "dmesg" may say why',
  );
}
