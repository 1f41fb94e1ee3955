/** The buffers of uvcvideo's metadata node: a run of records, each the host's time and then a payload header. */
import type { FrameClock, FrameMetadata } from '../model/arrival';
import { viewOf } from '../common/numbers';
import { FLAGS_AT, FrameClockReader, SHORTEST_HEADER, standardLength } from './payload';

const NANOSECONDS_LOW_AT = 0;
const NANOSECONDS_HIGH_AT = 4;
const HEADER_AT = 10;

const KEEPS_VENDOR_BYTES: ReadonlyMap<string, boolean> = new Map([
  ['UVCH', false],
  ['D4XX', true],
  ['UVCM', true],
]);

/** Undefined for a buffer with no PTS or SCR, or in a format that is not known. A cut record is left out. */
export function clockOf({ format, data }: FrameMetadata): FrameClock | undefined {
  const keepsVendorBytes = KEEPS_VENDOR_BYTES.get(format);
  if (keepsVendorBytes === undefined) return undefined;
  const view = viewOf(data);
  const reader = new FrameClockReader();
  let record = 0;
  while (record + HEADER_AT + SHORTEST_HEADER <= data.length) {
    const header = record + HEADER_AT;
    // UVCH leaves the vendor bytes out, but its length byte still counts them.
    const length = keepsVendorBytes ? data[header] : standardLength(data[header + FLAGS_AT]);
    if (length < SHORTEST_HEADER || header + length > data.length) break;
    const high = view.getUint32(record + NANOSECONDS_HIGH_AT, true);
    const low = view.getUint32(record + NANOSECONDS_LOW_AT, true);
    reader.add(data, header, Math.round((high * 2 ** 32 + low) / 1000));
    record = header + length;
  }
  return reader.clock();
}
