/**
 * Tells whose doing a gap is. `v4l2-ctl` gives a buffer back only when it has been written, so a slow link or a slow
 * reader leaves the driver with none, and the driver skips whole frames.
 */
import type { Arrival } from '../../../core/model/arrival';
import type { Report } from './reports';

const MOST_BUFFERS = 64;
const MOMENTS_KEPT = 2048;
/** A reader that spent less of its time than this waiting for frames was itself the slow one. */
const IDLE_SHARE = 0.3;

interface Written {
  readonly index: number;
  readonly timestamp: number;
  /** When its buffer went back to the driver, on the board's clock. */
  readonly freedAt: number;
}

/** All times are in microseconds. */
export class Backlog {
  private readonly recent: Written[] = [];
  private readonly moments: { readonly time: number; readonly waited: number }[] = [];
  /** Our clock less the board's, with the least delay that has been seen. */
  private offset = Infinity;
  /** How far the driver's timestamps run ahead of the board's clock. */
  private lead = 0;

  /** `heardAt` is when its report came, and `waited` how long the reader has waited for frames in all, by `now`. */
  add(report: Report, heardAt: number, now: number, waited: number): Arrival {
    const { index, timestamp } = report;
    if (timestamp === 0) return {};
    this.lead = Math.max(this.lead, -(report.delay ?? 0));
    const delay = report.delay === undefined ? undefined : report.delay + this.lead;
    this.offset = Math.min(this.offset, heardAt - timestamp - (delay ?? 0));
    const freedAt = delay === undefined ? heardAt - this.offset : timestamp + delay;
    const starvedSince = this.starvedSince(index);
    if (this.recent.push({ index, timestamp, freedAt }) > MOST_BUFFERS) this.recent.shift();
    if (this.moments.push({ time: now, waited }) > MOMENTS_KEPT) this.moments.shift();
    if (starvedSince === undefined) return { wasLate: false };
    const before = this.moments.findLast(({ time }) => time <= starvedSince + this.offset) ?? this.moments[0];
    const wasIdle = waited - before.waited >= IDLE_SHARE * (now - before.time);
    return wasIdle ? { wasLate: false, wasHeldUp: true } : { wasLate: true };
  }

  /** When the frame that last had this buffer was taken, if the buffer came back too late to follow the frame before. */
  private starvedSince(index: number): number | undefined {
    const { recent } = this;
    const last = recent.findLastIndex((written) => written.index === index);
    if (last < 0) return undefined;
    // Some hardware needs a buffer in hand beside the one that it is filling.
    const reserve = recent.length - last > 3 ? 1 : 0;
    return recent[last + reserve].freedAt > recent[recent.length - 1].timestamp ? recent[last].timestamp : undefined;
  }
}
