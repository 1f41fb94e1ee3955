/** The page's side of the decoding worker. */
import { expose } from 'comlink';
import type { Decoded } from '../../core/decode/picture';
import { attempt } from '../../core/model/failure';
import { frameIn, type Frame } from '../../core/model/frame';
import { layoutKey, type Reading } from '../../core/model/reading';
import { bridge, call } from '../bridge';
import type { Host } from '../workers/outside-decoders';
import { decodingWorker } from '../workers/pool';
import { Lease } from './buffers';
import { readings } from './readings.svelte';

const [fetched, received] = [new Lease(), new Lease()];

const host: Host = {
  fetch: (index) =>
    attempt(async () => {
      const { notice } = await call('seek', index, readings.changes);
      const bytes = notice && (await fetched.read(notice.ticket));
      return notice && bytes && frameIn(bytes, notice.info);
    }),
  feed: (id, reading, data) => bridge.call('feedDecoder', id, reading, data),
  read: async (ticket) => (await received.read(ticket)) ?? new Uint8Array(0),
  close: (id) => void bridge.call('closeDecoder', id),
};

const worker = decodingWorker((started) => {
  const { port1, port2 } = new MessageChannel();
  expose(host, port1);
  started.postMessage(port2, [port2]);
});

/** Equal for readings that decode alike. */
export const decodingKey = (reading: Reading): string =>
  layoutKey(reading) +
  JSON.stringify([
    reading.part,
    reading.field,
    reading.fieldView,
    reading.swapBytes,
    reading.ajpgQuality,
    reading.ajpgSubsampling,
  ]);

/** `stream` names an unbroken run of frames; `index` is absent for a live one. */
export async function decode(
  stream: string,
  index: number | undefined,
  frame: Frame,
  reading: Reading,
  into: Lease,
): Promise<Decoded | undefined> {
  const key = stream + decodingKey(reading);
  const decoded = await (index === undefined
    ? worker.call('live', key, frame, reading, into.buffer)
    : worker.call('stored', key, index, frame, reading, into.buffer));
  if (decoded && decoded.data.length > into.buffer.byteLength) into.buffer = decoded.data.buffer as SharedArrayBuffer;
  return decoded;
}
