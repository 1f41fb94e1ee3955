/** A track's packets by number, in the order in which they are stored. It reads only as far as it is asked to. */
import { NUMBERED_BY_TIME } from '../../diagnosis/reports/videos';
import type { Finding } from '../../model/finding';
import { Leaper } from './leap';
import type { Packet, Track } from './track';
import { Trail } from './trail';

/** A leap lands this many packets early, so that a frame and its key frame are counted from the same place. */
const RUN_UP = 300;
/** A packet within this many of a known one is counted, which takes a few tenths of a second. */
const MOST_WALKED = 50_000;
/** The same for a walk that reads every byte. */
const MOST_BYTES_READ = 2 ** 29;
const COUNT_MILLISECONDS = 50;
const PACKETS_BETWEEN_LOOKS = 32;

export class PacketIndex {
  private readonly counted: Trail;
  /** It starts from a number that timestamps gave. */
  private leapt?: Trail;
  private surveyed?: { leaper?: Leaper };
  private totalByTime?: number;

  constructor(
    private readonly track: Track,
    private readonly size: number,
    private readonly note: (found: Finding) => void,
  ) {
    this.counted = new Trail(track, size, { number: 0, cursor: track.start }, note);
  }

  /** Undefined past the last. */
  packet(number: number): Packet | undefined {
    const { counted, leapt } = this;
    const isLeapt = leapt && number >= leapt.origin.number && number > counted.frontier.number;
    const nearest = isLeapt ? leapt : counted;
    const leaping = number - RUN_UP > nearest.frontier.number ? this.leapFrom(nearest, number - RUN_UP) : undefined;
    if (leaping) this.leapt = leaping;
    return (leaping ?? nearest).packet(number);
  }

  /** Unless it is asked `exactly`, it reads on for a moment and then estimates. */
  count(exactly: boolean): { frames: number; isExact: boolean } {
    const { counted } = this;
    if (!counted.hasEnded) this.totalByTime ??= this.countByTime();
    if (!counted.hasEnded && this.totalByTime !== undefined) return { frames: this.totalByTime, isExact: false };
    const deadline = performance.now() + COUNT_MILLISECONDS;
    const readsOn = (): boolean => !counted.hasEnded && (exactly || performance.now() < deadline);
    while (readsOn()) counted.packet(counted.frontier.number + PACKETS_BETWEEN_LOOKS);
    const share = counted.hasEnded ? 1 : Math.min(1, counted.reach / this.size);
    return { frames: Math.ceil(counted.frontier.number / share), isExact: counted.hasEnded };
  }

  private countByTime(): number | undefined {
    const tail = this.leapFrom(this.counted, Number.MAX_SAFE_INTEGER);
    tail?.packet(Number.MAX_SAFE_INTEGER);
    return tail?.frontier.number;
  }

  private isFar(packets: number, bytes: number): boolean {
    return packets > MOST_WALKED || (!!this.track.lacksLengths && bytes > MOST_BYTES_READ);
  }

  private leapFrom({ frontier, hasEnded }: Trail, number: number): Trail | undefined {
    const { counted, track, size } = this;
    // A survey is made only if it may pay. Later packets may be half or twice as large as those so far.
    const usualBytes = counted.reach / counted.frontier.number;
    const packets = Math.min(number - frontier.number, (2 * (size - frontier.cursor.at)) / usualBytes);
    if (hasEnded || !this.isFar(packets, Math.min(size, 2 * packets * usualBytes))) return undefined;
    this.surveyed ??= { leaper: Leaper.survey(track, size) };
    const leap = this.surveyed.leaper?.before(number);
    if (!leap || !this.isFar(leap.number - frontier.number, leap.cursor.at - frontier.cursor.at)) return undefined;
    this.note(NUMBERED_BY_TIME);
    return new Trail(track, size, leap, this.note);
  }
}
