/** Reads saved `media-ctl -p` output: of one media device or several, whole or in part. */
import { grouped } from '../../common/numbers';
import { checkText } from '../../files/saved-text';
import { Failure } from '../../model/failure';
import { withoutUndefined } from '../../model/reading';
import {
  endOf,
  type Entity,
  type EntityKind,
  type Graph,
  type Link,
  type Pad,
  type PadStream,
  type Route,
} from '../graph';
import { parsePadStream } from './pad-format';
import { tokensIn, unwrapped, type Token } from './tokens';

/** Intel's IPU6, the largest graph known, has about 60 entities and 3,000 links. The last three are the kernel's own. */
export const GRAPH_LIMITS = {
  entities: 1000,
  links: 10_000,
  pads: 10_000,
  'pads on an entity': 512,
  'routes in an entity': 256,
  'streams on a pad': 64,
} as const;

interface DraftPad extends Pad {
  readonly streams: PadStream[];
}

interface DraftEntity {
  readonly id: number;
  readonly name: string;
  type?: string;
  subtype?: string;
  node?: string;
  readonly pads: DraftPad[];
  readonly routes: Route[];
}

/** A link as one of its ends lists it. */
interface HalfLink {
  readonly entity: DraftEntity;
  readonly pad: number;
  readonly isOutgoing: boolean;
  readonly remote: string;
  readonly remotePad: number;
  readonly flags: string;
}

interface Draft {
  path?: string;
  driver?: string;
  model?: string;
  bus?: string;
  readonly entities: DraftEntity[];
  readonly halves: HalfLink[];
}

/** Some drivers call their sub-devices nodes, so the path is believed first. */
function kindOf({ type, subtype, node = '', pads }: DraftEntity): EntityKind {
  if (node.startsWith('/dev/video')) return 'video';
  const known = ({ Sensor: 'sensor', Lens: 'lens', Flash: 'flash' } as const)[subtype ?? ''];
  if (type === 'V4L2 subdev' || node.includes('subdev')) return known ?? 'subdev';
  if (pads.some(({ streams }) => streams.length > 0)) return 'subdev';
  return subtype === 'V4L' && pads.length <= 1 && !node ? 'video' : 'other';
}

function addToEntity(draft: Draft, entity: DraftEntity, token: Token): void {
  const pad = entity.pads.at(-1);
  if (token.kind === 'type') {
    entity.type ??= token.typeName;
    entity.subtype ??= token.subtype;
  } else if (token.kind === 'node') {
    entity.node ??= token.path;
  } else if (token.kind === 'route') {
    const [sinkPad, sinkStream, sourcePad, sourceStream] = (token.ends ?? '').split(/\D+/).map(Number);
    entity.routes.push({
      sinkPad,
      sinkStream,
      sourcePad,
      sourceStream,
      active: /^(ACTIVE|ENABLED)/.test(token.state ?? ''),
    });
  } else if (token.kind === 'pad' && (!pad || Number(token.index) > pad.index)) {
    const direction = /sink|input/i.test(token.direction ?? '') ? 'sink' : 'source';
    entity.pads.push({
      index: Number(token.index),
      direction,
      streams: [],
      ...(token.mustConnect && { mustConnect: true }),
    });
  } else if (token.kind === 'link' && pad) {
    const { arrow, remote = '', remotePad, flags = '' } = token;
    draft.halves.push({
      entity,
      pad: pad.index,
      isOutgoing: arrow === '->',
      remote,
      remotePad: Number(remotePad),
      flags,
    });
  } else if (token.kind === 'format' && pad && !entity.node?.startsWith('/dev/video')) {
    const found = parsePadStream(token.properties ?? '');
    if (found && !pad.streams.some(({ stream }) => stream === found.stream)) pad.streams.push(found);
  }
}

type Counts = Record<keyof typeof GRAPH_LIMITS, number>;

function checkCounts(name: string, counts: Counts): void {
  for (const what of Object.keys(counts) as (keyof Counts)[]) {
    if (counts[what] <= GRAPH_LIMITS[what]) continue;
    const cause = `${name} has over ${grouped(GRAPH_LIMITS[what])} ${what}, which is the limit`;
    throw new Failure('too-large', cause, 'keep the output for one media device');
  }
}

