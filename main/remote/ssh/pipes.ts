/** Pipes to a child that can be used without the event loop, since a kernel's calls do not return to it. */
import { spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { closeSync, constants, openSync, readSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { orNothing } from '../../../core/common/or-nothing';
import { Failure } from '../../../core/model/failure';
import { times } from '../../../core/common/numbers';
import { privateFolder } from './folder';

const { O_RDONLY, O_WRONLY, O_NONBLOCK } = constants;
/** A flood is taken in pieces, so that its reader can weigh it. */
const MOST_READS = 16;
const room = Buffer.alloc(2 ** 16);

export interface Ends {
  readonly reading: number;
  readonly writing: number;
}

/** Node has no pipe(2), so they are FIFOs that lose their names at once. */
export function makePipes(count: number): Ends[] {
  const paths = times(count, () => join(privateFolder(), randomUUID()));
  try {
    if (spawnSync('mkfifo', ['-m', '600', ...paths]).status !== 0)
      throw new Failure('unsupported', '"mkfifo" could not make a pipe for ssh', 'install coreutils');
    return paths.map((path) => ({
      reading: openSync(path, O_RDONLY | O_NONBLOCK),
      writing: openSync(path, O_WRONLY | O_NONBLOCK),
    }));
  } finally {
    for (const path of paths) rmSync(path, { force: true });
  }
}

class End {
  isClosed = false;

  constructor(protected readonly fd: number) {}

  close(): void {
    if (!this.isClosed) closeSync(this.fd);
    this.isClosed = true;
  }
}

export class TextReader extends End {
  private readonly decoder = new StringDecoder();

  /** What has come since the last call. It closes itself when the writer has. */
  read(): string {
    let text = '';
    for (let count = 0; count < MOST_READS && !this.isClosed; count++) {
      const length = orNothing(() => readSync(this.fd, room, 0, room.length, null));
      if (length === undefined) break;
      if (length === 0) this.close();
      text += this.decoder.write(room.subarray(0, length));
    }
    return text;
  }
}

export class TextWriter extends End {
  private unsent = Buffer.alloc(0);

  /** What does not fit now goes with a later call. A reader that has gone shows at the other pipes. */
  write(text = ''): void {
    if (text) this.unsent = Buffer.concat([this.unsent, Buffer.from(text)]);
    if (this.isClosed || this.unsent.length === 0) return;
    this.unsent = this.unsent.subarray(orNothing(() => writeSync(this.fd, this.unsent)) ?? 0);
  }
}
