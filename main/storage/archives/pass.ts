/** One run through an archive, from its start. */
import type { ByteFile } from '../byte-file';
import { BrokenArchive, type Inflater } from './inflate';

const PIECE_BYTES = 2 ** 20;
/** Node's zlib drops all that a step made if the step fails, as at a wrong checksum or at stray bytes after it. */
const FED_SINGLY = 256;

function* unpackedPieces(packed: ByteFile, inflater: Inflater): Generator<Uint8Array, undefined> {
  const buffer = Buffer.allocUnsafeSlow(Math.min(PIECE_BYTES, packed.size));
  const tail = Math.max(0, packed.size - FED_SINGLY);
  for (let at = 0; at < tail; at += PIECE_BYTES)
    yield* inflater.feed(packed.readInto(buffer.subarray(0, tail - at), at));
  for (const byte of packed.peek(tail, FED_SINGLY)) yield* inflater.feed(Uint8Array.of(byte));
  yield* inflater.finish();
}

export class Pass {
  /** How much it has unpacked. */
  offset = 0;
  /** Why it ended early. */
  broken?: BrokenArchive;
  private readonly pieces: Generator<Uint8Array, undefined>;
  private rest: Uint8Array | undefined = new Uint8Array(0);

  constructor(
    packed: ByteFile,
    private readonly inflater: Inflater,
  ) {
    this.pieces = unpackedPieces(packed, inflater);
  }

  /** How many times larger than its packed form that is. */
  get ratio(): number {
    return this.offset / this.inflater.consumed;
  }

  /** Gives the part that was filled: all of it, until the end. */
  fill(target: Uint8Array): Uint8Array {
    let filled = 0;
    while (this.rest && filled < target.length) {
      const piece = this.rest.subarray(0, target.length - filled);
      target.set(piece, filled);
      filled += piece.length;
      this.rest = piece.length < this.rest.length ? this.rest.subarray(piece.length) : this.nextPiece();
    }
    this.offset += filled;
    return target.subarray(0, filled);
  }

  close(): void {
    this.inflater.close();
  }

  private nextPiece(): Uint8Array | undefined {
    try {
      return this.pieces.next().value;
    } catch (error) {
      if (!(error instanceof BrokenArchive)) throw error;
      this.broken = error;
      return undefined;
    }
  }
}
