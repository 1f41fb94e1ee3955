/** Starts threads, one of them before it is known what for. */
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

const spares = new Map<string, Worker>();

const create = (entry: string): Worker => new Worker(join(import.meta.dirname, 'any-thread.js'), { workerData: entry });

/** It loads its code while Chromium starts, which leaves a core idle. */
export function startSpareWorker(entry: string): void {
  const worker = create(entry);
  // Whoever wants it starts another, and meets the error there.
  worker.on('error', () => spares.delete(entry));
  spares.set(entry, worker);
}

export function takeWorker(entry: string): Worker {
  const worker = spares.get(entry) ?? create(entry);
  spares.delete(entry);
  return worker;
}
