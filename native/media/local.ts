/** This machine's media controller. It uses the ioctls that every kernel has, since boards keep old ones. */
import { times } from '../../core/common/numbers';
import { withoutUndefined } from '../../core/model/reading';
import { entityOf, type Entity, type EntityKind, type Graph, type Link, type LinkEnd } from '../../core/pipeline/graph';
import { errnoOf, SystemError } from '../ffi/kernel';
import { entriesOf, textAt } from '../usb/attributes';
import type { Handle } from '../v4l2/device';
import type { Answer } from '../v4l2/videodev';
import type { MediaController } from './controller';
import { MEDIA } from './ioctls';
import { askForStreams, setPad, sizesOf, withPadFormats } from './pads';

type Open = (path: string) => Handle;
type Described = Answer<'MEDIA_IOC_ENUM_ENTITIES'>;

const MOST_ENTITIES = 1000;
/** What the room for an ioctl's argument holds. */
const MOST_LINKS = 12_000;

const KINDS = new Map<number, EntityKind>([
  [MEDIA.ENT_F_CAM_SENSOR, 'sensor'],
  [MEDIA.ENT_F_FLASH, 'flash'],
  [MEDIA.ENT_F_LENS, 'lens'],
]);

function using<T>(open: Open, path: string, work: (handle: Handle) => T): T {
  const handle = open(path);
  try {
    return work(handle);
  } finally {
    handle.node.close();
  }
}

function nodeOf({ major, minor }: Described['dev']): string | undefined {
  const name =
    major > 0 ? /^DEVNAME=(.*)/m.exec(textAt(`/sys/dev/char/${major}:${minor}/uevent`) ?? '')?.[1] : undefined;
  return name && `/dev/${name}`;
}

function kindOf({ type }: Described, node = ''): EntityKind {
  if (node.startsWith('/dev/video')) return 'video';
  const isSubdev = type >= MEDIA.ENT_F_OLD_SUBDEV_BASE || node.includes('subdev');
  return KINDS.get(type) ?? (isSubdev ? 'subdev' : 'other');
}

function describedIn(media: Handle): Described[] {
  const all: Described[] = [];
  while (all.length < MOST_ENTITIES) {
    const next = media.optional('MEDIA_IOC_ENUM_ENTITIES', { id: MEDIA.ENT_ID_FLAG_NEXT + (all.at(-1)?.id ?? 0) });
    if (!next) break;
    all.push(next);
  }
  return all;
}

/** By the id of each lens or flash, that of its sensor. Kernels before 5.18 do not say. */
function sensorsServed(media: Handle): Map<number, number> {
  const count = media.optional('MEDIA_IOC_G_TOPOLOGY', {})?.num_links ?? 0;
  if (count === 0 || count > MOST_LINKS) return new Map();
  const room = { num_links: count, ptr_links: times(count, () => ({})) };
  const links = media.optional('MEDIA_IOC_G_TOPOLOGY', room, ['ENOSPC'])?.ptr_links ?? [];
  const ancillary = links.filter(({ flags }) => (flags & MEDIA.LNK_FL_LINK_TYPE) === MEDIA.LNK_FL_ANCILLARY_LINK);
  return new Map(ancillary.map(({ source_id, sink_id }) => [sink_id, source_id]));
}

function topologyOf(media: Handle): Graph {
  const { driver, model, bus_info: bus } = media.call('MEDIA_IOC_DEVICE_INFO', {});
  const described = describedIn(media);
  const served = sensorsServed(media);
  const names = new Map(described.map(({ id, name }) => [id, name]));
  const endOf = ({ entity, index }: { entity: number; index: number }): LinkEnd => ({
    entity,
    name: names.get(entity) ?? '',
    pad: index,
  });
  const entities: Entity[] = [];
  const links: Link[] = [];
  for (const each of described) {
    const { id, name } = each;
    const room = { entity: id, pads: times(each.pads, () => ({})), links: times(each.links, () => ({})) };
    const answer = media.call('MEDIA_IOC_ENUM_LINKS', room);
    const pads = answer.pads.map(({ index, flags }) => ({
      index,
      direction: flags & MEDIA.PAD_FL_SINK ? ('sink' as const) : ('source' as const),
      streams: [],
      ...(flags & MEDIA.PAD_FL_MUST_CONNECT && { mustConnect: true }),
    }));
    const node = nodeOf(each.dev);
    entities.push(withoutUndefined({ id, name, kind: kindOf(each, node), node, pads, servesSensor: served.get(id) }));
    // The count includes ancillary links, whose places are left empty.
    for (const { source, sink, flags } of answer.links.filter((link) => link.source.entity === id)) {
      const enabled = (flags & MEDIA.LNK_FL_ENABLED) !== 0;
      links.push({
        source: endOf(source),
        sink: endOf(sink),
        enabled,
        immutable: (flags & MEDIA.LNK_FL_IMMUTABLE) !== 0,
      });
    }
  }
  return { path: media.path, driver, model, bus, entities, links };
}

/** The kernel refuses a change that names other flags than the link has. */
function flagsOf(media: Handle, source: LinkEnd, sink: LinkEnd): number {
  const { pads, links } = media.call('MEDIA_IOC_ENUM_ENTITIES', { id: source.entity });
  const room = { entity: source.entity, pads: times(pads, () => ({})), links: times(links, () => ({})) };
  const isIt = (link: Answer<'MEDIA_IOC_SETUP_LINK'>): boolean =>
    link.source.index === source.pad && link.sink.entity === sink.entity && link.sink.index === sink.pad;
  return media.call('MEDIA_IOC_ENUM_LINKS', room).links.find(isIt)?.flags ?? 0;
}

function setLink(media: Handle, source: LinkEnd, sink: LinkEnd, enabled: boolean): void {
  const flags = (flagsOf(media, source, sink) & ~MEDIA.LNK_FL_ENABLED) | Number(enabled);
  media.call('MEDIA_IOC_SETUP_LINK', {
    source: { entity: source.entity, index: source.pad },
    sink: { entity: sink.entity, index: sink.pad },
    flags,
  });
}

export function mediaControllerOf(open: Open): MediaController {
  function withSubdev<T>(node: string | undefined, work: (handle: Handle) => T): T {
    if (!node) throw new SystemError('ENOENT', 'open');
    return using(open, node, (handle) => {
      askForStreams(handle);
      return work(handle);
    });
  }

  /** A sub-device that may not be opened is still drawn. */
  function filledIn(entity: Entity): Entity {
    if (!entity.node?.includes('subdev') || entity.pads.length === 0) return entity;
    try {
      return withSubdev(entity.node, (handle) => withPadFormats(handle, entity));
    } catch (error) {
      const errno = errnoOf(error);
      if (!errno) throw error;
      return { ...entity, problem: errno };
    }
  }

  return {
    paths() {
      const names = entriesOf('/dev').filter((name) => /^media\d+$/.test(name));
      return names.sort((a, b) => a.length - b.length || a.localeCompare(b)).map((name) => `/dev/${name}`);
    },
    read(path) {
      const graph = using(open, path, topologyOf);
      return { ...graph, entities: graph.entities.map(filledIn) };
    },
    apply(graph, step) {
      if (step.kind === 'link')
        using(open, graph.path ?? '', (media) => setLink(media, step.source, step.sink, step.enabled));
      else withSubdev(entityOf(graph, step.end.entity)?.node, (handle) => setPad(handle, step));
    },
    sizes: (graph, end, code) =>
      withSubdev(entityOf(graph, end.entity)?.node, (handle) => sizesOf(handle, end.pad, code)),
  };
}
