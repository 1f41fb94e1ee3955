/** The main process's side of the Measure view. */
import { z } from 'zod';
import type { MeasureCommands } from '../../core/bridge/measure-commands';
import { SAVED_KINDS } from '../../core/measure/saved';
import { changesSchema, count } from '../../core/model/reading-schema';
import { saveBytes } from '../storage/sink';
import type { Handlers, Services } from './services';
import type { WorkspaceHost } from './workspace-host';

const region = z.object({ x: count, y: count, width: count.min(1), height: count.min(1) });

export const MEASURE_ARGUMENTS: Record<keyof MeasureCommands, z.ZodType<unknown[]>> = {
  circumstances: z.tuple([changesSchema]),
  sweep: z.tuple([changesSchema, region.optional()]),
  stopSweep: z.tuple([]),
  saveMeasurement: z.tuple([z.string().regex(/^[a-z]{1,40}$/), z.enum(SAVED_KINDS), z.string()]),
};

export function measureHandlers({ dialogs }: Services): Handlers<MeasureCommands, [WorkspaceHost]> {
  return {
    circumstances: ({ capture }, changes) => capture.call('circumstances', changes),
    sweep: ({ capture }, changes, part) => capture.call('sweep', changes, part),
    stopSweep: ({ capture }) => capture.call('stopSweep'),
    saveMeasurement: (_, name, kind, text) =>
      dialogs.save(`${name}.${kind}`, (output) => saveBytes(output, Buffer.from(text), { force: true })),
  };
}
