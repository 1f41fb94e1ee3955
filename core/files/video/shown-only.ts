/** VP8 stores pictures that are only predicted from, each in a packet of its own. They are not frames. */
import type { Cursor, Packet, Track } from './track';

interface CountingCursor extends Cursor {
  readonly inner: Cursor;
  readonly place: number;
}

const SHOW_FRAME = 0x10;

export function shownOnly(track: Track, firstByteOf: (packet: Packet) => number): Track<CountingCursor> {
  const around = (inner: Cursor, place: number): CountingCursor => ({ at: inner.at, inner, place });
  return {
    coding: track.coding,
    start: around(track.start, 0),
    isCutShort: track.isCutShort,
    step({ inner, place }) {
      const step = track.step(inner);
      if (!step?.packet) return step && { next: around(step.next, place) };
      const isShown = (firstByteOf(step.packet) & SHOW_FRAME) !== 0;
      return { next: around(step.next, place + 1), packet: isShown ? { ...step.packet, place } : undefined };
    },
    resume({ inner, place }) {
      const next = track.resume?.(inner);
      return next && around(next, place);
    },
  };
}
