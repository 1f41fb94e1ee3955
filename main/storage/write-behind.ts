import { sum } from '../../core/common/numbers';
import type { Sink } from './sink';
import { reusedBuffer } from './byte-file';

/** Lets the next frame be decoded while another thread writes the last. A failure is thrown by the call after it. */
export function writeBehind(sink: Sink): Sink {
  const buffers = [reusedBuffer(), reusedBuffer()];
  let writing = Promise.resolve();
  return {
    ...sink,
    async write(parts) {
      const copy = buffers.reverse()[0](sum(parts.map((part) => part.length)));
      parts.reduce((at, part) => (copy.set(part, at), at + part.length), 0);
      await writing;
      (writing = sink.write([copy])).catch(() => undefined);
    },
    close: () => writing.then(() => sink.close()),
    discard: () => writing.catch(() => undefined).then(() => sink.discard()),
  };
}
