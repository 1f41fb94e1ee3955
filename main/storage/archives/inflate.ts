/** From packed bytes to unpacked ones, a piece at a time. */
import { createGunzip } from 'node:zlib';
import type { Packing } from '../../../core/files/archives';
import type { Unpacker } from '../../../native/ffi/unpackers';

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

type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

const OUTPUT_BYTES = 2 ** 20;
/** Deflate packs 1,000 bytes into one at best, so this bounds what one write makes. */
const GZIP_INPUT_BYTES = 2 ** 16;

async function* gunzip(packed: Pieces): AsyncGenerator<Uint8Array> {
  const stream = createGunzip({ chunkSize: OUTPUT_BYTES / 4 });
  const made: Uint8Array[] = [];
  let failure: NodeJS.ErrnoException | undefined;
  let wake = (): void => undefined;
  // Reading it as an iterator would drop what it holds when it fails.
  stream.on('data', (piece: Uint8Array) => made.push(piece));
  stream.on('error', (error) => (failure = error));
  stream.on('close', () => wake());

  async function* after(work: (done: () => void) => void): AsyncGenerator<Uint8Array> {
    await new Promise<void>((done) => {
      wake = done;
      if (stream.closed) done();
      else work(done);
    });
    yield* made.splice(0);
    if (failure) throw new BrokenArchive('gzip', failure.code === 'Z_BUF_ERROR' ? undefined : failure.message);
  }

  try {
    for await (const piece of packed) {
      for (let at = 0; at < piece.length; at += GZIP_INPUT_BYTES) {
        const input = piece.subarray(at, at + GZIP_INPUT_BYTES);
        const readBefore = stream.bytesWritten;
        yield* after((done) => stream.write(input, done));
        // Node takes a zero after a member for padding, and drops whatever follows it.
        const unread = input.subarray(stream.bytesWritten - readBefore);
        if (unread.some((byte) => byte !== 0)) throw new BrokenArchive('gzip', 'more data follows a gap of zeros');
      }
    }
    yield* after(() => stream.end());
  } finally {
    stream.destroy();
  }
}

async function* stepThrough(packing: Packing, unpacker: Unpacker, packed: Pieces): AsyncGenerator<Uint8Array> {
  const output = new Uint8Array(OUTPUT_BYTES);

  /** Gives whether the data could end here. */
  function* drain(piece: Uint8Array, isLast: boolean): Generator<Uint8Array, boolean> {
    for (let input = piece; ;) {
      const { read, written, isAtEnd, problem } = unpacker.step(input, output, isLast);
      if (written > 0) yield output.subarray(0, written);
      if (problem) throw new BrokenArchive(packing, problem);
      input = input.subarray(read);
      if (input.length === 0 && (written < output.length || isAtEnd)) return isAtEnd;
    }
  }

  try {
    for await (const piece of packed) yield* drain(piece, false);
    const isWhole = yield* drain(output.subarray(0, 0), true);
    if (!isWhole) throw new BrokenArchive(packing);
  } finally {
    unpacker.close();
  }
}

/** Each piece lasts until the next. */
export async function* inflate(packing: Packing, packed: Pieces): AsyncGenerator<Uint8Array> {
  if (packing === 'gzip') return yield* gunzip(packed);
  const { xzUnpacker, zstdUnpacker } = await import('../../../native/ffi/unpackers');
  yield* stepThrough(packing, packing === 'xz' ? xzUnpacker() : zstdUnpacker(), packed);
}
