/** Why a media pipeline would not start, or could not be configured. */
import { counted } from '../../common/numbers';
import type { Refusal } from '../../model/evidence';
import { finding, type Finding } from '../../model/finding';
import type { Codes } from '../check';
import { pipelineFindings } from '../pipeline/checks';
import type { PipelineFinding, PipelineSubject } from '../pipeline/subject';

export const PIPELINE_CODES: Codes = {
  'cannot-configure':
    '`--configure` found no links and pad formats that give the mode. The message says where the best try ended.',
};

const CONFIGURE = { text: 'add --configure, to have the links and pad formats set for this mode', configures: true };

/** The first of what stands in a node's way. `what` is a sentence on what came of it. */
export function pipelineFault(subject: PipelineSubject, what: string): PipelineFinding | undefined {
  const faults = pipelineFindings(subject).filter(({ cause, severity }) => cause && severity !== 'note');
  const first = faults.find(({ severity }) => severity === 'error') ?? faults.at(0);
  if (!first) return undefined;
  const rest = faults.length > 1 ? ` "planescope graph" shows ${counted(faults.length - 1, 'more fault')}.` : '';
  const remedies = first.remedies ?? [];
  const mayNeedRoutes = first.code === 'no-path' || first.code === 'stream-without-source';
  const isMendable = !mayNeedRoutes || remedies.some(({ steps }) => steps);
  return {
    ...first,
    severity: 'error',
    confidence: first.severity === 'error' ? undefined : 'likely',
    message: `${what} ${first.message}${rest}`,
    remedies: isMendable ? [...remedies, CONFIGURE] : remedies,
  };
}

export function refusedStartFinding(subject: PipelineSubject, path: string, { call, errno }: Refusal): Finding {
  const what = `${path} would not start (${call}: ${errno}).`;
  const fault = pipelineFault(subject, what);
  if (fault) return fault;
  const partial = pipelineFindings(subject).find(({ code }) => code === 'partial-graph');
  if (partial)
    return { ...partial, severity: 'error', message: `${what} ${partial.message}`, suspects: ['pipeline', 'driver'] };
  const message = `${what} Every link of its pipeline agrees, so the cause is not known: a driver may have a rule of its own, such as on lanes, link frequency or crop.`;
  return finding('error', 'device-error', message, {
    suspects: ['pipeline', 'driver'],
    remedies: [{ text: "read the driver's reason in the kernel's log", command: 'sudo dmesg | tail' }, CONFIGURE],
  });
}

export interface Impasse {
  readonly path?: string;
  /** Empty if none was asked for. */
  readonly mode: string;
  readonly why: string;
  /** The entities that would not go back. */
  readonly stuck: readonly string[];
  /** The sensor's sizes, in words. */
  readonly offered?: string;
}

export function cannotConfigureFinding({ path, mode, why, stuck, offered }: Impasse): Finding {
  const state = stuck.length > 0 ? `All was put back, but for "${stuck.join('", "')}"` : 'All was put back as it was';
  const message = `No way was found to give ${path} ${mode || 'a picture'}: ${why}. ${state}.`;
  const advice = mode ? 'ask for another format or size, or for none' : 'set the pads by hand';
  const remedies = [{ text: offered ? `${advice} (${offered})` : advice }];
  return finding('error', 'cannot-configure', message, { cause: 'pipeline', remedies });
}
