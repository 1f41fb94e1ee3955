import { basename } from 'node:path';
import { pictureNote } from '../../../core/diagnosis/reports/pictures';
import type { FileOptions } from '../../../core/files/identify';
import { albumIn } from '../../../core/files/still/read';
import { albumOf, amended, broken, type Still, type Unpackers } from '../../../core/files/still/still';
import { usingFile, type ByteFile } from '../../storage/byte-file';
import type { StoredSource } from '../source';
import { AlbumSource } from './album-source';
import { asHeaderless, kindIn } from './open';
import { unpackersFor } from './unpackers';

const FIRST_ONLY = pictureNote(
  'Only the first picture of each file is in the sequence. Open a file by itself for all.',
);

function firstPicture(file: ByteFile, options: FileOptions, unpackers: Unpackers): Still {
  const album = albumIn(kindIn(file, options), file, unpackers, options.changes);
  const still = album.read(0);
  if (!still) throw broken(file, 'it holds a preview, but no picture');
  return album.count(false).frames > 1 ? amended(still, {}, [FIRST_ONLY]) : still;
}

/** One picture from each file. Flat NumPy arrays go to `openBare`. */
export async function openStillSequence(
  paths: readonly string[],
  options: FileOptions,
  openBare: (options: FileOptions) => StoredSource,
): Promise<StoredSource> {
  const headerless = usingFile(paths[0], (file) => asHeaderless(file, options));
  if (headerless) return openBare(headerless);
  const unpackers = await unpackersFor(usingFile(paths[0], (file) => kindIn(file, options)));
  const album = albumOf(paths.length, (index) =>
    usingFile(paths[index], (file) => firstPicture(file, options, unpackers)),
  );
  const name = `${basename(paths[0])} and ${paths.length - 1} more`;
  return new AlbumSource(album, { name, changes: options.changes, fps: options.like?.fps });
}
