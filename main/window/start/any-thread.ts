/** What each of the window's threads starts from. */
import { workerData } from 'node:worker_threads';
import { loadWithCache } from './code-cache';

loadWithCache(workerData as string);
