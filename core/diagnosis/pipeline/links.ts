/** Enabled links whose ends disagree. */
import { typedName } from '../../formats/names';
import { finding, type Severity } from '../../model/finding';
import { sizeText } from '../../model/source';
import { FIELDS, nameOf } from '../../model/v4l2-names';
import { disagreementsOn, type Difference, type Disagreement } from '../../pipeline/agreement';
import { suitability, usualFormats } from '../../pipeline/codes';
import { routingCommand } from '../../pipeline/commands';
import {
  endText,
  entityOf,
  padAt,
  type Entity,
  type Graph,
  type Link,
  type NodeFormat,
  type PadFormat,
  type Step,
} from '../../pipeline/graph';
import { adaptation, likelyFormats } from '../../pipeline/habits';
import { carrySteps, sendSteps, takesCode } from '../../pipeline/mend';
import { activePath, captureNodes, inFlowOrder, isOrigin, linksInto, linksJoinedTo } from '../../pipeline/paths';
import { linkStep } from '../../pipeline/relink';
import { shortfallOn, shortfallText, streamsText, type Shortfall } from '../../pipeline/streams';
import type { Check } from '../check';
import { nodeText, remedyBy, type PipelineFinding, type PipelineRemedy, type PipelineSubject } from './subject';

/** `joined` links are off the way to the node, but in the same pipeline. */
type Bearing = 'on the way' | 'joined' | 'idle';

const DIFFERENCES: Readonly<Record<Difference, string>> = { size: 'sizes', code: 'bus codes', field: 'field orders' };

function bearings({ graph, focus }: PipelineSubject): (link: Link) => Bearing {
  const nodes = focus === undefined ? captureNodes(graph).map(({ id }) => id) : [focus];
  const onTheWay = new Set(nodes.flatMap((id) => activePath(graph, id) ?? []));
  const fed = nodes.filter((id) => id === focus || [...onTheWay].some(({ sink }) => sink.entity === id));
  const joined = new Set(fed.flatMap((id) => linksJoinedTo(graph, id)));
  return (link) => {
    if (onTheWay.has(link) || link.sink.entity === focus) return 'on the way';
    return joined.has(link) ? 'joined' : 'idle';
  };
}

function formatText(format: PadFormat, { differences }: Disagreement): string {
  const field = differences.includes('field') ? ` field:${nameOf(FIELDS, format.field ?? 0)}` : '';
  return `${format.code} ${sizeText(format)}${field}`;
}

function disabling(graph: Graph, link: Link, bearing: Bearing): PipelineRemedy[] {
  if (link.immutable || bearing === 'on the way') return [];
  return remedyBy(graph, 'disable the link', [linkStep(link, false)]);
}

function padRemedies(graph: Graph, link: Link, { stream, sent }: Disagreement, expected: PadFormat): PipelineRemedy[] {
  const { source, sink } = link;
  const sender = entityOf(graph, source.entity);
  if (!takesCode(graph, sink, sent.code)) {
    const offered = padAt(graph, source)?.codes ?? [];
    const code = [expected.code, ...offered].find(
      (each) => takesCode(graph, source, each) && takesCode(graph, sink, each),
    );
    const steps = code ? sendSteps(graph, source, stream, { ...sent, code }) : [];
    return remedyBy(
      graph,
      `set ${endText(source)} to ${code}, since ${endText(sink)} does not take ${sent.code}`,
      steps,
    );
  }
  const down = remedyBy(
    graph,
    `set ${endText(sink)} to the format that it is sent`,
    carrySteps(graph, link, stream, sent),
  );
  const mayFollow = sender && isOrigin(graph, sender) && takesCode(graph, source, expected.code) && expected.width > 0;
  const back = mayFollow ? sendSteps(graph, source, stream, expected) : [];
  return [...down, ...remedyBy(graph, `set ${endText(source)} to the other format, if it has that mode`, back)];
}

