import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { basename } from 'node:path';
import { Failure } from '../../core/model/failure';
import type { Finding } from '../../core/model/finding';
import type { Peek } from '../../core/files/containers';
import { byteSize, clamp } from '../../core/common/numbers';
import { withFile } from './file-errors';

/** Of a size. An archive's is `likely` if it ends with that number, and else is `estimated` from its start. */
export type Certainty = 'certain' | 'likely' | 'estimated';

/** Where a file's bytes come from. An archive's size, certainty and findings may change as it is read. */
export interface Store {
  readonly size: number;
  readonly certainty: Certainty;
  /** False for an archive that has yet to be unpacked to its end, even if it states its size. */
  readonly isEndAtHand: boolean;
  readonly findings: readonly Finding[];
  readInto(target: Uint8Array, offset: number): Uint8Array;
  reach?(offset: number): Promise<void>;
  close(): void;
}

/** Takes over `fd`. `path` is for messages. */
export function diskStore(path: string, fd = withFile(path, 'read', () => openSync(path, 'r'))): Store {
  return {
    size: fstatSync(fd).size,
    certainty: 'certain',
    isEndAtHand: true,
    findings: [],
    readInto(target, offset) {
      let filled = 0;
      for (let got = 1; got > 0 && filled < target.length; filled += got)
        got = withFile(path, 'read', () => readSync(fd, target, filled, target.length - filled, offset + filled));
      return target.subarray(0, filled);
    },
    close: () => closeSync(fd),
  };
}

/** A file that is read in pieces, never whole. */
export class ByteFile {
  /** `name` is for messages, and for what it says of the frames. */
  constructor(
    readonly path: string,
    private readonly store = diskStore(path),
    readonly name = basename(path),
  ) {}

  get size(): number {
    return this.store.size;
  }

  get certainty(): Certainty {
    return this.store.certainty;
  }

  get isEndAtHand(): boolean {
    return this.store.isEndAtHand;
  }

  /** No byte lies past this. */
  get end(): number {
    return this.certainty === 'certain' ? this.size : Infinity;
  }

  /** What was wrong with the archive that it came out of. */
  get findings(): readonly Finding[] {
    return this.store.findings;
  }

  /** Gives the part of `target` that the file had bytes for. */
  readInto(target: Uint8Array, offset: number): Uint8Array {
    return this.store.readInto(target, offset);
  }

  readonly peek: Peek = (offset, least, most = least) => {
    const length = clamp(this.end - offset, 0, Math.max(least, most));
    return length > 0 ? this.readInto(Buffer.allocUnsafe(length), offset) : new Uint8Array(0);
  };

  /** Unpacks an archive up to a place, in turns that can be stopped, so that a read there is quick. */
  async reach(offset: number): Promise<void> {
    await this.store.reach?.(offset);
  }

  /** Unpacks an archive to its end, so that its size is certain and its damage is known. */
  settle(): Promise<void> {
    return this.reach(Infinity);
  }

  close(): void {
    this.store.close();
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
