/** Video nodes that no picture reaches. */
import { finding } from '../../model/finding';
import { endText, entityOf, type Entity, type Graph, type Link } from '../../pipeline/graph';
import { activePath, captureNodes, isOrigin, linksInto, pathsTo } from '../../pipeline/paths';
import { enablingSteps } from '../../pipeline/relink';
import type { Check } from '../check';
import { nodeText, remedyBy, type PipelineFinding, type PipelineSubject } from './subject';

const MOST_NAMED = 4;

const linkText = ({ source, sink }: Link): string => `${endText(source)} -> ${endText(sink)}`;

function listed(items: readonly string[]): string {
  const rest = items.length - MOST_NAMED;
  return items.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** The entities that are linked to this one from upstream, whether the links are enabled or not. */
function upstreamOf(graph: Graph, id: number): Entity[] {
  const ids = new Set([id]);
  for (const member of ids) for (const { source } of linksInto(graph, member)) ids.add(source.entity);
  return graph.entities.filter((entity) => ids.has(entity.id));
}

function whyUnreached(graph: Graph, node: Entity): Pick<PipelineFinding, 'message' | 'remedies' | 'link'> {
  const path = pathsTo(graph, node.id).at(0);
  if (path) {
    const off = path.filter(({ enabled }) => !enabled);
    const steps = enablingSteps(graph, path);
    return {
      message: `the path from "${path[0].source.name}" is cut, since ${listed(off.map(linkText))} ${off.length > 1 ? 'are' : 'is'} not enabled.`,
      link: { source: off[0].source, sink: off[0].sink },
      remedies: remedyBy(graph, `enable ${off.length > 1 ? 'those links' : 'that link'}`, steps),
    };
  }
  const upstream = upstreamOf(graph, node.id);
  const router = upstream.find(({ routes }) => routes);
  if (router && upstream.some((entity) => isOrigin(graph, entity) && entity.kind !== 'video'))
    return {
      message: `no active route of "${router.name}" leads there from a sensor.`,
      remedies: [{ text: 'set the route with "media-ctl -R"' }],
    };
  return {
    message:
      'no sensor is linked to it at all. A sensor joins the graph only once its driver has found it on the I2C bus.',
    remedies: [
      {
        text: "check the ribbon cable and the device tree overlay, and look for the sensor's name in the kernel's log",
        command: 'sudo dmesg',
      },
    ],
  };
}

function reachFindings({ graph, focus }: PipelineSubject): PipelineFinding[] {
  // Some drivers list their nodes in a graph, and have no pipeline.
  if (graph.links.length === 0 && graph.entities.every(({ kind }) => kind === 'video' || kind === 'other')) return [];
  const isKnown = ({ id }: Entity): boolean =>
    upstreamOf(graph, id).every(({ name }) => !graph.missing?.includes(name));
  const nodes = captureNodes(graph).filter(({ id }) => focus === undefined || id === focus);
  const cut = nodes.filter((node) => !activePath(graph, node.id) && isKnown(node));
  const originOf = ({ id }: Entity): Entity | undefined =>
    entityOf(graph, pathsTo(graph, id).at(0)?.[0].source.entity ?? NaN);
  const hasOrigin = nodes.some(originOf);
  // Boards have many nodes, of which one or two are in use. Some are for ports with no sensor, or take frames from memory.
  const isOrdinary = (node: Entity): boolean => {
    const origin = originOf(node);
    return focus === undefined && (cut.length < nodes.length || (origin ? origin.kind === 'video' : hasOrigin));
  };
  const byReason = new Map<string, Entity[]>();
  for (const node of cut) {
    const isGrouped = isOrdinary(node) || cut.length > MOST_NAMED;
    const reason = isGrouped ? `${isOrdinary(node)} ${originOf(node) !== undefined}` : node.name;
    byReason.set(reason, [...(byReason.get(reason) ?? []), node]);
  }
  return [...byReason.values()].map((group) => {
    const why = whyUnreached(graph, group[0]);
    const which = group.length > 1 ? `. For "${group[0].name}",` : ':';
    const message = `No picture reaches ${listed(group.map(nodeText))}${which} ${why.message}`;
    const said = finding(isOrdinary(group[0]) ? 'note' : 'error', 'no-path', message, { cause: 'pipeline' });
    return { ...why, ...said, entities: group.map(({ id }) => id) };
  });
}

export const reachCheck: Check<PipelineSubject> = {
  codes: {
    'no-path':
      'No enabled links lead from a sensor to a video node. It is a note where the node was not asked for, and seems only to be unused.',
  },
  run: reachFindings,
};
