import { parentPort, workerData } from 'node:worker_threads';
import { Turns } from '../../core/common/turns';
import type { ExportOptions } from '../../core/export/encoder';
import { SlotEncoder, type SlotTask } from './slot-encoder';

const encoder = new SlotEncoder(workerData as ExportOptions);
const turns = new Turns();

parentPort?.on('message', (task: SlotTask) => {
  void turns.take(() => encoder.encode(task)).then((result) => parentPort?.postMessage(result));
});
