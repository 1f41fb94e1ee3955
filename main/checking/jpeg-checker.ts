import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { jpegDamage, quickJpegDamage, type JpegDamage } from '../../core/codecs/jpeg/integrity';

const THREAD = join(import.meta.dirname, 'jpeg-thread.js');
const MOST_WAITING_BYTES = 64 * 2 ** 20;

interface Waiting {
  readonly bytes: Uint8Array;
  resolve(damage: JpegDamage | undefined): void;
}

/** Looks inside JPEGs on a thread of low priority, so that looking for damage cannot make a capture late. */
export class JpegChecker {
  private worker?: Worker;
  /** Run from source, there is no file to start a thread from. */
  private hasThread = existsSync(THREAD);
  private readonly waiting: Waiting[] = [];
  private waitingBytes = 0;

  /** When the thread has fallen far behind, only a frame's two ends are looked at. */
  check(bytes: Uint8Array): Promise<JpegDamage | undefined> {
    if (!this.hasThread) return Promise.resolve(jpegDamage(bytes));
    const atEnds = quickJpegDamage(bytes);
    if (atEnds || this.waitingBytes > MOST_WAITING_BYTES) return Promise.resolve(atEnds);
    this.worker ??= this.start();
    this.worker.postMessage(bytes);
    this.waitingBytes += bytes.length;
    return new Promise((resolve) => this.waiting.push({ bytes, resolve }));
  }

  close(): void {
    void this.worker?.terminate();
    this.worker = undefined;
    while (this.waiting.length > 0) this.answer(undefined);
  }

  private start(): Worker {
    const worker = new Worker(THREAD);
    worker.on('message', (damage: JpegDamage | undefined) => this.answer(damage));
    worker.on('error', () => {
      this.hasThread = false;
      while (this.waiting.length > 0) this.answer(jpegDamage(this.waiting[0].bytes));
    });
    return worker;
  }

  private answer(damage: JpegDamage | undefined): void {
    const oldest = this.waiting.shift();
    this.waitingBytes -= oldest?.bytes.length ?? 0;
    oldest?.resolve(damage);
  }
}
