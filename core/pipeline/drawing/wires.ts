/** Links as wires. Where each of some pads can be linked to each of some others, their disabled links meet in one hub. */
import type { Link, LinkEnd } from '../graph';
import type { Card } from './cards';
import type { Emphasis } from './emphasis';

/** A hub must take the place of this many more wires than it needs itself. */
const LEAST_SAVING = 5;
/** More would take ELK many seconds, and could not be followed by eye. */
const MOST_WIRES = 700;

export interface Wire {
  /** Each is the id of a row's port or of a hub. */
  readonly from: string;
  readonly to: string;
  /** More than one only if all are disabled. */
  readonly links: readonly Link[];
}

export interface Hub {
  readonly id: string;
  readonly links: readonly Link[];
}

export interface Wiring {
  readonly wires: readonly Wire[];
  readonly hubs: readonly Hub[];
  /** How many disabled links there was no room for. */
  readonly leftOut: number;
}

export const portId = (entity: number, firstPad: number): string => `pad ${entity}:${firstPad}`;

function groupedBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

const linksOf = (wires: readonly Wire[]): Link[] => wires.flatMap(({ links }) => links);

/** One for each pair of rows. A link to a pad that its entity lacks has none. */
function directWires(cards: readonly Card[], links: readonly Link[]): Wire[] {
  const ports = new Map<string, string>();
  for (const { entity, rows } of cards) {
    for (const { pads } of rows) for (const pad of pads) ports.set(portId(entity.id, pad), portId(entity.id, pads[0]));
  }
  const portOf = ({ entity, pad }: LinkEnd): string => ports.get(portId(entity, pad)) ?? '';
  const drawable = links.filter(({ source, sink }) => portOf(source) && portOf(sink));
  const pairs = groupedBy(drawable, ({ source, sink }) => `${portOf(source)} ${portOf(sink)}`);
  return [...pairs.values()].map((same) => ({ from: portOf(same[0].source), to: portOf(same[0].sink), links: same }));
}

/** The wires of the source rows that reach the same sink rows, where those are many. */
function crossbarsIn(wires: readonly Wire[]): Wire[][] {
  const fans = groupedBy(wires, ({ from }) => from).values();
  const reachOf = (fan: readonly Wire[]): string => String(fan.map(({ to }) => to).sort());
  const saving = (alike: readonly Wire[][]): number => alike.length * alike[0].length - alike.length - alike[0].length;
  return [...groupedBy(fans, reachOf).values()]
    .filter((alike) => saving(alike) >= LEAST_SAVING)
    .map((alike) => alike.flat());
}

function spokesOf(hub: string, wires: readonly Wire[]): Wire[] {
  const inward = [...groupedBy(wires, ({ from }) => from)].map(([from, fan]) => ({
    from,
    to: hub,
    links: linksOf(fan),
  }));
  const outward = [...groupedBy(wires, ({ to }) => to)].map(([to, fan]) => ({ from: hub, to, links: linksOf(fan) }));
  return [...inward, ...outward];
}

export function wiringOf(cards: readonly Card[], links: readonly Link[], { way }: Emphasis): Wiring {
  const direct = directWires(cards, links);
  const isSpare = (wire: Wire): boolean => wire.links.every((link) => !link.enabled && !way.has(link));
  const bundles = crossbarsIn(direct)
    .map((crossbar) => crossbar.filter(isSpare))
    .filter((bundle) => bundle.length > LEAST_SAVING);
  const hubs = bundles.map((bundle, index) => ({ id: `hub ${index}`, links: linksOf(bundle) }));
  const bundled = new Set(bundles.flat());
  const spokes = bundles.flatMap((bundle, index) => spokesOf(hubs[index].id, bundle));
  const wires = [...direct.filter((wire) => !bundled.has(wire)), ...spokes];
  if (wires.length <= MOST_WIRES) return { wires, hubs, leftOut: 0 };
  return { wires: direct.filter((wire) => !isSpare(wire)), hubs: [], leftOut: linksOf(direct.filter(isSpare)).length };
}
