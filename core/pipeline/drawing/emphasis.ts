/** What a drawing makes stand out: the way that pictures take, and what is wrong with it. */
import type { PipelineFinding, PipelineSubject } from '../../diagnosis/pipeline/subject';
import { disagreementsOn, type Disagreement } from '../agreement';
import { isSameLink, type Graph, type Link } from '../graph';
import { activePath, captureNodes, isOrigin, joinedTo, pathsTo } from '../paths';

export interface Fault {
  /** A `warning` does not stop the node that was asked for. */
  readonly tone: 'error' | 'warning';
  /** None where the fault is that the link is disabled, or that it has a rival. */
  readonly disagreements: readonly Disagreement[];
}

export interface Emphasis {
  /** The id of the entity that was asked for. */
  readonly focus?: number;
  /** The links from a sensor to the focus, or to each node that is fed. Where the way is cut, some are disabled. */
  readonly way: ReadonlySet<Link>;
  readonly faults: ReadonlyMap<Link, Fault>;
  /** The ids of the entities that are joined to a sensor or to the way, or that a fault is about. */
  readonly used: ReadonlySet<number>;
}

export const endsOf = ({ source, sink }: Link): number[] => [source.entity, sink.entity];

function wayOf({ graph, focus }: PipelineSubject, findings: readonly PipelineFinding[]): Link[] {
  if (focus !== undefined) return activePath(graph, focus) ?? pathsTo(graph, focus).at(0) ?? [];
  const fed = captureNodes(graph).flatMap(({ id }) => activePath(graph, id) ?? []);
  const unreached = findings.find(({ code, severity }) => code === 'no-path' && severity === 'error')?.entities?.at(0);
  return unreached === undefined ? fed : (pathsTo(graph, unreached).at(0) ?? []);
}

function faultsOf(graph: Graph, way: ReadonlySet<Link>, findings: readonly PipelineFinding[]): Map<Link, Fault> {
  const faults = new Map<Link, Fault>();
  for (const link of graph.links) {
    const about = findings.filter((found) => found.severity !== 'note' && found.link && isSameLink(found.link, link));
    const disagreements = link.enabled ? disagreementsOn(graph, link) : [];
    const isCut = way.has(link) && !link.enabled;
    const isFatal = isCut || about.some(({ severity }) => severity === 'error');
    if (isFatal || about.length > 0 || disagreements.length > 0)
      faults.set(link, { tone: isFatal ? 'error' : 'warning', disagreements });
  }
  return faults;
}

export function emphasisOf(subject: PipelineSubject, findings: readonly PipelineFinding[]): Emphasis {
  const { graph, focus } = subject;
  const way = new Set(wayOf(subject, findings));
  const faults = faultsOf(graph, way, findings);
  const fatal = [...faults].filter(([, { tone }]) => tone === 'error').map(([link]) => link);
  const cameraParts = graph.entities.filter(
    (entity) =>
      entity.kind === 'lens' || entity.kind === 'flash' || (entity.kind !== 'video' && isOrigin(graph, entity)),
  );
  const seeds = [...[...way, ...fatal].flatMap(endsOf), ...cameraParts.map(({ id }) => id)];
  const used = new Set<number>();
  for (const id of focus === undefined ? seeds : [focus, ...seeds]) {
    if (!used.has(id)) for (const member of joinedTo(graph, id)) used.add(member);
  }
  return { focus, way, faults, used };
}

/** Only these entities, and the links between them. */
export function partOf(graph: Graph, ids: ReadonlySet<number>): Graph {
  const entities = graph.entities.filter(({ id }) => ids.has(id));
  const links = graph.links.filter((link) => endsOf(link).every((id) => ids.has(id)));
  return { ...graph, entities, links };
}
