/** Decoders that are not our own: WebCodecs where it has the codec, and else a child of the main process. */
import type { Remote } from 'comlink';
import type { RemoteDecoded } from '../../core/bridge/bridge';
import type { Ticket } from '../../core/bridge/ring';
import type { StreamDecoder } from '../../core/codecs/codec';
import type { OpenExternal } from '../../core/codecs/registry';
import type { Decoded } from '../../core/decode/picture';
import { unwrap, type Outcome } from '../../core/model/failure';
import { bareFrame, type Frame } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { WEB_CODECS, WebDecoder } from './webcodecs';

/** What the page does for the decoding worker. Bytes that it gives last until its next call. */
export interface Host {
  fetch(index: number, isPlace: boolean): Promise<Outcome<Frame | undefined>>;
  feed(id: number, reading: Reading, data: Uint8Array | null): Promise<Outcome<RemoteDecoded[]>>;
  read(ticket: Ticket): Promise<Uint8Array>;
  close(id: number): void;
}

function childDecoder(host: Remote<Host>): StreamDecoder {
  const id = crypto.getRandomValues(new Uint32Array(1))[0];
  let last: Reading | undefined;
  const exchange = async (reading: Reading, data: Uint8Array | null): Promise<Decoded[]> => {
    const pictures: Decoded[] = [];
    for (const { ticket, ...rest } of unwrap(await host.feed(id, reading, data)))
      pictures.push({ ...rest, data: (await host.read(ticket)).slice() });
    return pictures;
  };
  return {
    feed({ data }, reading) {
      last = reading;
      return exchange(reading, data.slice());
    },
    finish: () => (last ? exchange(last, null) : Promise.resolve([])),
    close: () => void host.close(id),
  };
}

/** Until the first has given a picture, what it was fed is kept for the second: it may lack the profile, or be missing. */
function withFallback(first: StreamDecoder, second: () => StreamDecoder): StreamDecoder {
  let decoder = first;
  let fed: [Frame, Reading][] | undefined = [];
  const guarded = async (work: (current: StreamDecoder) => Promise<Decoded[]>, isEnd: boolean): Promise<Decoded[]> => {
    try {
      const pictures = await work(decoder);
      if (pictures.length > 0 || (fed?.length ?? 0) > 64) fed = undefined;
      return pictures;
    } catch (error) {
      if (!fed) throw error;
      const again = fed;
      const pictures = new Array<Decoded>();
      decoder.close();
      decoder = second();
      fed = undefined;
      for (const [frame, reading] of again) pictures.push(...(await decoder.feed(frame, reading)));
      return isEnd ? [...pictures, ...(await decoder.finish())] : pictures;
    }
  };
  return {
    feed(frame, reading) {
      fed?.push([bareFrame(frame.data.slice()), reading]);
      return guarded((current) => current.feed(frame, reading), false);
    },
    finish: () => guarded((current) => current.finish(), true),
    close: () => decoder.close(),
  };
}

/** The browser paints over a damaged frame of these without a word, whereas ffmpeg tells of it. */
const CONCEALED = ['h264', 'avc1'];

/** Without `looksForDamage`, the browser's decoder is preferred for every codec, since it answers a frame or two sooner. */
export function outsideDecoders(host: Remote<Host>, looksForDamage: boolean): OpenExternal {
  return (codec) => {
    const inChild = (): StreamDecoder => childDecoder(host);
    const inBrowser = (): StreamDecoder => new WebDecoder(codec);
    if (!WEB_CODECS[codec] || !('VideoDecoder' in globalThis)) return inChild();
    if (looksForDamage && CONCEALED.includes(codec)) return withFallback(inChild(), inBrowser);
    return withFallback(inBrowser(), inChild);
  };
}
