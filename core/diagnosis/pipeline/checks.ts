/** The checks of a media graph. */
import { runChecks, type Check } from '../check';
import { partialGraphCheck } from './partial-graph';
import { linkCheck } from './links';
import { reachCheck } from './reach';
import { severalSourcesCheck } from './several-sources';
import type { PipelineFinding, PipelineSubject } from './subject';

export const PIPELINE_CHECKS: readonly Check<PipelineSubject>[] = [
  reachCheck,
  severalSourcesCheck,
  linkCheck,
  partialGraphCheck,
];

/** Upstream first, since mending a link there often mends those after it. */
export const pipelineFindings = (subject: PipelineSubject): PipelineFinding[] => runChecks(PIPELINE_CHECKS, subject);
