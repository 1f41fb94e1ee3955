/** From packed bytes to unpacked ones, a piece at a time. */
import { byteSize } from '../../../core/common/numbers';
import type { Packing } from '../../../core/files/archives';
import { LONGEST_GAP } from '../../../core/model/limits';
import type { Unpacker } from '../../../native/ffi/unpackers';
import { gzipUnpacker } from './gzip';

/** Thrown after every byte that could be unpacked has been given. */
export class BrokenArchive extends Error {
  constructor(
    readonly packing: Packing,
    /** Absent where it is only cut short. */
    readonly damage?: string,
  ) {
    super(damage);
  }
}

const OUTPUT_BYTES = 2 ** 18;

/** Each piece that it gives lasts until the next. */
export class Inflater {
  /** Of the packed bytes. */
  consumed = 0;
  private consumedAtLastOutput = 0;
  private readonly output = new Uint8Array(OUTPUT_BYTES);

  constructor(
    private readonly packing: Packing,
    private readonly unpacker: Unpacker,
  ) {}

  *feed(piece: Uint8Array): Generator<Uint8Array> {
    yield* this.drain(piece, false);
    if (this.consumed - this.consumedAtLastOutput > LONGEST_GAP)
      throw new BrokenArchive(this.packing, `it goes on with over ${byteSize(LONGEST_GAP)} that hold nothing`);
  }

  *finish(): Generator<Uint8Array> {
    const isWhole = yield* this.drain(this.output.subarray(0, 0), true);
    if (!isWhole) throw new BrokenArchive(this.packing);
  }

  close(): void {
    this.unpacker.close();
  }

  /** Gives whether the data could end here. */
  private *drain(piece: Uint8Array, isLast: boolean): Generator<Uint8Array, boolean> {
    const { output } = this;
    for (let input = piece; ;) {
      const { read, written, isAtEnd, problem } = this.unpacker.step(input, output, isLast);
      this.consumed += read;
      if (written > 0) {
        this.consumedAtLastOutput = this.consumed;
        yield output.subarray(0, written);
      }
      if (problem) throw new BrokenArchive(this.packing, problem);
      input = input.subarray(read);
      if (input.length === 0 && (written < output.length || isAtEnd)) return isAtEnd;
    }
  }
}

/** Loads what the packing needs. */
export async function inflaterMaker(packing: Packing): Promise<() => Inflater> {
  if (packing === 'gzip') return () => new Inflater(packing, gzipUnpacker());
  const { xzUnpacker, zstdUnpacker } = await import('../../../native/ffi/unpackers');
  return () => new Inflater(packing, packing === 'xz' ? xzUnpacker() : zstdUnpacker());
}

/** Each piece lasts until the next. */
export async function* inflate(packing: Packing, packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const inflater = (await inflaterMaker(packing))();
  try {
    for await (const piece of packed) yield* inflater.feed(piece);
    yield* inflater.finish();
  } finally {
    inflater.close();
  }
}
