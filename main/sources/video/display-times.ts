import { copyOf } from '../held-frames';
import type { Delivery } from '../source';

/** Encoders show a picture at most this many packets before its place in the stream. */
const HELD_BACK = 4;
/** A stream that has had no B-frame by then is passed on with no delay. */
const PACKETS_WATCHED = 32;

/** B-frames are sent after pictures that are shown later. As in a file, the nth packet gets the nth picture's time. */
export async function* withDisplayTimes(packets: AsyncIterable<Delivery>): AsyncGenerator<Delivery> {
  const held: Delivery[] = [];
  const times: number[] = [];
  let seen = 0;
  let reorders = false;

  function* release(kept: number): Generator<Delivery> {
    times.sort((a, b) => a - b);
    for (const packet of held.splice(0, Math.max(0, held.length - kept)))
      yield { ...packet, frame: { ...packet.frame, timestamp: times.shift() ?? 0 } };
  }

  for await (const packet of packets) {
    const { timestamp } = packet.frame;
    reorders ||= times.some((earlier) => timestamp < earlier);
    held.push(copyOf(packet));
    times.push(timestamp);
    seen++;
    yield* release(reorders || seen < PACKETS_WATCHED ? HELD_BACK : 0);
  }
  yield* release(0);
}
