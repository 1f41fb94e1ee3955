/** A sink pad with more than one enabled link. */
import { finding } from '../../model/finding';
import { endText, isSameEnd, type Graph, type Link, type LinkEnd } from '../../pipeline/graph';
import { activePath, captureNodes } from '../../pipeline/paths';
import { linkStep } from '../../pipeline/relink';
import type { Check } from '../check';
import { remedyBy, type PipelineFinding, type PipelineSubject } from './subject';

function crowding(graph: Graph, end: LinkEnd): PipelineFinding[] {
  const feeding = graph.links.filter(({ sink, enabled }) => enabled && isSameEnd(sink, end));
  const kept = feeding.find(({ immutable }) => immutable) ?? feeding[0];
  const spare = feeding.filter((link) => link !== kept && !link.immutable);
  if (spare.length === 0) return [];
  const sources = feeding.map(({ source }) => endText(source)).join(' and ');
  const steps = spare.map((link) => linkStep(link, false));
  const message = `${endText(end)} has enabled links from ${sources}. A pad takes one at a time, and drivers differ in which.`;
  const remedies = remedyBy(graph, `keep only the link from ${endText(kept.source)}`, steps);
  const said = finding('warning', 'several-sources', message, { cause: 'pipeline', remedies });
  return [{ ...said, link: { source: spare[0].source, sink: spare[0].sink } }];
}

function sourcesFindings({ graph, focus }: PipelineSubject): PipelineFinding[] {
  const nodes = focus === undefined ? captureNodes(graph).map(({ id }) => id) : [focus];
  const used: Link[] = nodes.flatMap((id) => activePath(graph, id) ?? []);
  const sinks = new Map(used.map(({ sink }) => [`${sink.entity}:${sink.pad}`, sink]));
  return [...sinks.values()].flatMap((end) => crowding(graph, end));
}

export const severalSourcesCheck: Check<PipelineSubject> = {
  codes: { 'several-sources': 'A sink pad that pictures pass through has more than one enabled link.' },
  run: sourcesFindings,
};
