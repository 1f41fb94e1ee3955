/** Saved text does not give a video node's own format, which is the commonest fault. */
import { typedName } from '../../formats/names';
import { finding } from '../../model/finding';
import { sizeText } from '../../model/source';
import { isPicture } from '../../pipeline/codes';
import { endText, streamAt, type Entity, type Graph } from '../../pipeline/graph';
import { adaptation, likelyFormats } from '../../pipeline/habits';
import { carrySteps } from '../../pipeline/mend';
import { activePath, captureNodes } from '../../pipeline/paths';
import type { Check } from '../check';
import { nodeText, remedyBy, type PipelineFinding, type PipelineSubject } from './subject';

const MOST_FORMATS = 4;

function neededBy(graph: Graph, node: Entity): PipelineFinding[] {
  const link = activePath(graph, node.id)?.at(-1);
  const sent = link && streamAt(graph, link.source)?.format;
  if (!link || !sent || !isPicture(sent) || adaptation(link)) return [];
  const formats = likelyFormats(graph, sent.code).slice(0, MOST_FORMATS).map(typedName);
  const needed = `${sizeText(sent)}${formats.length > 0 ? ` and a format such as ${formats.join(' or ')}` : ''}`;
  const message = `The text does not say what ${nodeText(node)} is set to. ${endText(link.source)} sends ${sent.code}, so it needs ${needed}.`;
  const remedies = [
    ...remedyBy(graph, 'set the node to that', carrySteps(graph, link, 0, sent)),
    { text: 'give what it was asked for with --format and --size, or paste the "v4l2-ctl" line too' },
  ];
  return [{ ...finding('note', 'node-format-unknown', message, { remedies }), entities: [node.id] }];
}

function unknownFormats({ graph, focus }: PipelineSubject): PipelineFinding[] {
  const nodes = captureNodes(graph).filter(({ id }) => focus === undefined || id === focus);
  const unknown = nodes.filter(({ video, carries, problem }) => !video && !carries && !problem);
  return unknown.flatMap((node) => neededBy(graph, node));
}

export const unknownNodeFormatCheck: Check<PipelineSubject> = {
  codes: {
    'node-format-unknown': "Saved `media-ctl -p` text leaves out a video node's format. The note says what it must be.",
  },
  run: unknownFormats,
};
