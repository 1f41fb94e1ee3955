/** Opens the frames of a large archive from its start alone, where that gives what all of it would. */
import type { FileOptions } from '../../core/files/identify';
import { hintsIn } from '../../core/files/name-hints';
import { Failure } from '../../core/model/failure';
import type { ByteFile } from '../storage/byte-file';
import { FrameFile } from './frame-file';

function mayRestOnLength(error: unknown, name: string, { changes }: FileOptions): boolean {
  if (!(error instanceof Failure) || error.problem.code === 'too-large') return false;
  if (error.problem.code !== 'needs-reading') return true;
  // A length chooses between picture sizes, but suggests none.
  return changes.width !== undefined || hintsIn(name).sizes.length > 0;
}

/** Undefined where an archive must first be unpacked to its end, to learn its size. */
export function framesBeforeSettling(file: ByteFile, options: FileOptions): FrameFile | undefined {
  const { size, certainty } = file;
  const wasCertain = certainty === 'certain';
  try {
    const frames = new FrameFile(file, options);
    const wasMisled = file.certainty === 'certain' && file.size !== size;
    return frames.isInDoubt || wasMisled ? undefined : frames;
  } catch (error) {
    if (!wasCertain && mayRestOnLength(error, file.name, options)) return undefined;
    throw error;
  }
}
