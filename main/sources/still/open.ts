import { rawClaimOf, type FileOptions } from '../../../core/files/identify';
import type { FileKind } from '../../../core/files/kind';
import { kindOf } from '../../../core/files/kinds';
import { NPY } from '../../../core/files/still/kinds';
import { flatArrayStart } from '../../../core/files/still/numpy/npy';
import { albumIn } from '../../../core/files/still/read';
import type { StillFile } from '../../../core/files/still/still';
import type { ByteFile } from '../../storage/byte-file';
import { FrameFile } from '../frame-file';
import type { StoredSource } from '../source';
import { AlbumSource } from './album-source';
import { unpackersFor } from './unpackers';

const kindIn = (file: StillFile, { changes }: FileOptions): FileKind | undefined =>
  kindOf(file.peek, rawClaimOf(changes, file.size));

/** For a flat NumPy array: the options that read it as a file with no header. */
export function asHeaderless(file: StillFile, options: FileOptions): FileOptions | undefined {
  const skip = kindIn(file, options) === NPY ? flatArrayStart(file) : undefined;
  return skip === undefined ? undefined : { ...options, changes: { ...options.changes, skip } };
}

/** Takes over the file. */
export async function openStill(file: ByteFile, options: FileOptions): Promise<StoredSource> {
  const headerless = asHeaderless(file, options);
  if (headerless) return new FrameFile(file, headerless);
  const { name, findings } = file;
  const { changes, like } = options;
  const kind = kindIn(file, options);
  const album = albumIn(kind, file, await unpackersFor(kind), changes);
  return new AlbumSource(album, { name, changes, findings, fps: like?.fps, close: () => file.close() });
}
