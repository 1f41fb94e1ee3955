/** Which of a track's pictures are shown, and when. Frame n is the nth that a player would show. */
import { sum } from '../../common/numbers';
import type { PacketIndex } from './packet-index';
import { REORDER_REACH } from './rate';
import type { Edit } from './track';

export interface Moment {
  /** Its number among all the track's pictures, in the order of display. */
  readonly picture: number;
  /** In seconds. */
  readonly time: number;
}

const SLACK_SECONDS = 1e-7;

export class Timeline {
  private readonly firsts = new Map<Edit, number>();

  /** `lead` is how many pictures at the start cannot be decoded. */
  constructor(
    private readonly index: PacketIndex,
    private readonly reorders: boolean,
    private readonly lead: number,
    private readonly edits?: readonly Edit[],
  ) {}

  /** Undefined past the last frame. */
  at(frame: number): Moment | undefined {
    if (!this.edits) {
      const time = this.timeOf(this.lead + frame);
      return time === Infinity ? undefined : { picture: this.lead + frame, time };
    }
    let rest = frame;
    for (const edit of this.edits) {
      const first = this.firstOf(edit);
      const time = this.timeOf(first + rest);
      // A stream's fragments may be joined long after the start of its one endless edit.
      const origin = edit.duration === Infinity ? edit.from : this.timeOf(first);
      const shownAt = edit.shownAt + (time - origin) / edit.rate;
      if (time < endOf(edit)) return { picture: first + rest, time: shownAt };
      rest -= this.firstFrom(endOf(edit), first, first + rest) - first;
    }
    return undefined;
  }

  count(exactly: boolean): { frames: number; isExact: boolean } {
    const { frames: stored, isExact } = this.index.count(exactly);
    if (!this.edits || !isExact) return { frames: Math.max(0, stored - this.lead), isExact };
    const lengthOf = (edit: Edit): number =>
      this.firstFrom(endOf(edit), this.firstOf(edit), stored) - this.firstOf(edit);
    return { frames: sum(this.edits.map(lengthOf)), isExact };
  }

  /** Infinity past the last picture. */
  private timeOf(picture: number): number {
    const own = this.index.packet(picture);
    if (!own || !this.reorders) return own?.time ?? Infinity;
    const from = Math.max(0, picture - REORDER_REACH);
    const near = [];
    for (let number = from; number <= picture + REORDER_REACH; number++) {
      const packet = this.index.packet(number);
      if (packet) near.push(packet.time);
    }
    return near.sort((a, b) => a - b)[picture - from];
  }

  private firstOf(edit: Edit): number {
    let first = this.firsts.get(edit);
    if (first !== undefined) return first;
    const from = edit.from - SLACK_SECONDS;
    let reach = 1;
    while (this.timeOf(this.lead + reach) < from) reach *= 2;
    first = this.firstFrom(from, this.lead, this.lead + reach);
    this.firsts.set(edit, first);
    return first;
  }

  /** The first picture from `low` on that is not before a time, or else `high`. */
  private firstFrom(time: number, low: number, high: number): number {
    let before = low - 1;
    let after = Math.max(low, high);
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (this.timeOf(middle) < time) before = middle;
      else after = middle;
    }
    return after;
  }
}

const endOf = ({ from, duration }: Edit): number => from + duration - SLACK_SECONDS;
