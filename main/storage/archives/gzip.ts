/** Node's zlib, a step at a time and without the event loop, since the readers of files cannot wait. */
import { constants, createGunzip, type Gunzip } from 'node:zlib';
import type { Unpacker } from '../../../native/ffi/unpackers';
import { isZeros } from '../filler';

type Span = [bytes: Uint8Array, offset: number, length: number];

/** What `gunzipSync` itself runs on. Node documents no way to do a part of that work. */
interface Engine extends Gunzip {
  readonly _handle: { writeSync(flush: number, ...spans: [...Span, ...Span]): void };
  readonly _writeState: readonly [outputLeft: number, inputLeft: number];
}

export function gzipUnpacker(): Unpacker {
  const engine = createGunzip() as Engine;
  engine.on('error', () => undefined);
  let isInPadding = false;
  return {
    step(input, output, isLast) {
      if (isInPadding) {
        const problem = isZeros(input) ? undefined : 'more data follows a gap of zeros';
        return { read: input.length, written: 0, isAtEnd: true, problem };
      }
      const flush = isLast ? constants.Z_FINISH : constants.Z_NO_FLUSH;
      engine._handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
      const failure: NodeJS.ErrnoException | null = engine.errored;
      const problem = failure?.code === 'Z_BUF_ERROR' ? undefined : failure?.message;
      if (failure) return { read: input.length, written: 0, isAtEnd: false, problem };
      const [outputLeft, inputLeft] = engine._writeState;
      // Node takes a zero after a member for padding, and reads no further.
      isInPadding = outputLeft > 0 && inputLeft > 0;
      return { read: input.length - inputLeft, written: output.length - outputLeft, isAtEnd: isLast && outputLeft > 0 };
    },
    close: () => engine.destroy(),
  };
}
