import type { Readable } from 'node:stream';
import type { Peek } from '../../core/files/containers';

class NeedsMore extends Error {
  until = 0;
}

/** Lets parsers written for files read a stream: one that runs out of bytes is run again when more have come. */
export class Incoming {
  private readonly chunks: AsyncIterator<Uint8Array>;
  private buffer = new Uint8Array(2 ** 16);
  /** The stream's offsets of the buffer's first byte, of the first byte still wanted, and of the end of what has come. */
  private base = 0;
  private wanted = 0;
  private end = 0;
  private hasEnded = false;
  private readonly needsMore = new NeedsMore();

  constructor(private readonly stream: Readable) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  /** What it gives lasts until the next `parse`. */
  readonly peek: Peek = (offset, least, most = least) => {
    if (offset + least > this.end && !this.hasEnded) throw Object.assign(this.needsMore, { until: offset + least });
    return this.buffer.subarray(
      offset - this.base,
      Math.max(offset, Math.min(this.end, offset + Math.max(least, most))) - this.base,
    );
  };

  async parse<T>(parser: (peek: Peek) => T): Promise<T> {
    for (;;) {
      try {
        return parser(this.peek);
      } catch (error) {
        if (error !== this.needsMore) throw error;
        while (this.end < this.needsMore.until && !this.hasEnded) await this.receive();
      }
    }
  }

  /** Everything from the start, for a reader that takes the stream over. */
  async *whole(): AsyncGenerator<Uint8Array> {
    for (let at = 0; ;) {
      const piece = await this.parse((peek) => peek(at, 1, Infinity));
      if (piece.length === 0) return;
      yield piece;
      at += piece.length;
      this.forgetBefore(at);
    }
  }

  forgetBefore(offset: number): void {
    this.wanted = offset;
  }

  close(): void {
    this.stream.destroy();
  }

  private async receive(): Promise<void> {
    // A connection that breaks, or that we close, has simply ended.
    const next = await this.chunks.next().catch(() => undefined);
    if (!next || next.done) {
      this.hasEnded = true;
      return;
    }
    const chunk = next.value;
    if (this.end - this.base + chunk.length > this.buffer.length) {
      const from = Math.min(this.wanted, this.end);
      const kept = this.buffer.subarray(from - this.base, this.end - this.base);
      if (2 * (kept.length + chunk.length) > this.buffer.length)
        this.buffer = new Uint8Array(2 * (kept.length + chunk.length));
      this.buffer.set(kept);
      this.base = from;
    }
    this.buffer.set(chunk, this.end - this.base);
    this.end += chunk.length;
  }
}