function draftsIn(text: string, name: string): Draft[] {
  const drafts: Draft[] = [{ entities: [], halves: [] }];
  let path: string | undefined;
  const counted = { entity: 0, pad: 0, link: 0 };
  for (const token of tokensIn(text)) {
    let draft = drafts[drafts.length - 1];
    const isRepeat = token.kind === 'entity' && draft.entities.some(({ id }) => id === Number(token.id));
    if (draft.entities.length > 0 && (token.kind === 'header' || token.kind === 'driver' || isRepeat)) {
      draft = { entities: [], halves: [] };
      drafts.push(draft);
    }
    const entity = draft.entities.at(-1);
    if (token.kind === 'command') {
      path = token.media?.replace(/^\d/, '/dev/media$&');
    } else if (token.kind === 'driver') {
      Object.assign(draft, { driver: token.driverName, model: token.model });
    } else if (token.kind === 'bus' && !entity) {
      draft.bus = token.busName;
    } else if (token.kind === 'entity') {
      if (!entity) draft.path = path;
      path = undefined;
      draft.entities.push({ id: Number(token.id), name: token.name ?? '', pads: [], routes: [] });
      counted.entity++;
    } else if (entity) {
      addToEntity(draft, entity, token);
    }
    const { pads = [], routes = [] } = entity ?? {};
    if (token.kind === 'pad' || token.kind === 'link') counted[token.kind]++;
    checkCounts(name, {
      entities: counted.entity,
      // Both ends list a link.
      links: counted.link / 2,
      pads: counted.pad,
      'pads on an entity': pads.length,
      'routes in an entity': routes.length,
      'streams on a pad': pads.at(-1)?.streams.length ?? 0,
    });
  }
  return drafts.filter((draft) => draft.entities.length > 0);
}

/** Text that was cut still names the entities and pads that it links to. */
function addRemoteEnds({ entities, halves }: Draft): string[] {
  const missing: string[] = [];
  for (const { remote, remotePad, isOutgoing } of halves) {
    let entity = entities.find(({ name }) => name === remote);
    if (!entity) {
      entity = { id: -1 - missing.length, name: remote, pads: [], routes: [] };
      entities.push(entity);
      missing.push(remote);
    }
    if (entity.pads.some(({ index }) => index === remotePad)) continue;
    entity.pads.push({ index: remotePad, direction: isOutgoing ? 'sink' : 'source', streams: [] });
    entity.pads.sort((a, b) => a.index - b.index);
  }
  return missing;
}

function graphOf(draft: Draft): Graph {
  const missing = addRemoteEnds(draft);
  const entities = draft.entities.map((entity): Entity => {
    const { id, name, node, pads, routes } = entity;
    return withoutUndefined({
      id,
      name,
      kind: kindOf(entity),
      node,
      pads,
      routes: routes.length > 0 ? routes : undefined,
    });
  });
  const links = new Map<string, Link>();
  for (const { entity, pad, isOutgoing, remote, remotePad, flags } of draft.halves) {
    const here = { entity: entity.id, name: entity.name, pad };
    const there = endOf(entities.find(({ name }) => name === remote) ?? entities[0], remotePad);
    const [source, sink] = isOutgoing ? [here, there] : [there, here];
    const link = { source, sink, enabled: /\b(ENABLED|ACTIVE)/.test(flags), immutable: flags.includes('IMMUTABLE') };
    links.set([source.entity, source.pad, sink.entity, sink.pad].join(), link);
  }
  const { path, driver = '', model, bus } = draft;
  return withoutUndefined({
    path,
    driver,
    model,
    bus,
    entities,
    links: [...links.values()],
    missing: missing.length > 0 ? missing : undefined,
  });
}

export function parseMediaCtl(pasted: string, name: string): Graph[] {
  checkText(pasted, name);
  const graphs = draftsIn(unwrapped(pasted), name).map(graphOf);
  if (graphs.length > 0) return graphs;
  const cause = /^digraph board/m.test(pasted)
    ? `${name} is a drawing from "media-ctl --print-dot", which has no formats`
    : `${name} is not the output of "media-ctl -p": it has no line like "- entity 1: NAME (2 pads, 1 link)"`;
  throw new Failure('unsupported', cause, 'save the whole output of "media-ctl -d /dev/media0 -p"');
}
