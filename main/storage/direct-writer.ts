/** Writes with O_DIRECT: the disk takes the bytes from where they are, with no copy into the kernel's cache. */
import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';

/** A direct write's address, length and place in the file are all multiples of this. */
export const BLOCK_BYTES = 4096;

/** V8 maps a resizable buffer by itself, so it starts on a page. */
export const blockAlignedBytes = (length: number): Uint8Array =>
  new Uint8Array(new ArrayBuffer(length, { maxByteLength: length }), 0, length);

const isAligned = ({ byteOffset, length }: Uint8Array): boolean =>
  byteOffset % BLOCK_BYTES === 0 && length % BLOCK_BYTES === 0;

/** A second way into a file that is already open. */
export class DirectWriter {
  private handle?: FileHandle;
  private isRefused = false;

  constructor(private readonly fd: number) {}

  /** Gives the first parts, as many as it wrote whole. Writing the next as usual meets any error that is real. */
  async write(parts: readonly Uint8Array[], position: number): Promise<Uint8Array[]> {
    const firstOdd = parts.findIndex((part) => !isAligned(part));
    const aligned = firstOdd < 0 ? parts : parts.slice(0, firstOdd);
    if (this.isRefused || aligned.length === 0 || position % BLOCK_BYTES !== 0) return [];
    try {
      this.handle ??= await open(`/proc/self/fd/${this.fd}`, constants.O_WRONLY | constants.O_DIRECT);
      const { bytesWritten } = await this.handle.writev(aligned, position);
      let end = 0;
      return aligned.filter((part) => {
        end += part.length;
        return end <= bytesWritten;
      });
    } catch {
      this.isRefused = true;
      return [];
    }
  }

  async close(): Promise<void> {
    await this.handle?.close().catch(() => undefined);
  }
}