function padFinding(
  graph: Graph,
  link: Link,
  found: Disagreement,
  expected: PadFormat,
  bearing: Bearing,
): PipelineFinding {
  const stream = found.stream > 0 ? ` on stream ${found.stream}` : '';
  const ends = `${endText(link.source)} sends ${formatText(found.sent, found)}${stream}, but ${endText(link.sink)} is set to ${formatText(expected, found)}`;
  const what = `the ${found.differences.map((difference) => DIFFERENCES[difference]).join(' and ')} differ`;
  const consequence = {
    'on the way': 'The kernel starts no stream over such a link.',
    joined: 'It is on a side branch, but the kernel checks every enabled link of a pipeline.',
    idle: 'No picture passes this way now, so it does no harm yet.',
  }[bearing];
  const severity = bearing === 'idle' ? 'note' : 'error';
  const remedies = [...padRemedies(graph, link, found, expected), ...disabling(graph, link, bearing)];
  return finding(severity, 'link-mismatch', `${ends}: ${what}. ${consequence}`, { remedies });
}

function nodeRemedies(
  graph: Graph,
  link: Link,
  node: Entity,
  { stream, sent }: Disagreement,
  asked: NodeFormat,
): PipelineRemedy[] {
  const { source } = link;
  const own = remedyBy(graph, 'set the node to the format that it is sent', carrySteps(graph, link, stream, sent));
  const sender = entityOf(graph, source.entity);
  const offered = padAt(graph, source)?.codes ?? [];
  const keepsCode = suitability(sent.code, asked.format, node.suitedFormats) !== 'no';
  const code = keepsCode ? sent.code : offered.find((each) => usualFormats(each).includes(asked.format));
  if (!code || !sender || !isOrigin(graph, sender)) return own;
  const steps = sendSteps(graph, source, stream, { ...sent, code, width: asked.width, height: asked.height });
  return [...own, ...remedyBy(graph, `set ${endText(source)} to what the node asks, if it has that mode`, steps)];
}

function nodeFinding(
  subject: PipelineSubject,
  link: Link,
  node: Entity,
  found: Disagreement,
  asked: NodeFormat,
  bearing: Bearing,
): PipelineFinding {
  const { graph, focus } = subject;
  const { sent, differences } = found;
  const name = typedName(asked.format);
  const suited = (node.suitedFormats ?? likelyFormats(graph, sent.code)).slice(0, 6).map(typedName);
  const reasons = [
    differences.includes('size') && 'the sizes differ',
    differences.includes('code') &&
      `${sent.code} cannot become ${name}${suited.length > 0 ? `, only ${suited.join(', ')}` : ''}`,
  ];
  const ends = `${endText(link.source)} sends ${sent.code} ${sizeText(sent)}, but the video node ${nodeText(node)} is set to ${name} ${sizeText(asked)}`;
  const isAside = focus !== undefined && node.id !== focus;
  const aside = isAside ? ' It is another node, but some drivers check every node of a pipeline.' : '';
  // A program sets a node's format as it starts, so what is left in an unused one may not matter.
  let severity: Severity = node.id === focus ? 'error' : 'warning';
  const excuse = differences.includes('code') ? undefined : adaptation(link);
  if (bearing === 'idle' || excuse) severity = 'note';
  const message = `${ends}: ${reasons.filter(Boolean).join(', and ')}${excuse ? `, but ${excuse}` : ''}.${aside}`;
  return finding(severity, 'node-mismatch', message, {
    // A few receivers scale or crop in the node itself.
    confidence: differences.includes('code') ? undefined : 'likely',
    remedies: [...nodeRemedies(graph, link, node, found, asked), ...disabling(graph, link, bearing)],
  });
}

