import { Failure } from '../../core/model/failure';
import type { Kernel } from './kernel';

export const canCapture = process.platform === 'linux' && ['x64', 'arm64'].includes(process.arch);

/** Loaded on demand, so that files open on any system and start-up stays quick. */
export async function systemKernel(): Promise<Kernel> {
  if (canCapture) return (await import('./linux')).linux;
  throw new Failure(
    'unsupported',
    'Live capture needs Linux on x64 or arm64',
    'open a file or a recording, or the virtual camera',
  );
}
