/** Draws links, the hubs in which disabled ones meet, and the key to them. */
import type { ElkPoint } from 'elkjs/lib/elk-api';
import { endText, type Link } from '../graph';
import { FONT_SIZES, textWidth } from './cards';
import { endsOf, type Emphasis, type Fault } from './emphasis';
import type { Layout } from './layout';
import { classes, moved, rounded, shape, tooltip, type Shape } from './shape';

/** The signs are strokes, since a font may lack them. */
const SIGNS = { unequal: 'M-4 -2H4M-4 2H4M2 -5L-2 5', cut: 'M-3 -3L3 3M3 -3L-3 3', other: 'M0 -4V1M0 3.8V4' };
const SAMPLE_WIDTH = 34;

interface Look {
  readonly enabled: boolean;
  readonly immutable?: boolean;
  readonly isOnTheWay?: boolean;
  readonly tone?: Fault['tone'];
}

/** Each step between two heights is an S, which leaves and arrives level. */
function curveThrough(points: readonly ElkPoint[]): string {
  const steps = points.map(({ x, y }, place) => {
    const end = `${rounded(x)} ${rounded(y)}`;
    if (place === 0) return `M${end}`;
    const before = points[place - 1];
    const middle = rounded((before.x + x) / 2);
    return before.y === y ? `L${end}` : `C${middle} ${rounded(before.y)} ${middle} ${rounded(y)} ${end}`;
  });
  return steps.join('');
}

function strokes(d: string, { enabled, immutable, isOnTheWay, tone }: Look): Shape[] {
  const state = enabled ? (immutable ? 'immutable' : 'enabled') : 'disabled';
  const color = tone ? `fault-${tone}` : isOnTheWay && 'way';
  return [
    // It is also what the pointer hits.
    shape('path', { class: classes('halo', (isOnTheWay || tone === 'error') && color), d }),
    shape('path', { class: classes('wire', state, color), d }),
    ...(state === 'immutable' ? [shape('path', { class: 'bore', d })] : []),
  ];
}

function signShape(sign: keyof typeof SIGNS, tone: Fault['tone'], { x, y }: ElkPoint): Shape {
  const parts = [shape('circle', { r: 9 }), shape('path', { d: SIGNS[sign] })];
  return shape('g', { class: `sign sign-${tone}`, transform: moved(x, y) }, ...parts);
}

/** The middle of the last stretch, which is between two columns of cards. */
function signPlace(points: readonly ElkPoint[]): ElkPoint {
  const last = points.findLastIndex(({ x }, place) => place > 0 && Math.abs(x - points[place - 1].x) > SAMPLE_WIDTH);
  const [from, to] = last > 0 ? points.slice(last - 1) : [points[0], points[points.length - 1]];
  return { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
}

function linkText(links: readonly Link[], fault?: Fault): string {
  if (links.length > 1) return `${links.length} disabled links`;
  const [{ source, sink, enabled, immutable }] = links;
  const states = [
    enabled ? 'enabled' : 'disabled',
    immutable && 'immutable',
    !!fault?.disagreements.length && 'its ends disagree',
  ];
  return `${endText(source)} → ${endText(sink)}: ${states.filter(Boolean).join(', ')}`;
}

function wireShape(
  { links, points }: Layout['wires'][number],
  { way, faults, used }: Emphasis,
  selected?: number,
): Shape {
  const [link] = links;
  const fault = faults.get(link);
  const look = { ...link, isOnTheWay: way.has(link), tone: fault?.tone };
  const sign = fault?.disagreements.length ? 'unequal' : link.enabled ? 'other' : 'cut';
  const isSelected = selected !== undefined && links.some((each) => endsOf(each).includes(selected));
  const isIdle = used.size > 0 && !used.has(link.sink.entity) && !fault;
  const target = links.length === 1 ? { 'data-entity': link.sink.entity, 'data-pad': link.sink.pad } : {};
  return shape(
    'g',
    { class: classes('link', isIdle && 'idle', isSelected && 'selected'), ...target },
    tooltip(linkText(links, fault)),
    ...strokes(curveThrough(points), look),
    ...(fault ? [signShape(sign, fault.tone, signPlace(points))] : []),
  );
}

function hubShape({ links, x, y, width, height }: Layout['hubs'][number]): Shape {
  return shape(
    'g',
    { class: 'hub', transform: moved(x, y) },
    tooltip(`${links.length} disabled links: each pad on the left can be linked to each on the right`),
    shape('rect', { width, height, rx: height / 2 }),
    shape(
      'text',
      { class: 'detail', x: width / 2, y: height / 2 + 3.5, 'text-anchor': 'middle' },
      `${links.length} off`,
    ),
  );
}

/** What matters most comes last, and so lies on top. */
export function wireShapes({ wires, hubs, emphasis }: Layout, selected?: number): Shape[] {
  const { way, faults } = emphasis;
  const rank = ([link]: readonly Link[]): number =>
    Number(link.enabled) + 2 * Number(way.has(link)) + 4 * Number(faults.has(link));
  const inOrder = wires.toSorted((a, b) => rank(a.links) - rank(b.links));
  return [...inOrder.map((wire) => wireShape(wire, emphasis, selected)), ...hubs.map(hubShape)];
}

const KEY: readonly (readonly [label: string, look: Look, sign?: keyof typeof SIGNS])[] = [
  ['path', { enabled: true, isOnTheWay: true }],
  ['enabled', { enabled: true }],
  ['immutable', { enabled: true, immutable: true }],
  ['disabled', { enabled: false }],
  ['ends disagree', { enabled: true, tone: 'error' }, 'unequal'],
  ['path is cut', { enabled: false, tone: 'error' }, 'cut'],
];

/** One line, centred on y = 0. */
export function keyShape(): { key: Shape; width: number } {
  let width = 0;
  const entries = KEY.map(([label, look, sign]) => {
    const entry = shape(
      'g',
      { transform: moved(width, 0) },
      ...strokes(`M0 0H${SAMPLE_WIDTH}`, look),
      ...(sign ? [signShape(sign, 'error', { x: SAMPLE_WIDTH / 2, y: 0 })] : []),
      shape('text', { class: 'detail', x: SAMPLE_WIDTH + 7, y: 3.5 }, label),
    );
    width += SAMPLE_WIDTH + textWidth(label, FONT_SIZES.detail) + 24;
    return entry;
  });
  return { key: shape('g', { class: 'key' }, ...entries), width };
}