/** The sink's routes are moved to a stream that it is sent and does not use, or else switched off. */
function reroutingRemedies(graph: Graph, { sink }: Link, { unfed, sent }: Shortfall): PipelineRemedy[] {
  const entity = entityOf(graph, sink.entity);
  if (!entity?.routes) return [];
  const entering = entity.routes.filter(({ active, sinkPad }) => active && sinkPad === sink.pad);
  const spare = sent.filter((stream) => entering.every(({ sinkStream }) => sinkStream !== stream));
  const routes = entity.routes.map((route) => {
    if (!entering.includes(route) || !unfed.includes(route.sinkStream)) return route;
    const sinkStream = spare.at(unfed.indexOf(route.sinkStream));
    return sinkStream === undefined ? { ...route, active: false } : { ...route, sinkStream };
  });
  if (!routes.some(({ active }) => active)) return [];
  const text = `make "${entity.name}" take only what it is sent, and then set its pads' formats again`;
  return [{ text, command: routingCommand(graph, entity, routes) }];
}

function shortfallFinding(graph: Graph, link: Link, shortfall: Shortfall, bearing: Bearing): PipelineFinding {
  const { source, sink } = link;
  const where = bearing === 'joined' ? ', even on a side branch' : '';
  const message = `${shortfallText(link, shortfall)}. The kernel starts no pipeline in which a stream has no source${where}.`;
  const routeThere = { text: `route ${streamsText(shortfall.unfed)} to ${endText(source)} with "media-ctl -R"` };
  const remedies = [
    ...reroutingRemedies(graph, link, shortfall),
    ...(entityOf(graph, source.entity)?.routes ? [routeThere] : []),
    ...disabling(graph, link, bearing),
  ];
  return {
    ...finding('error', 'stream-without-source', message, { cause: 'pipeline', remedies }),
    link: { source, sink },
  };
}

/** A fault's first remedy carries its format down the pipeline, and would undo what a later fault's own remedy sets. */
function upstreamFirst(
  earlier: readonly PipelineFinding[],
  { source }: Link,
  { stream }: Disagreement,
): PipelineRemedy[] {
  const setsSource = (step: Step): boolean =>
    step.kind === 'format' &&
    step.stream === stream &&
    step.end.entity === source.entity &&
    step.end.pad === source.pad;
  const upstream = earlier.find(({ remedies }) => remedies?.at(0)?.steps?.some(setsSource))?.link;
  if (!upstream) return [];
  return [
    { text: `mend the link into ${endText(upstream.sink)} first, since that changes what ${endText(source)} sends` },
  ];
}

function linkFindings(subject: PipelineSubject): PipelineFinding[] {
  const { graph, focus } = subject;
  const bearingOf = bearings(subject);
  const findings: PipelineFinding[] = [];
  for (const entity of inFlowOrder(graph)) {
    for (const link of linksInto(graph, entity.id).filter(({ enabled }) => enabled)) {
      const bearing = bearingOf(link);
      if (bearing === 'idle' && focus !== undefined) continue;
      // A crossbar's unused outputs have fixed links and no stream.
      const shortfall = bearing === 'idle' ? undefined : shortfallOn(graph, link);
      if (shortfall) findings.push(shortfallFinding(graph, link, shortfall, bearing));
      for (const found of disagreementsOn(graph, link)) {
        const { expected } = found;
        const said =
          'code' in expected
            ? padFinding(graph, link, found, expected, bearing)
            : nodeFinding(subject, link, entity, found, expected, bearing);
        const remedies = [...upstreamFirst(findings, link, found), ...(said.remedies ?? [])];
        findings.push({ ...said, remedies, cause: 'pipeline', link: { source: link.source, sink: link.sink } });
      }
    }
  }
  return findings;
}

export const linkCheck: Check<PipelineSubject> = {
  codes: {
    'link-mismatch':
      'The two pads of an enabled link differ in size, bus code or field order, so `VIDIOC_STREAMON` gives `EPIPE`. It is a note where no picture passes.',
    'stream-without-source':
      'The routes make a sink pad take a stream that its source pad does not send, so `VIDIOC_STREAMON` gives `EINVAL`.',
    'node-mismatch':
      "A video node's size is not that of the pad that feeds it, or its pixel format cannot be made of that pad's bus code.",
  },
  run: linkFindings,
};
