/** Places cards and wires with ELK's layered algorithm, so that pictures flow from left to right. */
import type { ELK, ElkExtendedEdge, ElkNode, ElkPoint } from 'elkjs/lib/elk-api';
import type { Rect } from '../../formats/byte-map';
import { Failure } from '../../model/failure';
import type { Entity, Graph } from '../graph';
import { cardOf, type Card } from './cards';
import { endsOf, partOf, type Emphasis } from './emphasis';
import { portId, wiringOf, type Hub, type Wire, type Wiring } from './wires';

export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly cards: readonly (Card & Rect)[];
  readonly hubs: readonly (Hub & Rect)[];
  readonly wires: readonly (Wire & { readonly points: readonly ElkPoint[] })[];
  /** How many disabled links are not drawn. */
  readonly leftOut: number;
  readonly emphasis: Emphasis;
}

/** The caller loads ELK, which is 1.6 MB: the page in a worker, and the command line only when it draws. */
export type LayoutEngine = Pick<ELK, 'layout'>;

/** A graph of no more entities fits a screen. */
export const SMALL_GRAPH = 14;

const HUB_SIZE = { width: 62, height: 20 };
/** Five times the largest graph known. ELK's time grows with the square, and its stack with the length. */
const MOST_CARDS = 400;
const MOST_WIRES = 1500;
/** The placement that keeps the path straightest takes too long for more wires than this. */
const MOST_STRAIGHTENED = 150;

const OPTIONS = {
  'elk.algorithm': 'layered',
  'elk.direction': 'RIGHT',
  'elk.edgeRouting': 'POLYLINE',
  'elk.padding': '[top=16,left=24,bottom=16,right=24]',
  'elk.spacing.nodeNode': '18',
  'elk.spacing.edgeNode': '14',
  'elk.spacing.edgeEdge': '10',
  'elk.separateConnectedComponents': 'false',
  'elk.layered.spacing.nodeNodeBetweenLayers': '58',
  'elk.layered.spacing.edgeEdgeBetweenLayers': '3',
  'elk.layered.edgeRouting.polyline.slopedEdgeZoneWidth': '0',
  'elk.layered.considerModelOrder.strategy': 'PREFER_NODES',
};

function optionsFor({ wires, hubs }: Wiring): Record<string, string> {
  return {
    ...OPTIONS,
    'elk.layered.nodePlacement.strategy': wires.length > MOST_STRAIGHTENED ? 'BRANDES_KOEPF' : 'NETWORK_SIMPLEX',
    // Where all can be linked to all, wires cross in any order, and the driver's order is the easiest to search.
    'elk.layered.crossingMinimization.forceNodeModelOrder': String(hubs.length > 0),
  };
}

const cardId = ({ entity }: Card): string => `entity ${entity.id}`;

function cardNode(card: Card): ElkNode {
  const { entity, width, height, rows } = card;
  const ports = rows.map(({ pads, direction, portY }) => ({
    id: portId(entity.id, pads[0]),
    x: direction === 'sink' ? 0 : width,
    y: portY,
    layoutOptions: { 'elk.port.side': direction === 'sink' ? 'WEST' : 'EAST' },
  }));
  return { id: cardId(card), width, height, ports, layoutOptions: { 'elk.portConstraints': 'FIXED_POS' } };
}

function hubNode({ id }: Hub): ElkNode {
  const y = HUB_SIZE.height / 2;
  const ports = [
    { id: `${id} in`, x: 0, y, layoutOptions: { 'elk.port.side': 'WEST' } },
    { id: `${id} out`, x: HUB_SIZE.width, y, layoutOptions: { 'elk.port.side': 'EAST' } },
  ];
  return { id, ...HUB_SIZE, ports, layoutOptions: { 'elk.portConstraints': 'FIXED_POS' } };
}

function edgeOf({ from, to, links: [link] }: Wire, index: number, { way }: Emphasis): ElkExtendedEdge {
  const weight = way.has(link) ? 100 : 10 * Number(link.enabled);
  return {
    id: `wire ${index}`,
    sources: [from.startsWith('hub') ? `${from} out` : from],
    targets: [to.startsWith('hub') ? `${to} in` : to],
    layoutOptions: { 'elk.layered.priority.straightness': String(weight) },
  };
}

/** In a large graph the path comes first, to be on top. In a small one, no card should jump when a link is changed. */
function inDrawingOrder(entities: readonly Entity[], { way, used }: Emphasis): readonly Entity[] {
  if (entities.length <= SMALL_GRAPH) return entities;
  const onTheWay = new Set([...way].flatMap(endsOf));
  const rank = ({ id }: Entity): number => Number(onTheWay.has(id)) + Number(used.has(id));
  return entities.toSorted((a, b) => rank(b) - rank(a));
}

/** `only` has the ids of the entities to draw, where that is not all of them. */
export async function layOut(
  engine: LayoutEngine,
  graph: Graph,
  emphasis: Emphasis,
  only?: ReadonlySet<number>,
): Promise<Layout> {
  const { entities, links } = only ? partOf(graph, only) : graph;
  const cards = inDrawingOrder(entities, emphasis).map((entity) => cardOf(graph, entity, emphasis));
  const wiring = wiringOf(cards, links, emphasis);
  const { wires, hubs, leftOut } = wiring;
  if (cards.length > MOST_CARDS || wires.length > MOST_WIRES) {
    const cause = `A graph of ${entities.length} entities and ${links.length} links is too large to draw`;
    throw new Failure('too-large', cause, 'list it with "planescope graph"');
  }
  const placed = await engine.layout<ElkNode>({
    id: 'graph',
    layoutOptions: optionsFor(wiring),
    children: [...cards.map(cardNode), ...hubs.map(hubNode)],
    edges: wires.map((wire, index) => edgeOf(wire, index, emphasis)),
  });
  const { width = 0, height = 0, children = [], edges = [] } = placed;
  const corners = new Map(children.map(({ id, x = 0, y = 0 }) => [id, { x, y }]));
  const cornerOf = (id: string): ElkPoint => corners.get(id) ?? { x: 0, y: 0 };
  const pointsOf = ({ sections = [] }: ElkExtendedEdge): ElkPoint[] =>
    sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]);
  return {
    width: Math.ceil(width),
    height: Math.ceil(height),
    cards: cards.map((card) => ({ ...card, ...cornerOf(cardId(card)) })),
    hubs: hubs.map((hub) => ({ ...hub, ...HUB_SIZE, ...cornerOf(hub.id) })),
    wires: wires.map((wire, index) => ({ ...wire, points: pointsOf(edges[index]) })),
    leftOut,
    emphasis,
  };
}
