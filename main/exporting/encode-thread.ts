import { parentPort, workerData } from 'node:worker_threads';
import type { ExportOptions } from '../../core/export/encoder';
import { SlotEncoder, type SlotTask } from './slot-encoder';

const encoder = new SlotEncoder(workerData as ExportOptions);

parentPort?.on('message', (task: SlotTask) => {
  void encoder.encode(task).then((result) => parentPort?.postMessage(result));
});
