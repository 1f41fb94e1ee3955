/** The reader of each kind of picture file. */
import type { ReadingChanges } from '../../model/reading';
import type { FileKind } from '../kind';
import { readBmp } from './bmp';
import { BMP, NETPBM, NPY, NPZ, PNG, TIFF } from './kinds';
import { readNetpbm } from './netpbm';
import { readNpy } from './numpy/npy';
import { readNpz } from './numpy/npz';
import { readPng } from './png';
import { broken, type Album, type StillFile, type Unpackers } from './still';
import { readTiff } from './tiff/tiff';

type Reader = (file: StillFile, unpackers: Unpackers, changes: ReadingChanges) => Album;

const READERS = new Map<FileKind | undefined, Reader>([
  [PNG, readPng],
  [NETPBM, readNetpbm],
  [BMP, readBmp],
  [TIFF, readTiff],
  [NPY, (file, _, { format }) => readNpy(file, format)],
  [NPZ, (file, _, { format }) => readNpz(file, format)],
]);

export function albumIn(
  kind: FileKind | undefined,
  file: StillFile,
  unpackers: Unpackers,
  changes: ReadingChanges,
): Album {
  if (kind?.refuse) throw kind.refuse(file.name, file.peek, ' (--skip 0 reads its bytes as they are)');
  const reader = READERS.get(kind);
  if (!reader) throw broken(file, 'it does not start as a picture file does');
  return reader(file, unpackers, changes);
}
