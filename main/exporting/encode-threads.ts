import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { times } from '../../core/common/numbers';
import { WaitingCalls } from '../../core/common/waiting-calls';
import type { ExportOptions } from '../../core/export/encoder';
import { Failure, problemOf } from '../../core/model/failure';
import { Pool } from './pool';
import type { SlotResult, SlotTask } from './slot-encoder';

const THREAD = join(import.meta.dirname, 'encode-thread.js');
const MOST_THREADS = 16;
/** Of the frames in hand at once, and what is made of them. */
const MOST_BYTES = 2 ** 30;

/** How many threads are worth starting for frames that each take this much memory. */
export function threadsFor(bytesEach: number): number {
  const count = Math.min(availableParallelism(), MOST_THREADS, Math.floor(MOST_BYTES / bytesEach));
  // Run from source, there is no file to start a thread from.
  return count > 1 && existsSync(THREAD) ? count : 0;
}

/** Threads that each run a `SlotEncoder`. A task goes to the first that is idle. */
export class EncodeThreads {
  private readonly workers: Worker[];
  private readonly idle = new Pool<Worker>();
  private readonly waiting = new WaitingCalls();
  private crash?: Failure;

  constructor(count: number, options: ExportOptions, file = THREAD) {
    this.workers = times(count, () => new Worker(file, { workerData: options }));
    for (const worker of this.workers) {
      worker.on('error', (error) => this.crashed(error));
      this.idle.give(worker);
    }
  }

  /** It never rejects. */
  encode(task: SlotTask): Promise<SlotResult> {
    const result = this.crash ? Promise.reject(this.crash) : this.waiting.watch(this.run(task));
    return result.catch((error: unknown) => ({ findings: [], fatal: problemOf(error) }));
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private async run(task: SlotTask): Promise<SlotResult> {
    const worker = await this.idle.take();
    worker.postMessage(task);
    const result = await new Promise<SlotResult>((resolve) => worker.once('message', resolve));
    this.idle.give(worker);
    return result;
  }

  private crashed({ message }: Error): void {
    this.crash = new Failure('internal', `A thread of the export crashed (${message})`, 'please report it');
    this.waiting.failAll(this.crash);
  }
}
