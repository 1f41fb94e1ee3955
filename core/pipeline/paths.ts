/** The ways that pictures take through a graph. */
import { isPicture } from './codes';
import { entityOf, isSameEnd, streamAt, type Entity, type Graph, type Link, type LinkEnd } from './graph';
import { streamsAlong } from './streams';

/** Saved text does not say what a video node carries, but its name usually does. */
const METADATA_NAME = /stat|embedded|meta|param|config|luma|hist|3a\b|\baf\b|aewb/i;
/** A chip on an I2C bus, like `tc358743 10-000f`. A bridge has sink pads that nothing is linked to. */
const I2C_NAME = /\b\d+-00[\da-f]{2}\b|\b[a-z]+\d{3,}\w* \d/i;
const MOST_PATHS = 64;

/** By its name, its node, or its video node's number. */
export const isNamed = ({ name, node }: Entity, wanted: string): boolean =>
  [wanted, `/dev/video${wanted}`].includes(node ?? '') || name === wanted;

export const linksInto = (graph: Graph, id: number): Link[] => graph.links.filter(({ sink }) => sink.entity === id);

export const enabledFrom = (graph: Graph, end: LinkEnd): Link[] =>
  graph.links.filter(({ source, enabled }) => enabled && isSameEnd(source, end));

function carriesMetadata(graph: Graph, end: LinkEnd): boolean {
  const entity = entityOf(graph, end.entity);
  if (entity?.kind === 'video') return entity.carries ? entity.carries === 'metadata' : METADATA_NAME.test(entity.name);
  const format = streamAt(graph, end)?.format;
  // A pad that has never been set has no size either.
  return format !== undefined && format.width > 0 && !isPicture(format);
}

export const carriesPictures = (graph: Graph, { source, sink }: Link): boolean =>
  !carriesMetadata(graph, source) && !carriesMetadata(graph, sink);

/** The video nodes that pictures are captured from. */
export function captureNodes(graph: Graph): Entity[] {
  const takesPictures = (entity: Entity): boolean => {
    const links = linksInto(graph, entity.id);
    const isSink = entity.pads.some(({ direction }) => direction === 'sink');
    const isMetadata = carriesMetadata(graph, { entity: entity.id, name: entity.name, pad: 0 });
    return isSink && !isMetadata && (links.length === 0 || links.some((link) => carriesPictures(graph, link)));
  };
  return graph.entities.filter((entity) => entity.kind === 'video' && takesPictures(entity));
}

/** Where pictures start: a sensor, a bridge, a pattern generator, or a video node that is written to. */
export function isOrigin(graph: Graph, entity: Entity): boolean {
  const has = (wanted: string): boolean => entity.pads.some(({ direction }) => direction === wanted);
  if (!has('source') || linksInto(graph, entity.id).length > 0) return false;
  return entity.kind === 'sensor' || !has('sink') || I2C_NAME.test(entity.name);
}

/** Whether what enters an entity at one pad can leave it at another. */
export function isRouted({ routes }: Entity, sinkPad: number, sourcePad: number): boolean {
  return !routes || routes.some((route) => route.active && route.sinkPad === sinkPad && route.sourcePad === sourcePad);
}

const costOf = (path: readonly Link[]): number => 100 * path.filter(({ enabled }) => !enabled).length + path.length;

