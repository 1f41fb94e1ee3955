import { joinBytes, sum } from '../../core/common/numbers';
import type { Sink } from './sink';
import { reusedBuffer } from './byte-file';

/** Lets the next frame be decoded while another thread writes the last. A failure is thrown by the call after it. */
export function writeBehind(sink: Sink): Sink {
  const buffers = [reusedBuffer(), reusedBuffer()];
  let writing = Promise.resolve();
  return {
    ...sink,
    async write(parts) {
      const [idleBuffer] = buffers.reverse();
      const copy = joinBytes(parts, idleBuffer(sum(parts.map((part) => part.length))));
      await writing;
      writing = sink.write([copy]);
      writing.catch(() => undefined);
    },
    close: () => writing.then(() => sink.close()),
    discard: () => writing.catch(() => undefined).then(() => sink.discard()),
  };
}
