/** The memory that frames wait in. It is used again, since touching new memory costs several times the copy into it. */
import { canCapture } from '../../native/ffi/system';
import { BLOCK_BYTES, blockAlignedBytes } from '../storage/direct-writer';

/** A frame from this size up is worth a direct write, and padding it to whole blocks adds at most 0.5%. */
export const LARGE_FRAME_BYTES = 200 * BLOCK_BYTES;

const MOST_SPARE_BYTES = 256 * 2 ** 20;
/** Room around a lent payload, for the rest of its chunk. */
const MARGIN = BLOCK_BYTES;

export interface Room {
  /** To be given back. */
  readonly block: Uint8Array;
  /** The part of it that was asked for. */
  readonly bytes: Uint8Array;
}

export class FrameMemory {
  private readonly spare: Uint8Array[] = [];
  private spareBytes = 0;
  private lent?: Uint8Array;
  private prepare?: (block: Uint8Array) => void;

  /** For direct writes. Until the library has loaded, and without it, ordinary pages do. */
  useHugePages(): void {
    if (!canCapture) return;
    import('../../native/ffi/huge-pages').then(
      ({ askForHugePages }) => (this.prepare = askForHugePages),
      () => undefined,
    );
  }

  /** A large one starts on a block. */
  take(length: number): Room {
    const block = this.takeSpare(length) ?? this.create(length);
    return { block, bytes: block.subarray(0, length) };
  }

  giveBack(block: Uint8Array): void {
    if (this.spareBytes > MOST_SPARE_BYTES) return;
    this.spare.push(block);
    this.spareBytes += block.length;
  }

  /** For a source to read a frame into. It lasts until the next call, unless `takeAround` claims it. */
  lend(length: number): Uint8Array {
    if (this.lent) this.giveBack(this.lent);
    this.lent = this.take(length + 2 * MARGIN).block;
    return this.lent.subarray(MARGIN, MARGIN + length);
  }

  /** If `payload` is what was lent: `length` bytes of which it is a part, `before` bytes in. */
  takeAround(payload: Uint8Array, before: number, length: number): Room | undefined {
    const block = this.lent;
    const start = payload.byteOffset - before;
    if (block?.buffer !== payload.buffer || start < 0 || start + length > block.length) return undefined;
    this.lent = undefined;
    return { block, bytes: block.subarray(start, start + length) };
  }

  /** The last one used, which may still be in the processor's cache. One that does not fit is let go. */
  private takeSpare(length: number): Uint8Array | undefined {
    const block = this.spare.pop();
    if (!block) return undefined;
    this.spareBytes -= block.length;
    return block.length >= length && block.length < 2 * length + 2 * BLOCK_BYTES ? block : undefined;
  }

  private create(length: number): Uint8Array {
    // Compressed frames differ in length.
    const roomy = length + (length >> 3);
    if (roomy < LARGE_FRAME_BYTES) return new Uint8Array(roomy);
    const block = blockAlignedBytes(roomy);
    this.prepare?.(block);
    return block;
  }
}
