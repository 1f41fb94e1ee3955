import { parentPort } from 'node:worker_threads';
import { loadZstd } from './compression';

const FASTEST = 1;
void loadZstd().then((zstd) =>
  parentPort?.on('message', (bytes: Uint8Array) => parentPort?.postMessage(zstd.compress(bytes, FASTEST))),
);
