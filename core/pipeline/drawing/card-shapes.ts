/** Draws an entity's card. */
import type { Rect } from '../../formats/byte-map';
import { blockHeight, FONT_SIZES, INSET, LINE_HEIGHT, ROW_PADDING, textWidth, type Card, type Row } from './cards';
import { endsOf, type Emphasis } from './emphasis';
import { classes, moved, shape, tooltip, type Shape } from './shape';
import type { Line } from './words';

const CORNER = 8;
const PORT_SIZE = 15;
/** From the top of a line of text to its baseline. */
const ASCENT = 11;

function lineShape({ words, isDetail }: Line, x: number, y: number, isAtEnd: boolean): Shape {
  const spans = words.flatMap(({ text, tone }, place) => {
    const word = tone ? shape('tspan', { class: `wrong-${tone}` }, text) : text;
    return place === 0 ? [word] : [' ', word];
  });
  return shape(
    'text',
    { class: isDetail ? 'detail' : 'line', x, y, 'text-anchor': isAtEnd ? 'end' : undefined },
    ...spans,
  );
}

/** A sink's text is set left and a source's right, each beside its port. */
function blockShapes(lines: readonly Line[], top: number, width: number, isAtEnd: boolean): Shape[] {
  const x = isAtEnd ? width - INSET : INSET;
  const texts = lines.map((line, place) =>
    lineShape(line, x, top + ROW_PADDING + ASCENT + place * LINE_HEIGHT, isAtEnd),
  );
  return [shape('path', { class: 'rule', d: `M0 ${top}H${width}` }), ...texts];
}

function portShape({ entity, width: cardWidth }: Card, { pads, direction, portY }: Row, { way }: Emphasis): Shape {
  const label = pads.length > 1 ? `${pads[0]}–${pads.at(-1)}` : String(pads[0]);
  const width = Math.max(PORT_SIZE, textWidth(label, FONT_SIZES.detail) + 6);
  // A long label grows away from the card's text.
  const overhang = (width - PORT_SIZE) / 2;
  const x = direction === 'sink' ? -overhang : cardWidth + overhang;
  const isOnTheWay = [...way].some((link) => link[direction].entity === entity.id && link[direction].pad === pads[0]);
  return shape(
    'g',
    { class: classes('port', isOnTheWay && 'way'), transform: moved(x, portY) },
    shape('rect', { x: -width / 2, y: -PORT_SIZE / 2, width, height: PORT_SIZE, rx: PORT_SIZE / 2 }),
    shape('text', { y: 3.5, 'text-anchor': 'middle' }, label),
  );
}

function rowShape(card: Card, row: Row, emphasis: Emphasis): Shape {
  const { pads, lines, top, height, direction } = row;
  const area = shape('rect', { class: 'area', y: top, width: card.width, height });
  const block = height > 0 ? [area, ...blockShapes(lines, top, card.width, direction === 'source')] : [];
  return shape('g', { 'data-pad': pads[0] }, ...block, portShape(card, row, emphasis));
}

function headShapes({ title, subtitle, width, height, headHeight }: Card): Shape[] {
  const band = shape('rect', { class: 'head', width, height: headHeight, rx: CORNER });
  // It squares the band's lower corners.
  const hem = shape('rect', { class: 'head', y: headHeight - CORNER, width, height: CORNER });
  return [
    ...(height > headHeight ? [band, hem] : [band]),
    shape('text', { class: 'name', x: INSET, y: 18.5 }, title),
    ...(subtitle ? [shape('text', { class: 'detail', x: INSET, y: 32 }, subtitle)] : []),
  ];
}

export function cardShape(card: Card & Rect, emphasis: Emphasis, selected?: number): Shape {
  const { entity, x, y, width, height, rows, routes } = card;
  const { id, kind, name, node } = entity;
  const isOnTheWay = [...emphasis.way].some((link) => endsOf(link).includes(id));
  const isIdle = emphasis.used.size > 0 && !emphasis.used.has(id);
  const states = [
    isOnTheWay && 'way',
    id === emphasis.focus && 'focus',
    isIdle && 'idle',
    id === selected && 'selected',
  ];
  const box = { width, height, rx: CORNER };
  return shape(
    'g',
    { class: classes('entity', kind, ...states), transform: moved(x, y), 'data-entity': id },
    tooltip(node ? `${name} (${node})` : name),
    shape('rect', { class: 'body', ...box }),
    ...headShapes(card),
    ...(routes.length > 0 ? blockShapes(routes, height - blockHeight(routes), width, false) : []),
    shape('rect', { class: 'outline', ...box }),
    ...rows.map((row) => rowShape(card, row, emphasis)),
  );
}
