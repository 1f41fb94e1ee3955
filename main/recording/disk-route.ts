/**
 * Chooses each frame's way to the disk. A direct write takes a twentieth of the CPU of one through the kernel's cache, or
 * less. But it lasts as long as the disk does, and frames that wait meanwhile would not outlive a crash.
 */
import { totalmem } from 'node:os';
import { clamp, sum } from '../../core/common/numbers';
import type { Chunk } from './chunk';
import type { McapFileWriter } from './writer';

export const WAITING_BYTES = 256 * 2 ** 20;

/** The recording is behind when this much waits. */
const BEHIND = { seconds: 0.25, bytes: WAITING_BYTES / 2 };

/** Frames that have piled up go in one write, so that the disk does not wait for a busy thread between them. */
const MOST_AT_ONCE = 8;

export class DiskRoute {
  /** The cache would have absorbed a stall of the disk, so the queue may take that memory in its place. */
  readonly waitingBytes = clamp(totalmem() / 8, WAITING_BYTES, 4 * WAITING_BYTES);
  /** How many milliseconds the cache has left of its turn. */
  private turn = 0;
  private isDirectGivenUp = false;

  constructor(private readonly writer: Pick<McapFileWriter, 'append' | 'appendDirect'>) {}

  /** Writes the first of the waiting chunks, or more, and gives their number. */
  async write(waiting: readonly Chunk[]): Promise<number> {
    const start = performance.now();
    const count = this.prefersCache(waiting) ? 0 : await this.writer.appendDirect(waiting.slice(0, MOST_AT_ONCE));
    if (count === 0) await this.writer.append(waiting[0]);
    const took = performance.now() - start;
    this.turn = count > 0 ? took : this.turn - took;
    return Math.max(1, count);
  }

  /** A disk that has cost a frame gets all the help that the cache can give. */
  noteLoss(): void {
    this.isDirectGivenUp = true;
  }

  /** While behind, the two ways get equal time, since either may be the faster. */
  private prefersCache(waiting: readonly Chunk[]): boolean {
    const seconds = Number(waiting[waiting.length - 1].time - waiting[0].time) / 1e9;
    const isBehind = seconds > BEHIND.seconds || sum(waiting.map(({ size }) => size)) > BEHIND.bytes;
    return this.isDirectGivenUp || (isBehind && this.turn > 0);
  }
}
