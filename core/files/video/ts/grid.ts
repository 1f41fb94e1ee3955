/** Where the 188-byte packets of a transport stream lie. */
import type { Peek } from '../../containers';

export const SYNC = 0x47;
export const PACKET_BYTES = 188;
/** Blu-ray and AVCHD put 4 bytes before each packet, and DVB may put 16 after it. */
const PITCHES = [188, 192, 204];
const CLEAN_PACKETS = 8;
const PACKETS_TRIED = 32;
const LEAST_PACKETS = 4;
const NULL_PID = 0x1fff;

export interface Grid {
  readonly first: number;
  readonly pitch: number;
}

export const pidAt = (bytes: Uint8Array, at: number): number => ((bytes[at + 1] & 0x1f) << 8) | bytes[at + 2];

/** A receiver sets the transport error bit of a packet that it could not repair. */
export const isMarkedBad = (bytes: Uint8Array, at: number): boolean => (bytes[at + 1] & 0x80) !== 0;

/** A flat picture can repeat the sync byte too, but it does not count its packets. */
function isRun(bytes: Uint8Array, { first, pitch }: Grid): boolean {
  const counters = new Map<number, number>();
  let packets = 0;
  let inTurn = 0;
  let flaws = 0;
  for (let at = first; at + 4 <= bytes.length && packets < PACKETS_TRIED; at += pitch) {
    const pid = pidAt(bytes, at);
    const hasPayload = (bytes[at + 3] & 0x10) !== 0;
    const counter = bytes[at + 3] & 15;
    if (bytes[at] !== SYNC) return false;
    packets++;
    if (isMarkedBad(bytes, at) || (bytes[at + 3] & 0x30) === 0) flaws++;
    else if (hasPayload && pid !== NULL_PID) {
      if (counter === counters.get(pid)) inTurn++;
      else if (counters.has(pid)) flaws++;
      counters.set(pid, (counter + 1) & 15);
    }
    if (packets === CLEAN_PACKETS && flaws === 0 && counters.size > 0) return true;
  }
  // A lossy link spoils the first packets as it does any others.
  return packets >= LEAST_PACKETS && counters.size > 0 && (flaws === 0 || inTurn >= 2 * flaws);
}

/** A capture may begin inside a packet. It goes by the bytes that are at hand, so it does not hold up a pipe. */
export function packetGridOf(peek: Peek): Grid | undefined {
  const longest = Math.max(...PITCHES);
  const start = peek(0, 4);
  const mayBeAligned = start[0] === SYNC && (start[3] & 0xf0) === 0x10;
  const bytes = peek(0, mayBeAligned ? LEAST_PACKETS * PACKET_BYTES : 1, (PACKETS_TRIED + 1) * longest);
  for (let first = bytes.indexOf(SYNC); first >= 0 && first < longest; first = bytes.indexOf(SYNC, first + 1)) {
    const pitch = PITCHES.find((each) => isRun(bytes, { first, pitch: each }));
    if (pitch) return { first, pitch };
  }
  return undefined;
}
