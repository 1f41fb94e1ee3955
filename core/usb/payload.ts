/** The header that begins each UVC payload: its length, its flags, then PTS and SCR if flagged, then vendor bytes. */
import type { ClockSample, FrameClock } from '../model/arrival';

export const PAYLOAD_FLAG = {
  frameId: 0x01,
  endOfFrame: 0x02,
  pts: 0x04,
  scr: 0x08,
  error: 0x40,
  endOfHeader: 0x80,
} as const;

export const FLAGS_AT = 1;
export const SHORTEST_HEADER = 2;
/** With PTS and SCR. */
export const USUAL_HEADER = 12;
const PTS_BYTES = 4;
/** The camera's clock, then its count of bus frames. */
const SCR_BYTES = 6;

/** The length of a header with these flags and no vendor bytes. */
export const standardLength = (flags: number): number =>
  SHORTEST_HEADER + (flags & PAYLOAD_FLAG.pts ? PTS_BYTES : 0) + (flags & PAYLOAD_FLAG.scr ? SCR_BYTES : 0);

const u32 = (bytes: Uint8Array, at: number): number =>
  (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;

/** Of the header at `at`. */
export function ptsOf(bytes: Uint8Array, at: number): number | undefined {
  const hasPts = bytes[at + FLAGS_AT] & PAYLOAD_FLAG.pts && bytes[at] >= SHORTEST_HEADER + PTS_BYTES;
  return hasPts ? u32(bytes, at + SHORTEST_HEADER) : undefined;
}

/** Gathers one frame's clock from its payload headers, which are added in order. */
export class FrameClockReader {
  private pts?: number;
  private first?: ClockSample;
  private promptest?: ClockSample;
  private lastScr = 0;
  private lastHostTime = 0;
  private longestPause = 0;

  /** The header is at `at`, and the host saw it at `hostTime` microseconds. */
  add(bytes: Uint8Array, at: number, hostTime: number): void {
    const flags = bytes[at + FLAGS_AT];
    if (bytes[at] < standardLength(flags)) return;
    let field = at + SHORTEST_HEADER;
    if (flags & PAYLOAD_FLAG.pts) {
      this.addPts(u32(bytes, field));
      field += PTS_BYTES;
    }
    if (flags & PAYLOAD_FLAG.scr) this.addScr(u32(bytes, field), hostTime);
  }

  clock(): FrameClock | undefined {
    const { pts, first, promptest } = this;
    if (pts === undefined && !first) return undefined;
    return { ...(pts !== undefined && { pts }), ...first, ...(promptest && { promptest }) };
  }

  /** Idle payloads before a frame's data may hold zero or the PTS of the frame before, so the last value counts. */
  private addPts(pts: number): void {
    if (pts === this.pts || (pts === 0 && this.pts !== undefined)) return;
    if (this.pts !== undefined) this.first = undefined;
    this.pts = pts;
  }

  private addScr(scr: number, hostTime: number): void {
    // Some cameras leave the SCR of an idle payload blank.
    if (scr === 0) return;
    this.first ??= { scr, hostTime };
    // UVC 1.5 repeats one SCR all through a frame, and only its first arrival is near the time that it tells.
    if (scr === this.lastScr) return;
    // The host sees payloads in batches. The one before a pause ended its batch, so it had waited least.
    const pause = hostTime - this.lastHostTime;
    if (this.lastScr !== 0 && pause > this.longestPause) {
      this.promptest = { scr: this.lastScr, hostTime: this.lastHostTime };
      this.longestPause = pause;
    }
    this.lastScr = scr;
    this.lastHostTime = hostTime;
  }
}
