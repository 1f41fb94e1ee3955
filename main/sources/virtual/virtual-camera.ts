/** A camera driver in software. It stands behind the same system calls as a real one, so the rest cannot tell. */
import { Failure } from '../../../core/model/failure';
import {
  isVirtual,
  VIRTUAL,
  VIRTUAL_FAULTS,
  virtualPath,
  type VirtualFault,
} from '../../../core/patterns/virtual-faults';
import type { Kernel } from '../../../native/ffi/kernel';
import { openVirtual } from './node';

export { ioctlsFrom } from './ioctls';
export { isVirtual, VIRTUAL };

function faultNamedBy(path: string): VirtualFault | undefined {
  const fault = VIRTUAL_FAULTS.find(({ name }) => virtualPath(name) === path);
  if (fault || path === VIRTUAL) return fault?.name;
  throw new Failure(
    'not-found',
    `The virtual camera has no fault "${path.slice(VIRTUAL.length + 1)}"`,
    `choose from ${VIRTUAL_FAULTS.map(({ name }) => virtualPath(name)).join(', ')}`,
  );
}

export const virtualKernel: Kernel = {
  nodes: () => [{ path: VIRTUAL }],
  open: (path) => openVirtual(faultNamedBy(path)),
  holders: () => [],
};
