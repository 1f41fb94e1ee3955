/** Several files that make one source. Any that is packed is unpacked, and stays open until the list is closed. */
import { basename } from 'node:path';
import { packingOf } from '../../core/files/archives';
import type { Finding } from '../../core/model/finding';
import { usingFile, type ByteFile } from './byte-file';
import { openUnpacked, type Opening } from './open-unpacked';

export interface FileList {
  readonly paths: readonly string[];
  readonly names: readonly string[];
  /** What was wrong with the archives. */
  readonly findings: readonly Finding[];
  close(): void;
}

/** The limit on unpacking holds for them all together. */
export async function openFileList(paths: readonly string[], opening: Opening): Promise<FileList> {
  const isPacked = usingFile(paths[0], (file) => packingOf(file.peek(0, 8)) !== undefined);
  if (!isPacked) return { paths, names: paths.map((path) => basename(path)), findings: [], close: () => undefined };
  const files: ByteFile[] = [];
  const close = (): void => files.forEach((file) => file.close());
  let spent = 0;
  try {
    for (const path of paths) {
      const file = await openUnpacked(path, { ...opening, spent });
      files.push(file);
      spent += file.size;
    }
  } catch (error) {
    close();
    throw error;
  }
  const findings = files.flatMap((file) => file.findings);
  return { paths: files.map(({ path }) => path), names: files.map(({ name }) => name), findings, close };
}
