/** The main process's side of the Measure view. */
import { z } from 'zod';
import type { MeasureCommands } from '../../core/bridge/measure-commands';
import { SAVED_KINDS } from '../../core/measure/saved';
import { changesSchema } from '../../core/model/reading-schema';
import { saveBytes } from '../storage/sink';
import type { Handlers, Services } from './services';
import type { WorkspaceHost } from './workspace-host';

export const MEASURE_ARGUMENTS: Record<keyof MeasureCommands, z.ZodType<unknown[]>> = {
  circumstances: z.tuple([changesSchema]),
  saveMeasurement: z.tuple([z.string().regex(/^[a-z]{1,40}$/), z.enum(SAVED_KINDS), z.string()]),
};

export function measureHandlers({ dialogs }: Services): Handlers<MeasureCommands, [WorkspaceHost]> {
  return {
    circumstances: ({ capture }, changes) => capture.call('circumstances', changes),
    saveMeasurement: (_, name, kind, text) =>
      dialogs.save(`${name}.${kind}`, (output) => saveBytes(output, Buffer.from(text), { force: true })),
  };
}
