/** Several files that make one source. */
import type { ByteFile } from './byte-file';
import { openUnpacked, type Opening } from './open-unpacked';

/** Their sizes are certain. If one fails, none is left open. */
export async function openFileList(paths: readonly string[], opening: Opening): Promise<ByteFile[]> {
  const files: ByteFile[] = [];
  try {
    for (const path of paths) {
      const file = await openUnpacked(path, opening);
      files.push(file);
      await file.settle();
    }
    return files;
  } catch (error) {
    for (const file of files) file.close();
    throw error;
  }
}
