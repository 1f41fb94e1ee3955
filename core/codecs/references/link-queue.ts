import { tellsOfLoss, type Link } from './links';

/** No stream shows more pictures than this before a key frame that came ahead of them. */
const MOST_LEADING = 16;
const MOST_WAITING = 256;

/**
 * Pairs the pictures that a decoder gives with the links of the frames that it was fed. A decoder answers late, and
 * leaves out what it cannot decode, so the two are brought into step again at each key frame.
 */
export class LinkQueue {
  private readonly waiting: Link[] = [];
  /** How many pictures have overtaken the key frame at the head. */
  private overtakers = 0;

  add(links: readonly Link[]): void {
    for (const link of links) this.waiting.push(link);
    this.waiting.splice(0, this.waiting.length - MOST_WAITING);
  }

  /** Whether one of the next `count` links, short of the far side of a key frame, tells of a loss. */
  isLossNear(count: number): boolean {
    for (const link of this.waiting.slice(0, count)) {
      if (link.isKey) return false;
      if (tellsOfLoss(link)) return true;
    }
    return false;
  }

  /** Removes the links before the next key frame, which has just been shown, so their frames gave no picture. */
  takeUnanswered(): Link[] {
    const { waiting } = this;
    const isHeadStale = this.overtakers > 0 && waiting.at(1)?.isKey;
    const key = waiting.findIndex((link, index) => link.isKey && !(index === 0 && isHeadStale));
    this.overtakers = 0;
    return waiting.splice(0, Math.max(0, key));
  }

  takeAll(): Link[] {
    return this.waiting.splice(0);
  }

  /** `isKey` is what the decoder says of the picture, if it says. */
  take(isKey: boolean | undefined): Link | undefined {
    const { waiting } = this;
    const head = waiting.at(0);
    if (isKey !== false || !head?.isKey) return waiting.shift();
    // It is shown before the key frame, and shares whatever went before that. Or else the key frame gave no picture.
    if (++this.overtakers > MOST_LEADING) {
      this.overtakers = 0;
      waiting.shift();
      return waiting.shift();
    }
    const next = waiting.at(1);
    if (!next || next.isKey) return undefined;
    waiting.splice(1, 1);
    return { ...next, followsLoss: next.followsLoss || head.followsLoss || head.isDamaged };
  }
}
