import type { FrameNotice } from '../../core/bridge/bridge';
import type { Shrink } from '../../core/codecs/jpeg/image';
import { codecNameOf, needsEveryFrame } from '../../core/codecs/registry';
import { Turns } from '../../core/common/turns';
import { problemOf } from '../../core/model/failure';
import { frameIn } from '../../core/model/frame';
import type { Reading } from '../../core/model/reading';
import { Hold, Pool, whileHeld, type Lease } from './buffers';
import { decodingKey, type Decoding } from './decoding';
import type { Readings } from './readings.svelte';
import type { RingAccess } from './ring-access';
import type { Shown } from './shown';
import type { Source } from './source.svelte';
import type { Vouching } from './vouching';

type Found = Pick<Shown, 'decoded' | 'preview'>;

export const isJpeg = (reading: Reading): boolean => codecNameOf(reading) === 'jpeg';

/** Reads frames from the ring, and decodes those that are compressed. The caller owns each `Hold` that it gets. */
export class Loader {
  /** Counts the unbroken runs of live frames. */
  private runs = 0;
  private nextIndex = 0;
  private readonly turns = new Turns();
  private readonly pools = { frames: new Pool(), pictures: new Pool(), previews: new Pool() };

  constructor(
    private readonly rings: RingAccess,
    private readonly source: Source,
    private readonly readings: Readings,
    private readonly decoding: Decoding,
    private readonly vouching: Vouching,
  ) {}

  /** Undefined if the frame is gone, or a video decoder has nothing new to show yet. */
  async load(notice: FrameNotice, shrink: Shrink): Promise<Hold<Shown> | undefined> {
    const loaded = await this.inTurn(notice.claim, () => this.read(notice, shrink));
    if (notice.epoch === this.source.opened?.epoch) return loaded;
    loaded?.release();
    return undefined;
  }

  /** Decodes a frame in full, by the present reading. */
  decodeAgain(shown: Shown): Promise<Hold<Shown> | undefined> {
    const isAlike = shown.decodedFor === decodingKey(this.readings.of(shown.claim));
    const kept = isAlike
      ? shown
      : { ...shown, preview: undefined, decodedFor: undefined, leases: shown.leases.slice(0, 1) };
    const bare = { ...kept, decoded: undefined, problem: undefined };
    return whileHeld(bare, () => this.inTurn(bare.claim, () => this.withPicture(bare, 1)));
  }

  /** The browser may hold on to an element of a closed workspace, and through that to this. */
  dispose(): void {
    for (const pool of Object.values(this.pools)) pool.empty();
  }

  /** Only JPEGs are decoded side by side. */
  private inTurn<T>(claim: Reading, work: () => Promise<T>): Promise<T> {
    return isJpeg(this.readings.of(claim)) ? work() : this.turns.take(work);
  }

  private read(notice: FrameNotice, shrink: Shrink): Promise<Hold<Shown> | undefined> {
    return this.pools.frames.lend(async (lease) => {
      const bytes = await this.rings.read(notice.ticket, lease);
      return bytes && this.withPicture({ ...notice, frame: frameIn(bytes, notice.info), leases: [lease] }, shrink);
    });
  }

  private async withPicture(bare: Shown, shrink: Shrink): Promise<Hold<Shown> | undefined> {
    const reading = this.readings.of(bare.claim);
    if (!codecNameOf(reading)) return new Hold(bare);
    const pool = isJpeg(reading) && shrink > 1 ? this.pools.previews : this.pools.pictures;
    return pool.lend(async (into) => {
      const shown: Shown = { ...bare, decodedFor: decodingKey(reading), leases: [...bare.leases, into] };
      try {
        const found = isJpeg(reading)
          ? await this.decodeJpeg(bare, reading, shrink, into)
          : await this.decodeInStream(bare, reading, into);
        return found && new Hold<Shown>({ ...shown, ...found });
      } catch (error) {
        return new Hold<Shown>({ ...shown, problem: problemOf(error) });
      }
    });
  }

  private async decodeJpeg(bare: Shown, reading: Reading, shrink: Shrink, into: Lease): Promise<Found> {
    const decoded = await this.decoding.decodeJpeg(bare.frame, reading, shrink, into);
    if (this.source.isLive && !decoded.damage) this.vouching.add(bare);
    return decoded.shrink > 1 ? { preview: decoded } : { decoded };
  }

  private async decodeInStream(
    { frame, index, place }: Shown,
    reading: Reading,
    into: Lease,
  ): Promise<Found | undefined> {
    const { isLive, opened } = this.source;
    // After a gap, the decoder's memory of earlier frames is no good.
    if (isLive && index !== this.nextIndex && needsEveryFrame(reading)) this.runs++;
    this.nextIndex = index + 1;
    const stream = `${opened?.epoch} ${this.runs}`;
    const decoded = await this.decoding.decode(
      { stream, index: isLive ? undefined : index, place, frame, reading },
      into,
    );
    return decoded && { decoded };
  }
}
