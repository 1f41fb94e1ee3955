/** Where an `Incoming` gets its bytes. */
import { readSync } from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { orNothing } from '../../core/common/or-nothing';
import { canCapture } from '../../native/ffi/system';
import type { ByteFile } from '../storage/byte-file';

/** Only a stream this long repays the loading of the FFI. */
const WIDEN_AFTER_BYTES = 2 ** 23;

export interface Supply {
  /** Waits for at least one byte, and says how many it put in. 0 is the end; one that breaks or is closed has ended. */
  read(target: Uint8Array): Promise<number>;
  close(): void;
}

export function streamSupply(stream: Readable): Supply {
  const chunks: AsyncIterator<Uint8Array> = stream[Symbol.asyncIterator]();
  let rest: Uint8Array = new Uint8Array(0);
  return {
    async read(target) {
      while (rest.length === 0) {
        const next = await chunks.next().catch(() => undefined);
        if (!next || next.done) return 0;
        rest = next.value;
      }
      const piece = rest.subarray(0, target.length);
      target.set(piece);
      rest = rest.subarray(piece.length);
      return piece.length;
    },
    close: () => stream.destroy(),
  };
}

/** Takes over the file. */
export function fileSupply(file: ByteFile): Supply {
  let offset = 0;
  let isClosed = false;
  return {
    async read(target) {
      // Ctrl-C is only heard between turns.
      await setImmediate();
      const count = isClosed ? 0 : file.readInto(target, offset).length;
      offset += count;
      return count;
    },
    close() {
      if (!isClosed) file.close();
      isClosed = true;
    },
  };
}

/**
 * Reads a pipe or socket straight into the target. A blocking read could not be given up when the user stops, and Node
 * cannot wait without reading, so a Socket waits for one byte and the rest is taken from under it.
 */
export class PipeSupply implements Supply {
  private readonly socket: Socket;
  private readonly firstByte = new Uint8Array(1);
  private hasFirstByte = false;
  private untilWidening = WIDEN_AFTER_BYTES;
  private wake?: () => void;

  constructor(private readonly fd: number) {
    const onread = { buffer: this.firstByte, callback: () => this.noteFirstByte() };
    this.socket = new Socket({ fd, readable: true, writable: false, onread } as SocketConstructorOpts);
    this.socket.on('error', () => undefined);
    this.socket.on('end', () => this.close());
    this.socket.on('close', () => this.wake?.());
  }

  async read(target: Uint8Array): Promise<number> {
    if (!this.hasFirstByte && !this.socket.destroyed) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.socket.resume();
      });
    }
    if (!this.hasFirstByte || this.socket.destroyed) return 0;
    this.hasFirstByte = false;
    target.set(this.firstByte);
    const more = target.length > 1 && orNothing(() => readSync(this.fd, target, 1, target.length - 1, null));
    const count = 1 + (more || 0);
    this.untilWidening -= count;
    if (this.untilWidening < 0 && canCapture) this.widen().catch(() => undefined);
    return count;
  }

  close(): void {
    this.socket.destroy();
  }

  private async widen(): Promise<void> {
    this.untilWidening = Infinity;
    const { widenPipe } = await import('../../native/ffi/pipe-size');
    if (!this.socket.destroyed) widenPipe(this.fd);
  }

  /** False pauses the socket. */
  private noteFirstByte(): boolean {
    this.hasFirstByte = true;
    this.wake?.();
    return false;
  }
}
