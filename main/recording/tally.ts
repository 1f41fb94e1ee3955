import { isFlagged } from '../../core/model/frame';
import type { Mark, RecordingTotals } from '../../core/model/source';
import type { FrameMessage } from './format';

/** A timeline has no use for more. */
const MOST_MARKS = 10_000;

const isFaulty = (frame: Pick<FrameMessage, 'flags' | 'planes'>): boolean =>
  isFlagged(frame) || frame.planes.every(({ bytesused, dataOffset }) => bytesused <= dataOffset);

/** The totals and marks of a recording, as its frames are written or found. */
export class Tally {
  readonly marks: Mark[] = [];
  private readonly counts = { frames: 0, dropped: 0, lost: 0, errors: 0, broken: 0, late: 0 };
  private heldUp = 0;
  private first?: bigint;
  private seconds = 0;

  /** Gives the frame's number. */
  add(
    message: Pick<FrameMessage, 'flags' | 'planes' | 'dropped' | 'lost'> & {
      arrival?: { wasLate?: boolean; wasHeldUp?: boolean };
    },
    time: bigint,
  ): number {
    const frame = this.counts.frames++;
    const faults = { dropped: message.dropped, lost: message.lost, error: Number(isFaulty(message)) };
    this.counts.dropped += faults.dropped;
    this.counts.lost += faults.lost;
    this.counts.errors += faults.error;
    if (message.arrival?.wasLate) this.counts.late += faults.dropped;
    if (message.arrival?.wasHeldUp) this.heldUp += faults.dropped;
    for (const kind of ['dropped', 'lost', 'error'] as const)
      if (faults[kind] && this.marks.length < MOST_MARKS) this.marks.push({ frame, kind });
    this.first ??= time;
    this.seconds = Number(time - this.first) / 1e9;
    return frame;
  }

  /** For a frame that turns out to be damaged after it has been added. */
  addDamage(message: Pick<FrameMessage, 'flags' | 'planes'>, frame: number): void {
    if (isFaulty(message)) return;
    this.counts.errors++;
    this.counts.broken++;
    const place = this.marks.findLastIndex((mark) => mark.frame <= frame) + 1;
    if (this.marks.length < MOST_MARKS) this.marks.splice(place, 0, { frame, kind: 'error' });
  }

  /** `pending` are the frames missed since the last one written. */
  totals(bytes: number, pending = { dropped: 0, lost: 0 }): RecordingTotals {
    const { counts, seconds, heldUp } = this;
    return {
      ...counts,
      ...(heldUp > 0 && { heldUp }),
      dropped: counts.dropped + pending.dropped,
      lost: counts.lost + pending.lost,
      bytes,
      seconds,
    };
  }
}
