/** Walks two sources in step. */
import { setImmediate as breathe } from 'node:timers/promises';
import { skewBetween, type Skew } from '../../core/analysis/skew';
import { codecNameOf } from '../../core/codecs/registry';
import type { ReadingChanges } from '../../core/model/reading';
import { isCamera } from '../sources/open';
import type { Source } from '../sources/source';
import { readingOf, walkFrames, type Unreadable, type Walked } from '../sources/walk';
import { reusedBuffer } from '../storage/byte-file';

export interface Side {
  readonly source: Source;
  readonly changes: ReadingChanges;
}

export type Item = Walked | Unreadable;

export interface PairOptions {
  /** The number of the first frame of A. */
  readonly first: number;
  /** Infinity for all that both have. */
  readonly count: number;
  /** How much higher B's numbers are. Without it, two devices' frames are paired by their timestamps. */
  readonly offset?: number;
  readonly stop: AbortSignal;
}

const TIMES_KEPT = 300;
const USUAL_FPS = 30;
/** Timestamps that are further apart than these microseconds are not of one clock. */
const WIDEST_GAP = 10e6;

class Walker {
  /** Undefined once the source has ended. */
  item?: Item;
  /** The latest timestamps. */
  readonly times: number[] = [];
  private readonly walk: AsyncGenerator<Item>;
  private readonly buffer = reusedBuffer();

  constructor(
    readonly side: Side,
    first: number,
    stop: AbortSignal,
  ) {
    const range = { first, last: Infinity };
    this.walk = walkFrames(side.source, { range, changes: side.changes, decodes: true, stop });
  }

  get isCompressed(): boolean {
    return !!codecNameOf(readingOf(this.side.source, this.side.changes));
  }

  get time(): number {
    return this.item?.frame?.timestamp ?? NaN;
  }

  async advance(): Promise<void> {
    const next = await this.walk.next();
    this.item = next.done ? undefined : this.kept(next.value);
    if (this.item?.frame) this.times.push(this.time);
    if (this.times.length > TIMES_KEPT) this.times.shift();
  }

  /** Moves on to the frame that is nearest to a later time. */
  async catchUp(time: number): Promise<void> {
    const halfPeriod = 0.5e6 / (this.side.source.info.fps ?? USUAL_FPS);
    while (time - this.time > halfPeriod && time - this.time < WIDEST_GAP) {
      const before = this.time;
      await this.advance();
      if (this.time <= before) return;
    }
  }

  async close(): Promise<void> {
    await this.walk.return(undefined);
  }

  /** Decoders of one kind share their memory, so the other source's next picture would overwrite this one. */
  private kept(item: Item): Item {
    if (!item.frame || !item.decoded || !item.picture) return item;
    const data = this.buffer(item.picture.data.length);
    data.set(item.picture.data);
    return { ...item, picture: { ...item.picture, data } };
  }
}

export class Pairs {
  /** The source that ran out of frames while the other had more. */
  shorter?: Side;
  private readonly a: Walker;
  private readonly b: Walker;
  private readonly ender = new AbortController();

  constructor(
    a: Side,
    b: Side,
    private readonly options: PairOptions,
  ) {
    const stop = AbortSignal.any([options.stop, this.ender.signal]);
    this.a = new Walker(a, options.first, stop);
    this.b = new Walker(b, options.first + (options.offset ?? 0), stop);
  }

  /** Of B from A, where both are cameras. */
  get skew(): Skew | undefined {
    const { a, b } = this;
    return isCamera(a.side.source) && isCamera(b.side.source) ? skewBetween(a.times, b.times) : undefined;
  }

  /** Each pair lasts until the next. */
  async *[Symbol.asyncIterator](): AsyncGenerator<[Item, Item]> {
    const { a, b, options } = this;
    try {
      for (let done = 0; done < options.count; done++) {
        await this.advance();
        if (options.stop.aborted) return;
        if (!a.item || !b.item) {
          if (a.item || b.item) this.shorter = a.item ? b.side : a.side;
          return;
        }
        yield [a.item, b.item];
        // Files never wait, and Ctrl-C is heard only in a pause.
        await breathe();
      }
    } finally {
      this.ender.abort();
      await Promise.all([a.close(), b.close()]);
    }
  }

  private async advance(): Promise<void> {
    const { a, b } = this;
    if (a.isCompressed && b.isCompressed) {
      await a.advance();
      await b.advance();
    } else {
      // Together, since one program may be feeding both pipes.
      await Promise.all([a.advance(), b.advance()]);
    }
    // The virtual camera's scene begins when it does, so its frames go by number.
    const areDevices = [a, b].every(({ side }) => side.source.info.kind === 'device');
    if (!areDevices || this.options.offset !== undefined) return;
    if (a.time < b.time) await a.catchUp(b.time);
    else await b.catchUp(a.time);
  }
}
