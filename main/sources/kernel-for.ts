/** From a node's address to the kernel that has it. */
import { Failure } from '../../core/model/failure';
import { isVirtual } from '../../core/patterns/virtual-faults';
import type { Kernel } from '../../native/ffi/kernel';
import { isRemote, parseBoardAddress } from '../../core/model/board-address';

export { isRemote };

/** `path` is the node's path on that machine, and empty for a bare `ssh://HOST`. */
export async function kernelFor(address: string, stop?: AbortSignal): Promise<{ kernel: Kernel; path: string }> {
  if (isRemote(address)) {
    const { boardKernelFor } = await import('../remote/kernel');
    return boardKernelFor(address, stop);
  }
  if (isVirtual(address)) {
    const { virtualKernel } = await import('./virtual/virtual-camera');
    return { kernel: virtualKernel, path: address };
  }
  const { systemKernel } = await import('../../native/ffi/system');
  return { kernel: await systemKernel(), path: address };
}

/** For an address that must name a node, and not just a board. */
export async function nodeFor(address: string, stop?: AbortSignal): Promise<{ kernel: Kernel; path: string }> {
  const { board, path } = isRemote(address) ? parseBoardAddress(address) : { board: undefined, path: address };
  if (path || !board) return kernelFor(address, stop);
  const remedy = `add one, like ${board}/dev/video0; "planescope devices ${board}" lists them`;
  throw new Failure('usage', `${board} names a board, and none of its nodes`, remedy);
}
