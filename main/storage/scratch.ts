/** Files that hold, for a while, what cannot be read where it is. */
import { randomUUID } from 'node:crypto';
import { accessSync, closeSync, constants, ftruncateSync, openSync, statfsSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { byteSize } from '../../core/common/numbers';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import { MAX_UNPACKED_BYTES } from '../../core/model/limits';
import { ByteFile, diskStore } from './byte-file';
import { withFile } from './file-errors';
import { isZeros } from './filler';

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

const TMPFS_MAGIC = 0x01021994;

/** What may be written there: half of what is free, or an eighth where the folder is memory. */
export function roomIn(folder: string): number {
  const { type, bavail, bsize } = withFile(folder, 'write', () => statfsSync(folder));
  return (bavail * bsize) / (type === TMPFS_MAGIC ? 8 : 2);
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
  if (isZeros(piece)) return;
  for (let done = 0; done < piece.length;) done += writeSync(fd, piece, done, piece.length - done, at + done);
}

function checkKept(name: string, bytes: number, folder: string, room: number): void {
  const cause = `${name} must be read to its end first, and has more than`;
  if (bytes > MAX_UNPACKED_BYTES)
    throw new Failure(
      'too-large',
      `${cause} the limit of ${byteSize(MAX_UNPACKED_BYTES)}`,
      'save it, and name the file',
    );
  if (bytes <= room) return;
  const remedy = 'name its file, or set TMPDIR to a folder on a larger disk';
  throw new Failure('disk-full', `${cause} the ${byteSize(room)} that ${folder} can spare`, remedy);
}

/** Keeps all of a pipe, for a reader that must go back in it. It has at least `stated` bytes, by its own header. */
export async function savedPipe(
  pieces: AsyncIterable<Uint8Array>,
  name: string,
  findings: readonly Finding[],
  stated = 0,
): Promise<ByteFile> {
  const folder = scratchFolder();
  const room = roomIn(folder);
  const fd = namelessFile(folder);
  let size = 0;
  try {
    for await (const piece of pieces) {
      checkKept(name, Math.max(stated, size + piece.length), folder, room);
      withFile(`${folder} (TMPDIR), where the pipe is kept`, 'write', () => writeAt(fd, piece, size));
      size += piece.length;
    }
    ftruncateSync(fd, size);
    return new ByteFile(name, { ...diskStore(folder, fd), findings }, name);
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}
