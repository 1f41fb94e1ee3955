/** From the words of `strerror`, in glibc and in musl, back to the errors that they stand for. */
import { constants } from 'node:os';
import { SystemError } from '../../native/ffi/kernel';

const WORDS: Readonly<Record<string, RegExp>> = {
  EPERM: /^Operation not permitted/,
  ENOENT: /^No such file/,
  EINTR: /^Interrupted system call/,
  EIO: /^(Input\/output|I\/O) error/,
  ENXIO: /^No such device or address/,
  ENODEV: /^No such device/,
  EAGAIN: /^Resource temporarily/,
  ENOMEM: /^(Cannot allocate|Out of) memory/,
  EACCES: /^Permission denied/,
  EFAULT: /^Bad address/,
  EBUSY: /esource busy/,
  EISDIR: /^Is a directory/,
  EINVAL: /^Invalid argument/,
  ENOTTY: /^(Inappropriate ioctl|Not a tty)/,
  ENOSPC: /^No space left/,
  EMLINK: /^Too many links/,
  EPIPE: /^Broken pipe/,
  ERANGE: /^(Numerical result out|Result not representable)/,
  ENOLCK: /^No locks/,
  ENOSYS: /^Function not implemented/,
  ENODATA: /^No data available/,
  EREMOTE: /^Object is remote/,
  ENOLINK: /^Link has been severed/,
  EPROTO: /^Protocol error/,
  EILSEQ: /^(Invalid or incomplete multibyte|Illegal byte)/,
  EOPNOTSUPP: /^(Operation not|Not) supported/,
  ETIMEDOUT: /^(Connection|Operation) timed out/,
  EALREADY: /^Operation already/,
  EREMOTEIO: /^Remote I\/O/,
};

/** Linux's numbers that Node has no name for. */
const MORE_NUMBERS = { ENODATA: 61, EREMOTE: 66, EREMOTEIO: 121 };

export const errnoIn = (words: string): string =>
  Object.entries(WORDS).find(([, pattern]) => pattern.test(words))?.[0] ?? words.slice(0, 60);

export const errnoNumbered = (number: number): string =>
  Object.entries({ ...constants.errno, ...MORE_NUMBERS }).find(([, known]) => known === number)?.[0] ??
  `errno ${number}`;

/** `v4l2-ctl` has two ways to tell of a failed ioctl. `calls` is a pattern, like `S_FMT|S_PARM`. */
export function refusalIn(text: string, calls: string): SystemError | undefined {
  const match = new RegExp(`(VIDIOC_(?:${calls}))(?:: failed: | returned -1 \\()([^\\n)]*)`).exec(text);
  return match ? new SystemError(errnoIn(match[2]), match[1]) : undefined;
}

/** Why `v4l2-ctl` never got as far as its options, if so. */
export function openingErrorIn(text: string): SystemError | undefined {
  if (/^Cannot open device /m.test(text)) return new SystemError('ENOENT', 'open');
  if (/^Unable to detect what device |: not a v4l2 node$/m.test(text))
    return refusalIn(text, 'QUERYCAP') ?? new SystemError('ENOTTY', 'VIDIOC_QUERYCAP');
  const words = /^Failed to open .*: (.*)$/m.exec(text)?.[1];
  return words === undefined ? undefined : new SystemError(errnoIn(words), 'open');
}
