/** Turns compressed frames into planes, in shared memory. */
import { wrap, type Remote } from 'comlink';
import { LiveDecoder } from '../../core/codecs/live-decoder';
import { codecFor } from '../../core/codecs/registry';
import { SeekingDecoder } from '../../core/codecs/seeking-decoder';
import type { Decoded } from '../../core/decode/picture';
import { Failure, unwrap } from '../../core/model/failure';
import type { Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { outsideDecoders, type Host } from './outside-decoders';
import { serve } from './serve';
import { inSharedMemory } from './shared-memory';

const hostArrives = new Promise<{ host: Remote<Host> }>((resolve) => {
  const receive = (event: MessageEvent<MessagePort>): void => {
    event.stopImmediatePropagation();
    resolve({ host: wrap<Host>(event.data) });
  };
  addEventListener('message', receive, { once: true });
});

/** One decoder at a time; `key` changes when a new one is needed. */
let current: { key: string; decoder: LiveDecoder | SeekingDecoder } | undefined;

function decoderFor<T extends LiveDecoder | SeekingDecoder>(key: string, make: () => T): T {
  if (current?.key !== key) {
    current?.decoder.close();
    current = undefined;
    current = { key, decoder: make() };
  }
  return current.decoder as T;
}

const shared = (decoded: Decoded, spare?: SharedArrayBuffer): Decoded => ({
  ...decoded,
  data: inSharedMemory(decoded.data, spare),
});

const api = {
  /** Undefined while the decoder has taken the frame but has no new picture yet. */
  async live(key: string, frame: Frame, reading: Reading, spare?: SharedArrayBuffer): Promise<Decoded | undefined> {
    const { host } = await hostArrives;
    // A pipe may stop at any frame, which must then be on the screen. A driver, which sets flags, sends the next one.
    const isFromDriver = frame.flags !== 0;
    const decoder = decoderFor(key, () => new LiveDecoder(codecFor(reading, outsideDecoders(host, isFromDriver))));
    const newest = (await decoder.feed(frame, reading)).at(-1);
    if (decoder.isWaitingForKey)
      throw new Failure('undecodable', 'Waiting for a key frame', 'the picture starts at the next one');
    return newest && shared(newest, spare);
  },

  async stored(
    key: string,
    { index, place }: { index: number; place?: number },
    frame: Frame,
    reading: Reading,
    spare?: SharedArrayBuffer,
  ): Promise<Decoded> {
    const { host } = await hostArrives;
    const isTimed = place !== undefined;
    inHand = isTimed ? undefined : { index, frame };
    const fetch = async (at: number): Promise<Frame | undefined> =>
      at === inHand?.index ? inHand.frame : unwrap(await host.fetch(at, isTimed));
    return shared(
      await decoderFor(
        key,
        () => new SeekingDecoder(codecFor(reading, outsideDecoders(host, true)), fetch, reading, isTimed),
      ).at(place ?? index),
      spare,
    );
  },
};

/** The frame being asked for, which need not be fetched again. */
let inHand: { index: number; frame: Frame } | undefined;

export type DecodeApi = typeof api;
serve(api);
