import { packingOf } from '../../core/files/archives';
import { Failure } from '../../core/model/failure';
import type { Unpacking } from './archives/unpacked';
import { ByteFile } from './byte-file';

/** A browser sometimes packs a download that was packed already. */
const MOST_LAYERS = 2;

export interface Opening extends Unpacking {
  /** The user says that it is raw frames, so a signature with nothing behind it may be pixels. */
  readonly mayBeRaw?: (size: number) => boolean;
}

/** Opens a file or, if it is packed with gzip, xz or zstd, what it holds. Its size is in doubt until it is settled. */
export async function openUnpacked(path: string, opening: Opening = {}): Promise<ByteFile> {
  let file = new ByteFile(path);
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const packed = file;
    const packing = packingOf(packed.peek(0, 8));
    if (!packing) break;
    try {
      await packed.settle();
      const { unpacked } = await import('./archives/unpacked');
      file = await unpacked(packed, packing, opening);
    } catch (error) {
      const heldNothing = error instanceof Failure && error.problem.code === 'file-damaged';
      if (heldNothing && opening.mayBeRaw?.(packed.size)) return packed;
      packed.close();
      throw error;
    }
  }
  return file;
}
