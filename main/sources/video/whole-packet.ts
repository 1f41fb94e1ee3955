/** Undoes what a container did to a packet to store it. */
import { constants, inflateSync } from 'node:zlib';
import { joinBytes } from '../../../core/common/numbers';
import { BAD_ZLIB } from '../../../core/diagnosis/reports/videos';
import type { Coding, Packet, Track } from '../../../core/files/video/track';
import type { Finding } from '../../../core/model/finding';
import { MAX_FRAME_BYTES } from '../../../core/model/limits';

/** Four floats, and room for padding and headers. */
const MOST_PIXEL_BYTES = 16;
const MOST_EXTRA_BYTES = 2 ** 22;

function inflated(stored: Uint8Array, { width, height }: Coding, note: (found: Finding) => void): Uint8Array {
  const maxOutputLength = Math.min(MAX_FRAME_BYTES, MOST_PIXEL_BYTES * width * height + MOST_EXTRA_BYTES);
  try {
    return inflateSync(stored, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    note(BAD_ZLIB);
    return new Uint8Array(0);
  }
}

export function wholePacket(
  track: Track,
  { prefix }: Packet,
  stored: Uint8Array,
  note: (found: Finding) => void,
): Uint8Array {
  if (track.isDeflated) return inflated(stored, track.coding, note);
  const bytes = track.unwrap?.(stored) ?? stored;
  return prefix ? joinBytes([prefix, bytes]) : bytes;
}
