/** The page's side of the decoding workers. */
import { expose } from 'comlink';
import type { DecodedJpeg } from '../../core/codecs/jpeg/decode';
import type { Shrink } from '../../core/codecs/jpeg/image';
import type { Decoded } from '../../core/decode/picture';
import { attempt } from '../../core/model/failure';
import { frameIn, type Frame } from '../../core/model/frame';
import { layoutKey, type Reading } from '../../core/model/reading';
import type { WorkspaceCall } from '../bridge';
import type { Crew } from '../workers/crew';
import type { Host } from '../workers/outside-decoders';
import { Lease } from './buffers';
import type { Readings } from './readings.svelte';
import type { RingAccess } from './ring-access';

/** Equal for readings that decode alike. */
export function decodingKey(reading: Reading): string {
  const { part, field, fieldView, swapBytes, ajpgQuality, ajpgSubsampling } = reading;
  return layoutKey(reading) + JSON.stringify([part, field, fieldView, swapBytes, ajpgQuality, ajpgSubsampling]);
}

export interface Encoded {
  /** Names an unbroken run of frames. */
  readonly stream: string;
  /** Absent for a live frame. */
  readonly index?: number;
  /** In a container's predicted video: its number for the decoder. */
  readonly place?: number;
  readonly frame: Frame;
  readonly reading: Reading;
}

function hostFor(rings: RingAccess, call: WorkspaceCall, readings: Readings): Host {
  const fetched = new Lease();
  const received = new Lease();
  return {
    fetch: (index, isPlace) =>
      attempt(async () => {
        const { notice } = await call('seek', index, readings.changes, isPlace);
        const bytes = notice && (await rings.copy(notice.ticket, fetched));
        return notice && bytes && frameIn(bytes, notice.info);
      }),
    feed: (id, reading, data) => attempt(() => call('feedDecoder', id, reading, data)),
    read: async (ticket) => (await rings.copy(ticket, received)) ?? new Uint8Array(0),
    close: (id) => void attempt(() => call('closeDecoder', id)),
  };
}

export class Decoding {
  private port?: MessagePort;

  constructor(
    rings: RingAccess,
    call: WorkspaceCall,
    readings: Readings,
    private readonly crew: Crew,
  ) {
    const host = hostFor(rings, call, readings);
    crew.decoder.onStart = (started) => {
      const { port1, port2 } = new MessageChannel();
      this.close();
      this.port = port1;
      expose(host, port1);
      started.postMessage(port2, [port2]);
    };
  }

  /** Undefined when a video decoder has nothing new to show yet. */
  async decode({ stream, index, place, frame, reading }: Encoded, into: Lease): Promise<Decoded | undefined> {
    const key = stream + decodingKey(reading);
    const decoded = await (index === undefined
      ? this.crew.decoder.call('live', key, frame, reading, into.buffer)
      : this.crew.decoder.call('stored', key, { index, place }, frame, reading, into.buffer));
    if (decoded) into.adopt(decoded.data);
    return decoded;
  }

  async decodeJpeg({ data }: Frame, reading: Reading, shrink: Shrink, into: Lease): Promise<DecodedJpeg> {
    const decoded = await this.crew.jpegDecoder.call('decode', data, reading, shrink, into.buffer);
    into.adopt(decoded.data);
    return decoded;
  }

  /** An open port would keep the whole workspace alive. */
  close(): void {
    this.port?.close();
  }
}
