import { constants, crc32, inflateSync } from 'node:zlib';
import { clamp } from '../../../core/common/numbers';
import type { FileKind } from '../../../core/files/kind';
import { TIFF } from '../../../core/files/still/kinds';
import type { Unpackers } from '../../../core/files/still/still';

const LARGEST_CHUNK = 2 ** 22;

const inflate: Unpackers['inflate'] = (packed, most) =>
  inflateSync(packed, {
    maxOutputLength: most,
    finishFlush: constants.Z_SYNC_FLUSH,
    chunkSize: clamp(most, constants.Z_MIN_CHUNK, LARGEST_CHUNK),
  });

function lackZstd(): never {
  throw new Error('Zstandard is loaded only for TIFF');
}

/** Zstandard takes a while to load, and only TIFF has it. */
export async function unpackersFor(kind: FileKind | undefined): Promise<Unpackers> {
  if (kind !== TIFF) return { inflate, crc32, unzstd: lackZstd };
  const zstd = await (await import('../../recording/compression')).loadZstd();
  return { inflate, crc32, unzstd: (packed, most) => zstd.decompress(packed, most) };
}
