/** A walk through a track's packets, which leaves a bounded number of bookmarks to return to. */
import { cutShortFinding, damagedFileFinding } from '../../diagnosis/reports/files';
import { ENDS_EARLY, resumedAfter } from '../../diagnosis/reports/videos';
import type { Failure } from '../../model/failure';
import type { Finding } from '../../model/finding';
import { damaged } from '../containers';
import { isDamage, type Cursor, type Leap, type Packet, type Step, type Track } from './track';

const MOST_BOOKMARKS = 4096;
/** A power of two, and enough to look back over a long group of pictures. */
const PACKETS_KEPT = 1024;

export class Trail {
  /** The furthest place reached. */
  frontier: Leap;
  /** Where the furthest packet ends. */
  reach = 0;
  hasEnded = false;
  private bookmarks: Leap[];
  private spacing = 16;
  private last: Leap;
  private readonly kept = new Array<{ number: number; packet: Packet } | undefined>(PACKETS_KEPT);

  constructor(
    private readonly track: Track,
    private readonly size: number,
    readonly origin: Leap,
    private readonly note: (found: Finding) => void,
  ) {
    this.frontier = origin;
    this.last = origin;
    this.bookmarks = [origin];
  }

  /** Undefined past the last whole packet. */
  packet(number: number): Packet | undefined {
    const kept = this.kept[number % PACKETS_KEPT];
    if (kept?.number === number) return kept.packet;
    if (this.hasEnded && number >= this.frontier.number) return undefined;
    this.last = this.nearestBefore(number);
    let packet: Packet | undefined;
    do packet = this.advance();
    while (packet && this.last.number <= number);
    return packet;
  }

  private nearestBefore(number: number): Leap {
    if (number >= this.frontier.number) return this.frontier;
    const bookmark = this.bookmarks[Math.floor((number - this.origin.number) / this.spacing)];
    return this.last.number <= number && this.last.number > bookmark.number ? this.last : bookmark;
  }

  private advance(): Packet | undefined {
    const { number, cursor } = this.last;
    const { next, packet } = this.nextPacket(cursor, number) ?? {};
    if (!next || !packet) {
      this.hasEnded = true;
      return undefined;
    }
    this.kept[number % PACKETS_KEPT] = { number, packet };
    this.last = { number: number + 1, cursor: next };
    if (number === this.frontier.number) this.extendTo(this.last, packet);
    return packet;
  }

  private extendTo(place: Leap, { offset, length }: Packet): void {
    this.frontier = place;
    this.reach = offset + length;
    if ((place.number - this.origin.number) % this.spacing !== 0) return;
    this.bookmarks.push(place);
    if (this.bookmarks.length <= MOST_BOOKMARKS) return;
    this.bookmarks = this.bookmarks.filter((_, index) => index % 2 === 0);
    this.spacing *= 2;
  }

  private nextPacket(from: Cursor, number: number): Step | undefined {
    for (let cursor: Cursor | undefined = from; cursor;) {
      const step = this.soundStep(cursor, number);
      if (step?.packet) return step;
      cursor = step?.next;
    }
    return undefined;
  }

  private soundStep(cursor: Cursor, number: number): Step | undefined {
    const { track, size } = this;
    try {
      const step = track.step(cursor);
      if (!step && track.isCutShort) this.note(ENDS_EARLY);
      if (!step) return undefined;
      const { packet, next, flaw } = step;
      if (flaw) this.note(flaw);
      const end = packet ? packet.offset + packet.length : next.at;
      if (end <= size || end === Infinity) return step;
      // Where no length is stated, none can be wrong.
      if (track.lacksLengths) {
        this.note(cutShortFinding(number));
        return undefined;
      }
      const overrun = damaged('A length reaches past the end of the file', cursor.at);
      return this.resumed(cursor, number, overrun, packet ? cutShortFinding(number) : ENDS_EARLY);
    } catch (error) {
      if (!isDamage(error)) throw error;
      return this.resumed(cursor, number, error, damagedFileFinding(error.problem));
    }
  }

  /** `atEnd` is what to say if nothing sound follows. */
  private resumed(cursor: Cursor, number: number, { problem }: Failure, atEnd: Finding): Step | undefined {
    const next = this.track.resume?.(cursor);
    this.note(next ? resumedAfter(problem.cause, number) : atEnd);
    return next && { next };
  }
}
