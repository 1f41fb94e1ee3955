/** The checks of a media graph. */
import { captureNodes } from '../../pipeline/paths';
import { runChecks, type Check } from '../check';
import { partialGraphCheck } from './partial-graph';
import { linkCheck } from './links';
import { reachCheck } from './reach';
import { severalSourcesCheck } from './several-sources';
import type { PipelineFinding, PipelineSubject } from './subject';
import { unknownNodeFormatCheck } from './unknown-node-format';

export const PIPELINE_CHECKS: readonly Check<PipelineSubject>[] = [
  reachCheck,
  severalSourcesCheck,
  linkCheck,
  partialGraphCheck,
  unknownNodeFormatCheck,
];

/** Upstream first, since mending a link there often mends those after it. */
export function pipelineFindings({ graph, focus }: PipelineSubject): PipelineFinding[] {
  // Naming a sub-device asks about no node in particular.
  const isNode = captureNodes(graph).some(({ id }) => id === focus);
  return runChecks(PIPELINE_CHECKS, { graph, focus: isNode ? focus : undefined });
}
