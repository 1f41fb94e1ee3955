/** The system's liblzma and libzstd. Package managers need both, so they are there where `xz` and `zstd` may not be. */
import koffi from 'koffi';
import { viewOf } from '../../core/common/numbers';
import { Failure } from '../../core/model/failure';

export interface Step {
  readonly read: number;
  readonly written: number;
  /** The data could end here. */
  readonly isAtEnd: boolean;
  /** Why it cannot go on. */
  readonly problem?: string;
}

export interface Unpacker {
  /** `isLast` says that no input follows this. */
  step(input: Uint8Array, output: Uint8Array, isLast: boolean): Step;
  close(): void;
}

/** The most that an archive may ask for as its window. `xz -9` asks for 64 MB, and `zstd --long` for 128 MB. */
const WINDOW_LOG = 30;

function load(file: string, program: string): ReturnType<typeof koffi.load> {
  try {
    return koffi.load(file);
  } catch {
    const cause = `Unpacking needs ${file}, which is not installed`;
    throw new Failure('decoder-missing', cause, `install the ${program} package, or unpack the file first`);
  }
}

/** A small typed array lives in the JavaScript heap, where it may move; the bytes of an ArrayBuffer do not. */
const fixedMemory = (size: number): Uint8Array => new Uint8Array(new ArrayBuffer(size));

const addressOf = (bytes: Uint8Array): bigint => BigInt(koffi.address(bytes.buffer)) + BigInt(bytes.byteOffset);

/** Writes a pointer, and the length that follows it. */
function pointAt(struct: Uint8Array, at: number, bytes: Uint8Array): void {
  viewOf(struct).setBigUint64(at, addressOf(bytes), true);
  viewOf(struct).setBigUint64(at + 8, BigInt(bytes.length), true);
}

const sizeAt = (struct: Uint8Array, at: number): number => Number(viewOf(struct).getBigUint64(at, true));

const LZMA_STREAM = { size: 136, nextIn: 0, availIn: 8, nextOut: 24, availOut: 32 };
const LZMA = { concatenated: 8, run: 0, finish: 3, ok: 0, streamEnd: 1, bufferError: 10 };
const LZMA_PROBLEMS: Partial<Record<number, string>> = {
  5: 'there is too little memory',
  6: 'it asks for too much memory',
  8: 'it uses options that this liblzma lacks',
};

export function xzUnpacker(): Unpacker {
  const library = load('liblzma.so.5', 'xz');
  const code = library.func('int lzma_code(void *, int)');
  const stream = fixedMemory(LZMA_STREAM.size);
  library.func('int lzma_stream_decoder(void *, uint64_t, uint32_t)')(stream, 2 ** (WINDOW_LOG + 1), LZMA.concatenated);
  return {
    step(input, output, isLast) {
      pointAt(stream, LZMA_STREAM.nextIn, input);
      pointAt(stream, LZMA_STREAM.nextOut, output);
      const result = code(stream, isLast ? LZMA.finish : LZMA.run) as number;
      const isSound = [LZMA.ok, LZMA.streamEnd, LZMA.bufferError].includes(result);
      return {
        read: input.length - sizeAt(stream, LZMA_STREAM.availIn),
        written: output.length - sizeAt(stream, LZMA_STREAM.availOut),
        isAtEnd: result === LZMA.streamEnd,
        problem: isSound ? undefined : (LZMA_PROBLEMS[result] ?? 'its data is corrupt'),
      };
    },
    close() {
      library.func('void lzma_end(void *)')(stream);
    },
  };
}

const ZSTD_BUFFER = { size: 24, position: 16 };
const ZSTD_WINDOW_LOG_MAX = 100;

function zstdBuffer(bytes: Uint8Array): Uint8Array {
  const struct = fixedMemory(ZSTD_BUFFER.size);
  pointAt(struct, 0, bytes);
  return struct;
}

export function zstdUnpacker(): Unpacker {
  const library = load('libzstd.so.1', 'zstd');
  // An error is a small negative number, when its size_t is read as signed.
  const decompress = library.func('int64_t ZSTD_decompressStream(void *, void *, void *)');
  const errorName = library.func('const char *ZSTD_getErrorName(int64_t)');
  const context: unknown = library.func('void *ZSTD_createDCtx()')();
  library.func('size_t ZSTD_DCtx_setParameter(void *, int, int)')(context, ZSTD_WINDOW_LOG_MAX, WINDOW_LOG);
  let isAtEnd = false;
  return {
    step(input, output) {
      const from = zstdBuffer(input);
      const to = zstdBuffer(output);
      const result = Number(decompress(context, to, from));
      const read = sizeAt(from, ZSTD_BUFFER.position);
      const written = sizeAt(to, ZSTD_BUFFER.position);
      // A call with nothing to do asks for the next frame's header, which need not come.
      if (read + written > 0) isAtEnd = result === 0;
      return { read, written, isAtEnd, problem: result < 0 ? String(errorName(result)).toLowerCase() : undefined };
    },
    close() {
      library.func('size_t ZSTD_freeDCtx(void *)')(context);
    },
  };
}