/** From each origin to a node, each in the order that pictures flow. Those with fewest links to enable come first. */
export function pathsTo(graph: Graph, id: number, onlyEnabled = false): Link[][] {
  const usable = graph.links.filter((link) => (link.enabled || !onlyEnabled) && carriesPictures(graph, link));
  const found: Link[][] = [];
  let open = usable.filter(({ sink }) => sink.entity === id).map((link) => [link]);
  while (open.length > 0) {
    const longer: Link[][] = [];
    for (const path of open) {
      const { source } = path[0];
      const entity = entityOf(graph, source.entity);
      if (!entity) continue;
      if (isOrigin(graph, entity)) found.push(path);
      const isNew = (link: Link): boolean => path.every((later) => later.source.entity !== link.source.entity);
      const before = usable.filter(
        (link) => link.sink.entity === entity.id && isRouted(entity, link.sink.pad, source.pad),
      );
      longer.push(...before.filter(isNew).map((link) => [link, ...path]));
    }
    open = longer.sort((a, b) => costOf(a) - costOf(b)).slice(0, 16 * MOST_PATHS);
  }
  const fromMemory = (path: Link[]): number => Number(entityOf(graph, path[0].source.entity)?.kind === 'video');
  // Cameras that share a link are told apart by their streams. Where no stream gets through, the links still show the way.
  const routed = found.filter((path) => streamsAlong(graph, path));
  const paths = routed.length > 0 ? routed : found;
  return paths.sort((a, b) => fromMemory(a) - fromMemory(b) || costOf(a) - costOf(b)).slice(0, MOST_PATHS);
}

/** The links by which pictures reach a node now. Undefined if none do. */
export const activePath = (graph: Graph, id: number): Link[] | undefined => pathsTo(graph, id, true).at(0);

/** Whether a stream at one of these pads involves the other. Routes keep a crossbar's cameras apart. */
function areCoupled(graph: Graph, a: LinkEnd, b: LinkEnd): boolean {
  const entity = a.entity === b.entity ? entityOf(graph, a.entity) : undefined;
  return !!entity && (a.pad === b.pad || isRouted(entity, a.pad, b.pad) || isRouted(entity, b.pad, a.pad));
}

/** The enabled links that the kernel checks when a stream starts at this entity. */
export function linksJoinedTo(graph: Graph, id: number): Link[] {
  const enabled = graph.links.filter((link) => link.enabled);
  const endsOf = ({ source, sink }: Link): LinkEnd[] => [source, sink];
  const joined = new Set(enabled.filter((link) => endsOf(link).some(({ entity }) => entity === id)));
  for (const member of joined) {
    const meets = (end: LinkEnd): boolean => endsOf(member).some((own) => areCoupled(graph, own, end));
    for (const link of enabled) if (endsOf(link).some(meets)) joined.add(link);
  }
  return [...joined];
}

/** The entity, and those at the ends of the links that are joined to it. */
export const joinedTo = (graph: Graph, id: number): Set<number> =>
  new Set([id, ...linksJoinedTo(graph, id).flatMap(({ source, sink }) => [source.entity, sink.entity])]);

/** Each entity after those that feed it. */
export function inFlowOrder(graph: Graph): Entity[] {
  const seen = new Set<number>();
  const ordered: Entity[] = [];
  function visit(entity: Entity | undefined): void {
    if (!entity || seen.has(entity.id)) return;
    seen.add(entity.id);
    for (const { source } of linksInto(graph, entity.id)) visit(entityOf(graph, source.entity));
    ordered.push(entity);
  }
  graph.entities.forEach(visit);
  return ordered;
}

/** The sensor that feeds a node or could, with its lens and flash. */
export function cameraPartsOf(graph: Graph, id: number): Entity[] {
  const paths = pathsTo(graph, id);
  const origins = new Set(paths.map(([first]) => first.source.entity));
  const isSettled = origins.size === 1 || paths.at(0)?.every(({ enabled }) => enabled);
  const sensor = isSettled ? entityOf(graph, paths[0][0].source.entity) : undefined;
  if (!sensor || sensor.kind === 'video') return [];
  const isOnlySensor = graph.entities.filter(({ kind }) => kind === 'sensor').length === 1;
  // Old kernels and media-ctl do not say whose a lens is, but it is on its sensor's bus.
  const placeOf = ({ name }: Entity): string | undefined => / (\w+)(?:-00\w\w)?$/.exec(name)?.[1];
  const isBeside = (entity: Entity): boolean => isOnlySensor || (placeOf(entity) ?? '') === placeOf(sensor);
  const serves = (entity: Entity): boolean => {
    if (entity.servesSensor !== undefined) return entity.servesSensor === sensor.id;
    return (entity.kind === 'lens' || entity.kind === 'flash') && isBeside(entity);
  };
  return [sensor, ...graph.entities.filter(serves)];
}
