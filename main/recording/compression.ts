/** Zstandard, which every MCAP reader knows. Packing runs in a thread of its own, so that capture never waits for it. */
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';

export const ZSTD = 'zstd';

interface Zstd {
  readonly isLoaded: Promise<void>;
  compress(bytes: Uint8Array, level: number): Uint8Array;
  decompress(bytes: Uint8Array, size: number): Uint8Array;
}

export async function loadZstd(): Promise<Zstd> {
  const zstd = createRequire(import.meta.url)('@foxglove/wasm-zstd') as Zstd;
  await zstd.isLoaded;
  return zstd;
}

export class Compressor {
  private readonly worker = new Worker(join(import.meta.dirname, 'compression-thread.js'));

  /** One call at a time. */
  async compress(bytes: Uint8Array): Promise<Uint8Array> {
    this.worker.postMessage(bytes);
    return ((await once(this.worker, 'message')) as [Uint8Array])[0];
  }

  close(): void {
    void this.worker.terminate();
  }
}
