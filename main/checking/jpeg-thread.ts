import { getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { jpegDamage } from '../../core/codecs/jpeg/integrity';

/** Enough to give way to capture, and not so much that a busy machine starves it. */
const NICENESS = 5;
const NICEST = 19;

// Only on Linux is a priority one thread's own.
if (process.platform === 'linux') setPriority(Math.min(NICEST, getPriority() + NICENESS));

parentPort?.on('message', (bytes: Uint8Array) => parentPort?.postMessage(jpegDamage(bytes)));
