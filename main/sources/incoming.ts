import { byteSize, clamp } from '../../core/common/numbers';
import type { Peek } from '../../core/files/containers';
import { Failure } from '../../core/model/failure';
import { MAX_FRAME_BYTES, MAX_HELD_BYTES } from '../../core/model/limits';
import type { Supply } from './supply';

/** A read takes this much if it is at hand, even where the parser has asked for less. */
const LEAST_READ = 2 ** 16;
/** The buffer grows by steps, so that a header which claims too much costs only what really comes. */
const MOST_READ = 2 ** 22;

/** Past this, the buffer grows at once to what the parser hopes for. Pages that are never filled cost nothing. */
const LARGE_BUFFER = 2 ** 23;
const MOST_GROWTH = 32;

/** How far ahead a parser may look, since all before that place is held. `what` is like "a header". */
export interface Reach {
  readonly what: string;
  readonly bytes: number;
}

const FRAME_REACH: Reach = { what: 'a record', bytes: MAX_FRAME_BYTES + 2 ** 20 };
export const reachOf = (what: string): Reach => ({ what, bytes: MAX_HELD_BYTES });

const outOfReach = ({ what, bytes }: Reach): Failure =>
  new Failure(
    'too-large',
    `The stream claims ${what} of over ${byteSize(bytes)}, the limit for a pipe`,
    'check the program that sends it, or save it and name the file',
  );

class NeedsMore extends Error {
  from = 0;
  until = 0;
  /** How far the parser would look if it could. */
  hope = 0;
}

/** Lets parsers written for files read a stream: one that runs out of bytes is run again when more have come. */
export class Incoming {
  private buffer = new Uint8Array(LEAST_READ);
  /** The stream's offsets of the buffer's first byte, of the first byte still wanted, and of the end of what has come. */
  private base = 0;
  private wanted = 0;
  private end = 0;
  private hasEnded = false;
  private readonly needsMore = new NeedsMore();

  constructor(private readonly supply: Supply) {}

  /** What it gives lasts until the next `parse`. */
  readonly peek: Peek = (offset, least, most = least) => {
    if (offset + least > this.end && !this.hasEnded)
      throw Object.assign(this.needsMore, {
        from: offset,
        until: offset + least,
        hope: offset + Math.max(least, most),
      });
    return this.buffer.subarray(
      offset - this.base,
      Math.max(offset, Math.min(this.end, offset + Math.max(least, most))) - this.base,
    );
  };

  async parse<T>(parser: (peek: Peek) => T, reach = FRAME_REACH): Promise<T> {
    for (;;) {
      try {
        return parser(this.peek);
      } catch (error) {
        if (error !== this.needsMore) throw error;
        if (this.needsMore.from - this.wanted > reach.bytes) throw outOfReach(reach);
        while (this.end < this.needsMore.until && !this.hasEnded) await this.receive(this.needsMore.hope - this.end);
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

  /** Reads straight into `target` what has not come yet, and forgets all before it. Gives the part that was filled. */
  async moveInto(target: Uint8Array, offset: number): Promise<Uint8Array> {
    const atHand = await this.parse((peek) => peek(offset, 0, target.length));
    target.set(atHand);
    let filled = atHand.length;
    while (filled < target.length && !this.hasEnded) {
      filled += await this.read(target.subarray(filled));
      this.base = this.end;
    }
    this.forgetBefore(offset + filled);
    return target.subarray(0, filled);
  }

  forgetBefore(offset: number): void {
    this.wanted = offset;
  }

  close(): void {
    this.supply.close();
  }

  private async read(target: Uint8Array): Promise<number> {
    const count = await this.supply.read(target);
    this.hasEnded = count === 0;
    this.end += count;
    return count;
  }

  private async receive(hoped: number): Promise<void> {
    const length = clamp(hoped, LEAST_READ, MOST_READ);
    if (this.end - this.base + length > this.buffer.length) this.makeRoom(length, hoped);
    const at = this.end - this.base;
    await this.read(this.buffer.subarray(at, at + length));
  }

  private makeRoom(length: number, hoped: number): void {
    const from = Math.min(this.wanted, this.end);
    const kept = this.buffer.subarray(from - this.base, this.end - this.base);
    const doubled = 2 * (kept.length + length);
    const leap = kept.length > LARGE_BUFFER ? Math.min(kept.length + hoped + MOST_READ, MOST_GROWTH * kept.length) : 0;
    if (doubled > this.buffer.length) this.buffer = new Uint8Array(Math.max(doubled, leap));
    this.buffer.set(kept);
    this.base = from;
  }
}
