/** From a node's address to the kernel that has it. */
import { isVirtual } from '../../core/patterns/virtual-faults';
import type { Kernel } from '../../native/ffi/kernel';
import { isRemote } from '../../core/model/board-address';
import { Failure } from '../../core/model/failure';

export { isRemote };

/** `path` is the node's path on that machine, and empty for a bare `ssh://HOST`. */
export async function kernelFor(address: string): Promise<{ kernel: Kernel; path: string }> {
  if (isRemote(address)) throw new Failure('unsupported', `${address} is on another machine`, 'run Planescope there');
  if (isVirtual(address)) {
    const { virtualKernel } = await import('./virtual/virtual-camera');
    return { kernel: virtualKernel, path: address };
  }
  const { systemKernel } = await import('../../native/ffi/system');
  return { kernel: await systemKernel(), path: address };
}
