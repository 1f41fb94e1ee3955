import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { times } from '../../core/common/numbers';
import type { ExportOptions } from '../../core/export/encoder';
import { Failure } from '../../core/model/failure';
import type { SlotResult, SlotTask } from './slot-encoder';

const THREAD = join(import.meta.dirname, 'encode-thread.js');
const MOST_THREADS = 16;
/** Of the frames in hand at once, and what is made of them. */
const MOST_BYTES = 2 ** 31;

/** A thread works in one while the other is written and read into. */
export const SLOTS_EACH = 2;

/** How many threads are worth starting for frames that each take this much memory. */
export function threadsFor(bytesEach: number): number {
  const count = Math.min(availableParallelism(), MOST_THREADS, Math.floor(MOST_BYTES / (SLOTS_EACH * bytesEach)));
  // Run from source, there is no file to start a thread from.
  return count > 1 && existsSync(THREAD) ? count : 0;
}

class EncodeThread {
  readonly worker: Worker;
  private readonly waiting: ((result: SlotResult) => void)[] = [];
  private crash?: SlotResult;

  constructor(file: string, options: ExportOptions) {
    this.worker = new Worker(file, { workerData: options });
    this.worker.on('message', (result: SlotResult) => this.waiting.shift()?.(result));
    this.worker.on('error', ({ message }: Error) => {
      const failure = new Failure('internal', `A thread of the export crashed (${message})`, 'please report it');
      this.crash = { findings: [], fatal: failure.problem };
      for (const resolve of this.waiting.splice(0)) resolve(this.crash);
    });
  }

  encode(task: SlotTask): Promise<SlotResult> {
    if (this.crash) return Promise.resolve(this.crash);
    this.worker.postMessage(task);
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}

/** Threads that each run a `SlotEncoder`. A slot stays with one thread, which keeps tables in it. */
export class EncodeThreads {
  private readonly threads: EncodeThread[];
  private readonly owners = new Map<number, EncodeThread>();

  constructor(count: number, options: ExportOptions, file = THREAD) {
    this.threads = times(count, () => new EncodeThread(file, options));
  }

  /** It never rejects. */
  encode(task: SlotTask): Promise<SlotResult> {
    const { slot } = task.placed;
    const owner = this.owners.get(slot) ?? this.threads[this.owners.size % this.threads.length];
    this.owners.set(slot, owner);
    return owner.encode(task);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }
}
