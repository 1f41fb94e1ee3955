/** The main process's side of the Pipeline view. */
import { z } from 'zod';
import type { MediaPlace, PipelineCommands } from '../../core/bridge/pipeline-commands';
import type { Step } from '../../core/pipeline/graph';
import { saveBytes } from '../storage/sink';
import type { Handlers, Services } from './services';
import type { WorkspaceHost } from './workspace-host';

const MOST_STEPS = 2000;

const whole = z.uint32();
const name = z.string().max(200);
const address = z.string().max(4096);
const place = z.object({ address, media: name });
const end = z.object({ entity: whole, name, pad: whole });
const size = { width: whole, height: whole };

const padFormat = z
  .object({ field: whole, colorspace: whole, xferFunc: whole, ycbcrEnc: whole, quantization: whole })
  .partial()
  .extend({ code: z.string().regex(/^\w{1,64}$/), ...size });

const step: z.ZodType<Step> = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('link'), source: end, sink: end, enabled: z.boolean() }),
  z.object({
    kind: z.literal('format'),
    end,
    stream: whole,
    format: padFormat,
    interval: z.tuple([whole, whole]).optional(),
  }),
  z.object({
    kind: z.literal('selection'),
    end,
    stream: whole,
    target: z.enum(['crop', 'compose']),
    rect: z.object({ x: z.int32(), y: z.int32(), ...size }),
  }),
  z.object({ kind: z.literal('video'), entity: whole, format: z.object({ format: name, ...size }) }),
]);

const mode = z.object({ format: name, ...size, fps: z.number().positive() }).partial();

export const PIPELINE_ARGUMENTS: Record<keyof PipelineCommands, z.ZodType<unknown[]>> = {
  pipelines: z.tuple([address]),
  savedPipelines: z.tuple([]),
  changePipeline: z.tuple([place, z.array(step).max(MOST_STEPS)]),
  configurePipeline: z.tuple([place, whole, mode]),
  saveDrawing: z.tuple([z.string().max(2 ** 25)]),
};

export function pipelineHandlers({ chosen, dialogs }: Services): Handlers<PipelineCommands, [WorkspaceHost]> {
  const allowed = (given: string): string => given && chosen.check(given);
  const checked = (given: MediaPlace): MediaPlace => ({ ...given, address: allowed(given.address) });
  return {
    pipelines: ({ capture }, given) => capture.call('pipelines', allowed(given)),
    savedPipelines: ({ capture }) => capture.call('savedPipelines'),
    changePipeline: ({ capture }, given, steps) => capture.call('changePipeline', checked(given), steps),
    configurePipeline: ({ capture }, given, node, asked) =>
      capture.call('configurePipeline', checked(given), node, asked),
    saveDrawing: (_, svg) =>
      dialogs.save('pipeline.svg', (output) => saveBytes(output, new TextEncoder().encode(svg), { force: true })),
  };
}
