/** How many frames a step in the sequence numbers stands for. */
import { clamp } from '../common/numbers';
import { framesLost, type FrameInfo } from '../model/frame';
import type { SourceInfo } from '../model/source';

/** A step of 2 in less than this many frame times has lost nothing. */
const SOONER_THAN_TWO = 1.5;
/** One timestamp may be off. With this lead the matter is settled, and the camera may then slow down in dim light. */
const SURE_LEAD = 8;

/**
 * Before its fix of 2026, uvcvideo counts a frame twice if the camera does not mark its end (EOF). Such a stream is
 * numbered 0, 2, 4 at its full rate, and never steps by 1.
 */
export type Numbering = 'plain' | 'doubled' | 'open';

export type NumberedSource = Pick<SourceInfo, 'device' | 'fps'>;

export class GapCounter {
  /** It is `open` until the steps tell. */
  numbering: Numbering = 'open';
  /** In microseconds. Only a webcam has one, since no other driver counts twice. */
  private framePeriod?: number;
  private previous?: Pick<FrameInfo, 'sequence' | 'timestamp'>;
  /** The steps of 2 that came too soon to have lost a frame, less those that did not. */
  private lead = 0;

  follow({ device, fps }: NumberedSource): void {
    this.framePeriod = device?.driver === 'uvcvideo' && fps ? 1e6 / fps : undefined;
  }

  /** The frames that went missing just before this one. */
  add({ sequence, timestamp }: Pick<FrameInfo, 'sequence' | 'timestamp'>): number {
    const { previous, framePeriod } = this;
    this.previous = { sequence, timestamp };
    if (!previous) return 0;
    const skipped = framesLost(previous.sequence, sequence);
    if (sequence === previous.sequence + 1) this.numbering = 'plain';
    if (this.numbering === 'plain' || skipped === 0 || !framePeriod) return skipped;

    const periods = (timestamp - previous.timestamp) / framePeriod;
    if (skipped === 1) this.weigh(periods > 0 && periods < SOONER_THAN_TWO);
    if (this.numbering === 'open') return skipped;
    // A frame that found no buffer is counted once and any other twice, so the numbers only bound the loss.
    return clamp(Math.round(periods) - 1, Math.floor(skipped / 2), skipped - 1);
  }

  private weigh(isTooSoon: boolean): void {
    if (this.lead === SURE_LEAD) return;
    this.lead = Math.max(-SURE_LEAD, this.lead + (isTooSoon ? 1 : -1));
    const isDoubled = this.lead === 0 ? isTooSoon : this.lead > 0;
    this.numbering = isDoubled ? 'doubled' : 'open';
  }
}
