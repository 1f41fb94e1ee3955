import { constants, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { jpegDamage } from '../../core/codecs/jpeg/integrity';

// Only on Linux is a priority one thread's own.
if (process.platform === 'linux') setPriority(constants.priority.PRIORITY_LOW);

parentPort?.on('message', (bytes: Uint8Array) => parentPort?.postMessage(jpegDamage(bytes)));
