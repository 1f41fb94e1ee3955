/** Decides where each record of a ring goes. */
import { SLOTS, TABLE_BYTES } from '../../../core/bridge/ring';
import { alignUp } from '../../../core/common/numbers';

/** The newest records stay, for a page that is a little behind: at least 4, and up to 128 small ones. */
const KEPT = { fewest: 4, most: 128, bytes: 2 ** 24 };
const PAGE = 4096;
/** Some AMD processors copy at a third of their speed between places that are nearly alike within their pages. */
const INTO_PAGE = PAGE / 2;
const LAST_STAMP = 2 ** 31 - 1;

export interface Place {
  readonly slot: number;
  readonly stamp: number;
  readonly offset: number;
  readonly length: number;
}

const roomFor = (length: number): number => alignUp(Math.max(1, length), PAGE);

export class Places {
  /** Oldest first. */
  private taken: Place[] = [];
  private stamp = 0;

  /** `retire` gives a record up, or says false if it is still in use. */
  constructor(private readonly retire: (place: Place) => boolean) {}

  /** Gives up the old records that nobody uses. */
  sweep(): void {
    const old = this.taken.splice(0, this.taken.length - this.countKept());
    this.taken = [...old.filter((place) => !this.retire(place)), ...this.taken];
  }

  /** In the first gap that has room, which is the likeliest to be in the processor's cache. */
  take(length: number): Place {
    // Only a page that never lets go could fill the table, and it must not end the stream.
    if (this.taken.length === SLOTS) this.taken.shift();
    let offset = TABLE_BYTES + INTO_PAGE;
    for (const other of this.taken.toSorted((a, b) => a.offset - b.offset)) {
      if (other.offset - offset >= roomFor(length)) break;
      offset = other.offset + roomFor(other.length);
    }
    this.stamp = (this.stamp % LAST_STAMP) + 1;
    const place = { slot: this.freeSlot(), stamp: this.stamp, offset, length };
    this.taken.push(place);
    return place;
  }

  private countKept(): number {
    let count = 0;
    let bytes = 0;
    for (const { length } of this.taken.toReversed()) {
      bytes += length;
      if (count >= KEPT.most || (count >= KEPT.fewest && bytes > KEPT.bytes)) break;
      count++;
    }
    return count;
  }

  private freeSlot(): number {
    const used = new Set(this.taken.map(({ slot }) => slot));
    let slot = 0;
    while (used.has(slot)) slot++;
    return slot;
  }
}
