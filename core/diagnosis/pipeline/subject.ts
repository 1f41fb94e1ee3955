/** What the checks of a media graph are given, and what they give. */
import type { Finding, Remedy } from '../../model/finding';
import { commandLineOf } from '../../pipeline/commands';
import type { Entity, Graph, Link, Step } from '../../pipeline/graph';

export interface PipelineSubject {
  readonly graph: Graph;
  /** The id of the video node that is to stream. With it, only what bears on that node is said. */
  readonly focus?: number;
}

export interface PipelineRemedy extends Remedy {
  /** What its command does, for Planescope to do itself. */
  readonly steps?: readonly Step[];
}

export interface PipelineFinding extends Finding {
  /** What to mark in a drawing. */
  readonly link?: Pick<Link, 'source' | 'sink'>;
  readonly entities?: readonly number[];
  readonly remedies?: readonly PipelineRemedy[];
}

/** None if there is nothing to do. */
export const remedyBy = (graph: Graph, text: string, steps: readonly Step[]): PipelineRemedy[] =>
  steps.length > 0 ? [{ text, command: commandLineOf(graph, steps), steps }] : [];

/** Like `"Raw Capture 0" (/dev/video0)`. */
export const nodeText = ({ name, node }: Entity): string => (node ? `"${name}" (${node})` : `"${name}"`);
