/** A stream's frames by number, in memory that does not grow with the file. */
import type { Assembled } from './assembler';
import { firstWholeAfter, Scanner, type Bookmark, type ScanOptions } from './scanner';

const FIRST_SPACING = 2 ** 20;
const MOST_BOOKMARKS = 512;

/**
 * One scan leads through the file, no further than it is asked to, and leaves bookmarks. Another goes back to those.
 * When there are too many, every second one is dropped.
 */
export class FrameStore {
  readonly leader: Scanner;
  private bookmarks: Bookmark[];
  private spacing = FIRST_SPACING;
  private follower?: Scanner;
  private latest?: { readonly number: number; readonly frame: Assembled };

  constructor(private readonly options: ScanOptions) {
    this.leader = new Scanner(options);
    this.bookmarks = [this.leader.bookmark()];
  }

  /** Leads on until so many frames are ready, the file ends, or `isTimeUp`. */
  readAhead(frames: number, isTimeUp?: () => boolean): readonly Assembled[] {
    const { leader } = this;
    while (leader.ready.length < frames && !leader.isDone && !isTimeUp?.()) {
      if (leader.offset >= this.bookmarks[this.bookmarks.length - 1].place.offset + this.spacing) this.addBookmark();
      leader.step();
    }
    return leader.ready;
  }

  /** The first frame that is ready. */
  take(): Assembled | undefined {
    const number = this.leader.position;
    const frame = this.leader.take();
    if (frame) this.latest = { number, frame };
    return frame;
  }

  /** A frame that has been taken. Undefined only if the file has changed since. */
  at(number: number): Assembled | undefined {
    if (this.latest?.number === number) return this.latest.frame;
    const bookmark = this.bookmarks.findLast((each) => firstWholeAfter(each) <= number) ?? this.bookmarks[0];
    const position = this.follower?.position ?? Infinity;
    const isOnTheWay = position <= number && position >= bookmark.ended;
    const follower = isOnTheWay && this.follower ? this.follower : new Scanner(this.options, bookmark);
    this.follower = follower;
    let frame: Assembled | undefined;
    while (follower.position <= number) {
      while (follower.ready.length === 0 && !follower.isDone) follower.step();
      frame = follower.take();
      if (!frame) break;
    }
    return frame;
  }

  private addBookmark(): void {
    this.bookmarks.push(this.leader.bookmark());
    if (this.bookmarks.length < MOST_BOOKMARKS) return;
    this.bookmarks = this.bookmarks.filter((_, index) => index % 2 === 0);
    this.spacing *= 2;
  }
}
