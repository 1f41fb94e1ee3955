import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { Peek } from '../../core/files/containers';
import { byteSize, clamp } from '../../core/common/numbers';
import { withFile } from './file-errors';

/** An open file that stands for the one that the user named. */
interface Copy {
  readonly fd: number;
  readonly name: string;
  readonly findings: readonly Finding[];
}

/** A file that is read in pieces, never whole. */
export class ByteFile {
  readonly size: number;
  /** For messages, and for what it says of the frames. */
  readonly name: string;
  /** What was wrong with the archive that it came out of. */
  readonly findings: readonly Finding[];
  private readonly fd: number;

  /** Other programs can open `path` too. */
  constructor(
    readonly path: string,
    copy?: Copy,
  ) {
    this.fd = copy?.fd ?? withFile(path, 'read', () => openSync(path, 'r'));
    this.size = fstatSync(this.fd).size;
    this.name = copy?.name ?? basename(path);
    this.findings = copy?.findings ?? [];
  }

  /** Gives the part of `target` that the file had bytes for. */
  readInto(target: Uint8Array, offset: number): Uint8Array {
    let filled = 0;
    for (let got = 1; got > 0 && filled < target.length; filled += got) {
      got = withFile(this.path, 'read', () =>
        readSync(this.fd, target, filled, target.length - filled, offset + filled),
      );
    }
    return target.subarray(0, filled);
  }

  readonly peek: Peek = (offset, least, most = least) => {
    const length = clamp(this.size - offset, 0, Math.max(least, most));
    return length > 0 ? this.readInto(Buffer.allocUnsafe(length), offset) : new Uint8Array(0);
  };

  close(): void {
    closeSync(this.fd);
  }
}

/** Opens a file for as long as `work` runs. */
export function usingFile<T>(path: string, work: (file: ByteFile) => T): T {
  const file = new ByteFile(path);
  try {
    return work(file);
  } finally {
    file.close();
  }
}

export const LARGEST_SMALL_FILE = 2 ** 22;

/** For palettes and saved text, which may also come through a pipe. */
export function readSmallFile(path: string): Uint8Array {
  const bytes = Buffer.allocUnsafe(LARGEST_SMALL_FILE);
  let filled = 0;
  withFile(path, 'read', () => {
    // Standard input cannot be opened by its name where it is a socket, as another program's often is.
    const fd = path === '/dev/stdin' ? 0 : openSync(path, 'r');
    try {
      for (let got = 1; got > 0 && filled < bytes.length; filled += got)
        got = readSync(fd, bytes, filled, bytes.length - filled, null);
    } finally {
      if (fd !== 0) closeSync(fd);
    }
  });
  if (filled < bytes.length) return bytes.subarray(0, filled);
  throw new Failure(
    'too-large',
    `${path} is over ${byteSize(LARGEST_SMALL_FILE)}, too large for a description, a list of pictures or a palette`,
    'check the name',
  );
}

/** A buffer that is kept from frame to frame, and grows when it must. */
export function reusedBuffer(): (length: number) => Uint8Array {
  let buffer = new Uint8Array(0);
  return (length) => {
    if (buffer.length < length) buffer = new Uint8Array(length + (length >> 3));
    return buffer.subarray(0, length);
  };
}
