/** Where output goes. */
import { existsSync, statSync } from 'node:fs';
import { open, realpath, rename, rm, statfs, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Failure } from '../../core/model/failure';
import { sum } from '../../core/common/numbers';
import { DirectWriter } from './direct-writer';
import { alreadyExists, fileFailure } from './file-errors';

export const STANDARD_OUTPUT = '-';

export interface Sink {
  /** The bytes may be reused once this resolves. */
  write(parts: readonly Uint8Array[]): Promise<void>;
  /** Only a file has this. It writes as many of the parts as can go past the kernel's cache, and gives their number. */
  writeDirect?(parts: readonly Uint8Array[]): Promise<number>;
  close(): Promise<void>;
  /** Closes it, and takes away what was written. */
  discard(): Promise<void>;
  freeBytes(): Promise<number>;
}

/** The reader of a pipe has gone, which is its right. */
export class ClosedPipe extends Error {}

const standardOutput: Sink = {
  async write(parts) {
    for (const part of parts) {
      const error = await new Promise((resolve) => process.stdout.write(part, resolve));
      if (error)
        throw (error as NodeJS.ErrnoException).code === 'EPIPE'
          ? new ClosedPipe()
          : fileFailure(error, 'standard output', 'write');
    }
  },
  close: () => Promise.resolve(),
  discard: () => Promise.resolve(),
  freeBytes: () => Promise.resolve(Infinity),
};

const MOST_PARTS = 1024;

async function writeAll(handle: FileHandle, parts: readonly Uint8Array[], position?: number): Promise<void> {
  for (const left = parts.filter((part) => part.length > 0); left.length > 0;) {
    let { bytesWritten } = await handle.writev(left.slice(0, MOST_PARTS), position);
    if (position !== undefined) position += bytesWritten;
    while (left.length > 0 && bytesWritten >= left[0].length) bytesWritten -= left.splice(0, 1)[0].length;
    if (bytesWritten > 0) left[0] = left[0].subarray(bytesWritten);
  }
}

export interface SinkOptions {
  readonly force?: boolean;
  /** Writes under the final name from the start, so that a crash leaves what there is. */
  readonly inPlace?: boolean;
  /** Files being read, which are never written over. */
  readonly inputs?: readonly string[];
}

export function checkWritable(path: string, { force, inputs = [] }: SinkOptions): void {
  const stat = path !== STANDARD_OUTPUT && existsSync(path) ? statSync(path) : undefined;
  if (!stat?.isFile()) return;
  const isInput = inputs
    .filter((input) => existsSync(input))
    .map((input) => statSync(input))
    .some(({ dev, ino }) => dev === stat.dev && ino === stat.ino);
  if (isInput) throw new Failure('file-exists', `${path} is the file being read`, 'write to another name');
  if (!force) throw alreadyExists(path);
}

export async function openSink(path: string, options: SinkOptions = {}): Promise<Sink> {
  if (path === STANDARD_OUTPUT) return standardOutput;
  checkWritable(path, options);
  const guarded = <T>(work: Promise<T>): Promise<T> =>
    work.catch((error: unknown) => Promise.reject(fileFailure(error, path, 'write')));
  const isSpecial = existsSync(path) && !statSync(path).isFile();
  const target = isSpecial ? path : await realpath(path).catch(() => path);
  const written =
    isSpecial || options.inPlace
      ? target
      : join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.part`);
  const handle = await guarded(open(written, isSpecial || options.force || written !== target ? 'w' : 'wx'));
  const direct = new DirectWriter(handle.fd);
  let size = 0;

  function write(parts: readonly Uint8Array[]): Promise<void> {
    const position = isSpecial ? undefined : size;
    size += sum(parts.map((part) => part.length));
    return guarded(writeAll(handle, parts, position));
  }

  async function writeDirect(parts: readonly Uint8Array[]): Promise<number> {
    const done = await direct.write(parts, size);
    size += sum(done.map((part) => part.length));
    return done.length;
  }

  return {
    write,
    ...(!isSpecial && process.platform === 'linux' && { writeDirect }),
    async close() {
      await direct.close();
      await guarded(handle.close());
      if (written !== target) await guarded(rename(written, target));
    },
    async discard() {
      await direct.close();
      await handle.close().catch(() => undefined);
      if (!isSpecial) await rm(written, { force: true });
    },
    freeBytes: () =>
      statfs(written).then(
        ({ bavail, bsize }) => (isSpecial ? Infinity : bavail * bsize),
        () => Infinity,
      ),
  };
}

/** Writes a whole file, or leaves none. */
export async function saveBytes(output: string, bytes: Uint8Array, options: SinkOptions): Promise<void> {
  const sink = await openSink(output, options);
  try {
    await sink.write([bytes]);
    await sink.close();
  } catch (error) {
    await sink.discard();
    throw error;
  }
}
