/** Files that hold, for a while, what cannot be read where it is. */
import { randomUUID } from 'node:crypto';
import { accessSync, closeSync, constants, ftruncateSync, openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { byteSize } from '../../core/common/numbers';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { MAX_UNPACKED_BYTES } from '../../core/model/limits';
import { ByteFile } from './byte-file';
import { withFile } from './file-errors';

const ZEROS = Buffer.alloc(2 ** 20);

/** /tmp is often memory, and /var/tmp never is. */
export function scratchFolder(): string {
  const folder = process.env.TMPDIR || '/var/tmp';
  try {
    accessSync(folder, constants.W_OK);
    return folder;
  } catch {
    return tmpdir();
  }
}

/** It loses its name at once, so no crash leaves it behind. */
export function namelessFile(folder: string): number {
  const path = join(folder, `planescope-${randomUUID()}`);
  const fd = withFile(folder, 'write', () => openSync(path, 'wx+', 0o600));
  unlinkSync(path);
  return fd;
}

/** Zeros are left as a hole. */
export function writeAt(fd: number, piece: Uint8Array, at: number): void {
  if (ZEROS.subarray(0, piece.length).equals(piece)) return;
  for (let done = 0; done < piece.length;) done += writeSync(fd, piece, done, piece.length - done, at + done);
}

/** Keeps all of a pipe, for a reader that must go back in it. */
export async function savedPipe(
  pieces: AsyncIterable<Uint8Array>,
  name: string,
  findings: readonly Finding[],
): Promise<ByteFile> {
  const folder = scratchFolder();
  const fd = namelessFile(folder);
  let size = 0;
  try {
    for await (const piece of pieces) {
      if (size + piece.length > MAX_UNPACKED_BYTES) {
        const cause = `${name} must be read to its end first, and has more than the limit of ${byteSize(MAX_UNPACKED_BYTES)}`;
        throw new Failure('too-large', cause, 'save it, and name the file');
      }
      withFile(`${folder} (TMPDIR), where the pipe is kept`, 'write', () => writeAt(fd, piece, size));
      size += piece.length;
    }
    ftruncateSync(fd, size);
    return new ByteFile(`/proc/${process.pid}/fd/${fd}`, { fd, name, findings });
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
