import { Failure } from '../../core/model/failure';
import type { Kernel } from './kernel';

export const canCapture = process.platform === 'linux' && ['x64', 'arm64'].includes(process.arch);

function cannotLoad(error: unknown): never {
  const [reason] = (error instanceof Error ? error.message : String(error)).split('\n');
  throw new Failure(
    'unsupported',
    `Live capture needs koffi's addon and glibc, which could not be loaded (${reason})`,
    "install Planescope again on this machine, with npm's optional packages",
  );
}

/** Loaded on demand, so that files open on any system and start-up stays quick. */
export async function systemKernel(): Promise<Kernel> {
  if (canCapture) return (await import('./linux').catch(cannotLoad)).linux;
  throw new Failure(
    'unsupported',
    'Live capture needs Linux on x64 or arm64',
    'open a file or a recording, or the virtual camera',
  );
}
