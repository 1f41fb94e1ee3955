/** How many frames a step in the sequence numbers stands for. */
import { framesLost, type FrameInfo } from '../model/frame';
import type { SourceInfo } from '../model/source';

/** A step of 2 in less than this many frame times has lost nothing. */
const SOONER_THAN_TWO = 1.5;

/**
 * Before its fix of 2026, uvcvideo counts a frame twice if the camera does not mark its end (EOF). Such a stream is
 * numbered 0, 2, 4 at its full rate, and never steps by 1.
 */
export type Numbering = 'plain' | 'doubled' | 'open';

export class GapCounter {
  /** It is `open` until a step tells. */
  numbering: Numbering = 'open';
  /** In microseconds. Only a webcam has one, since no other driver counts twice. */
  private framePeriod?: number;
  private previous?: Pick<FrameInfo, 'sequence' | 'timestamp'>;

  follow({ device, fps }: Pick<SourceInfo, 'device' | 'fps'>): void {
    this.framePeriod = device?.driver === 'uvcvideo' && fps ? 1e6 / fps : undefined;
  }

  /** The frames that went missing just before this one. */
  add({ sequence, timestamp }: Pick<FrameInfo, 'sequence' | 'timestamp'>): number {
    const { previous, framePeriod = 0 } = this;
    this.previous = { sequence, timestamp };
    if (!previous) return 0;
    const skipped = framesLost(previous.sequence, sequence);
    const elapsed = timestamp - previous.timestamp;
    const isTooSoon = skipped === 1 && elapsed > 0 && elapsed < SOONER_THAN_TWO * framePeriod;
    if (sequence === previous.sequence + 1) this.numbering = 'plain';
    if (this.numbering === 'open' && isTooSoon) this.numbering = 'doubled';
    return this.numbering === 'doubled' ? Math.floor(skipped / 2) : skipped;
  }
}
