/** Unpacks a gzip, xz or zstd file to the disk, so that any frame of it can be read at once. */
import { closeSync, ftruncateSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { byteSize } from '../../../core/common/numbers';
import { brokenArchiveFinding } from '../../../core/diagnosis/reports/archives';
import { unpackedName, type Packing } from '../../../core/files/archives';
import { Failure, failureFrom } from '../../../core/model/failure';
import type { Finding } from '../../../core/model/finding';
import { MAX_UNPACKED_BYTES } from '../../../core/model/limits';
import { ByteFile } from '../byte-file';
import { withFile } from '../file-errors';
import { namelessFile, scratchFolder, writeAt } from '../scratch';
import { BrokenArchive, inflate } from './inflate';
import { statedSize } from './stated-size';

const PIECE_BYTES = 2 ** 20;

function* piecesOf(file: ByteFile): Generator<Uint8Array> {
  const buffer = new Uint8Array(PIECE_BYTES);
  for (let at = 0; at < file.size; at += PIECE_BYTES) yield file.readInto(buffer, at);
}

function tooLarge({ name }: ByteFile, packing: Packing, limit: number, spent: number): Failure {
  const cause = `${name}${spent > 0 ? ', with the files before it,' : ''} unpacks to more than ${byteSize(limit)}, which is the limit`;
  const remedy = `unpack it yourself, or play it from the start with "${packing} -dc FILE | planescope -"`;
  return new Failure('too-large', cause, remedy);
}

export interface Unpacking {
  readonly stop?: AbortSignal;
  readonly limit?: number;
  /** Of the limit, what the files before this one took. */
  readonly spent?: number;
}

/** Leaves `packed` open. An archive that breaks gives what came before, with a finding. */
export async function unpack(
  packed: ByteFile,
  packing: Packing,
  { stop, limit = MAX_UNPACKED_BYTES, spent = 0 }: Unpacking,
): Promise<ByteFile> {
  const stated = statedSize(packing, packed);
  const folder = scratchFolder();
  const fd = namelessFile(folder);
  const findings: Finding[] = [...packed.findings];
  let size = 0;
  try {
    try {
      for await (const piece of inflate(packing, piecesOf(packed))) {
        // Only once a piece has come, since pixels that spell a signature would state any size.
        if (spent + Math.max(stated, size + piece.length) > limit) throw tooLarge(packed, packing, limit, spent);
        withFile(`${folder} (TMPDIR), where ${packed.name} is unpacked`, 'write', () => writeAt(fd, piece, size));
        size += piece.length;
        // Ctrl-C is only heard between turns.
        await setImmediate();
        if (stop?.aborted) throw new Failure('cancelled', `Unpacking ${packed.name} was stopped`, 'open it again');
      }
    } catch (error) {
      if (!(error instanceof BrokenArchive)) throw error;
      const found = brokenArchiveFinding(packed.name, error, size);
      if (size === 0) throw failureFrom('file-damaged', found);
      findings.push(found);
    }
    ftruncateSync(fd, size);
    return new ByteFile(`/proc/${process.pid}/fd/${fd}`, { fd, name: unpackedName(packed.name), findings });
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
