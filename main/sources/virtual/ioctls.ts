import { SystemError, type DeviceNode } from '../../../native/ffi/kernel';
import { roundTrip, type CType } from '../../../native/ffi/struct';
import { IOCTLS, type Answer, type Argument, type IoctlName } from '../../../native/v4l2/videodev';

/** Each answers with the members that it fills in; undefined is EINVAL. */
export type Handlers = { [Name in IoctlName]?: (argument: Answer<Name>) => Argument<Name> | undefined };

const memory = new Uint8Array(2 ** 17);

/** An ioctl entry point that sees and gives whole structs, as the kernel does. */
export function ioctlsFrom(handlers: Handlers): DeviceNode['ioctl'] {
  return (name, argument) => {
    const whole = (value: unknown): never =>
      roundTrip(IOCTLS[name].type as CType<unknown>, value, memory, 0n, () => undefined) as never;
    const answer = handlers[name]?.(whole(argument));
    if (answer === undefined) throw new SystemError(handlers[name] ? 'EINVAL' : 'ENOTTY', `VIDIOC_${name}`);
    return whole(typeof answer === 'object' ? { ...(argument as object), ...answer } : answer);
  };
}
