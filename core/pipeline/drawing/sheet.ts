/** Laid-out graphs as shapes, and as one standalone SVG file. */
import { grouped } from '../../common/numbers';
import { graphSizeText } from '../describe';
import type { Graph } from '../graph';
import { cardShape } from './card-shapes';
import { FONT_SIZES, textWidth } from './cards';
import type { Layout } from './layout';
import { markupOf, moved, shape, SVG_NAMESPACE, type Shape } from './shape';
import { PAPER, styleSheet } from './style';
import { keyShape, wireShapes } from './wire-shapes';

const MARGIN = 24;
const HEADING_HEIGHT = 58;
const KEY_HEIGHT = 44;

export interface Drawn {
  readonly graph: Graph;
  readonly layout: Layout;
}

/** `selected` is the id of an entity. */
export const layoutShapes = (layout: Layout, selected?: number): Shape[] => [
  ...wireShapes(layout, selected),
  ...layout.cards.map((card) => cardShape(card, layout.emphasis, selected)),
];

export const graphName = ({ model, driver }: Graph): string => model || driver || 'Media device';

/** Like `/dev/media0 · vimc · 9 entities, 8 links`. */
export function graphSummary({ graph, layout }: Drawn): string {
  const { path, driver, entities } = graph;
  const part = layout.cards.length < entities.length ? `${layout.cards.length} of ` : '';
  const leftOut = layout.leftOut > 0 && `${grouped(layout.leftOut)} disabled links are not drawn`;
  return [path, driver !== graphName(graph) && driver, part + graphSizeText(graph), leftOut]
    .filter(Boolean)
    .join(' · ');
}

/** One under another, with the key at the foot. */
export function sheetSvg(drawings: readonly Drawn[]): string {
  const { key, width: keyWidth } = keyShape();
  const parts: Shape[] = [];
  let width = keyWidth + 2 * MARGIN;
  let top = 0;
  for (const drawn of drawings) {
    const { graph, layout } = drawn;
    const summary = graphSummary(drawn);
    parts.push(
      shape('text', { class: 'heading', x: MARGIN, y: top + 34 }, graphName(graph)),
      shape('text', { class: 'detail', x: MARGIN, y: top + 51 }, summary),
      shape('g', { transform: moved(0, top + HEADING_HEIGHT) }, ...layoutShapes(layout)),
    );
    width = Math.max(width, layout.width, textWidth(summary, FONT_SIZES.detail) + 2 * MARGIN);
    top += HEADING_HEIGHT + layout.height;
  }
  const height = top + KEY_HEIGHT;
  const svg = shape(
    'svg',
    { xmlns: SVG_NAMESPACE, class: 'media-graph', width, height, viewBox: `0 0 ${width} ${height}` },
    shape('style', {}, styleSheet(PAPER)),
    shape('rect', { width, height, fill: PAPER.paper }),
    ...parts,
    shape('g', { transform: moved(MARGIN, top + KEY_HEIGHT / 2 - 4) }, key),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markupOf(svg)}`;
}
