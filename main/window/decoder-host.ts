import type { RemoteDecoded } from '../../core/bridge/bridge';
import type { StreamDecoder } from '../../core/codecs/codec';
import { closedFailure, Failure } from '../../core/model/failure';
import { formatOf } from '../../core/formats/table';
import { bareFrame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import type { Ring } from './ring/ring';

/** Runs the decoders that are child processes for the page, which uses one at a time. */
export class DecoderHost {
  private current?: { id: number; decoder: StreamDecoder };
  private isEnded = false;

  constructor(readonly ring: Ring) {}

  async feed(id: number, reading: Reading, data: Uint8Array | null): Promise<RemoteDecoded[]> {
    const format = formatOf(reading.format);
    if (format.kind === 'raw' || format.decoder === 'builtin' || format.decoder === 'none')
      throw new Failure('unsupported', `${format.id} has no outside decoder`, 'check the format');
    const { openExternal } = await import('../decoders/external');
    if (this.isEnded) throw closedFailure();
    if (this.current?.id !== id) this.close();
    this.current ??= { id, decoder: openExternal(format.codec, format.id) };
    const { decoder } = this.current;
    const pictures = await (data ? decoder.feed(bareFrame(data), reading) : decoder.finish());
    if (this.isEnded) throw closedFailure();
    const tickets = this.ring.write(pictures.map((picture) => [picture.data]));
    return pictures.map(({ shape, color, report }, index) => ({ shape, color, report, ticket: tickets[index] }));
  }

  close(id = this.current?.id): void {
    if (id !== this.current?.id) return;
    this.current?.decoder.close();
    this.current = undefined;
  }

  /** After this it never touches the ring. */
  end(): void {
    this.close();
    this.isEnded = true;
  }
}
