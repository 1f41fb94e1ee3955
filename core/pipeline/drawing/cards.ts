/** An entity as a card: a heading, a row for each pad, and its routes. Sizes are in the drawing's pixels. */
import { sum } from '../../common/numbers';
import type { Entity, Graph, Link, Pad } from '../graph';
import type { Emphasis } from './emphasis';
import { lineText, padLines, routeLines, subtitleOf, titleOf, type Line } from './words';

export const FONT_SIZES = { title: 13, line: 11.5, detail: 10 } as const;
export const LINE_HEIGHT = 14;
/** From a card's side to its text, which clears the pads' numbers. */
export const INSET = 15;
export const ROW_PADDING = 5;
/** A letter's width as a share of the font's size: exact for fixed-width fonts, and ample for headings. */
const LETTER_WIDTH = 0.61;
const TITLE_LETTER_WIDTH = 0.66;
const LEAST_WIDTH = 110;
const FEWEST_FOLDED = 3;

export interface Row {
  /** More than one where unused pads are alike in all but their numbers. */
  readonly pads: readonly number[];
  readonly direction: Pad['direction'];
  readonly lines: readonly Line[];
  readonly top: number;
  readonly height: number;
  /** Where its links meet the card's side. */
  readonly portY: number;
}

export interface Card {
  readonly entity: Entity;
  readonly title: string;
  readonly subtitle: string;
  readonly headHeight: number;
  readonly rows: readonly Row[];
  readonly routes: readonly Line[];
  readonly width: number;
  readonly height: number;
}

interface PadFacts {
  readonly pad: Pad;
  readonly lines: Line[];
  /** Equal for pads that one row can stand for. */
  readonly likeness: string;
}

export const textWidth = (text: string, fontSize: number): number => Math.ceil(text.length * fontSize * LETTER_WIDTH);

const lineWidth = (line: Line): number => textWidth(lineText(line), FONT_SIZES[line.isDetail ? 'detail' : 'line']);

export const blockHeight = (lines: readonly Line[]): number =>
  Math.max(1, lines.length) * LINE_HEIGHT + 2 * ROW_PADDING;

function factsOf(entity: Entity, pad: Pad, ownLinks: readonly Link[], { way, faults }: Emphasis): PadFacts {
  const { direction, index } = pad;
  const links = ownLinks.filter((link) => link[direction].entity === entity.id && link[direction].pad === index);
  const ownFaults = links.flatMap((link) => faults.get(link) ?? []);
  const lines = padLines(entity, pad, ownFaults);
  const isUsed = links.some((link) => link.enabled || way.has(link));
  const peers = links.map((link) => link[direction === 'sink' ? 'source' : 'sink']);
  return { pad, lines, likeness: JSON.stringify(isUsed ? index : [direction, lines, peers]) };
}

function folded(pads: readonly PadFacts[]): PadFacts[][] {
  const runs: PadFacts[][] = [];
  for (const facts of pads) {
    const run = runs.at(-1);
    if (run?.[0].likeness === facts.likeness) run.push(facts);
    else runs.push([facts]);
  }
  return runs.flatMap((run) => (run.length >= FEWEST_FOLDED ? [run] : run.map((facts) => [facts])));
}

function rowsOf(runs: readonly PadFacts[][], headHeight: number): Row[] {
  let bottom = headHeight;
  return runs.map((run) => {
    const [{ pad, lines }] = run;
    const top = bottom;
    // A lone pad with nothing to say sits beside the heading.
    const isBare = runs.length === 1 && lines.length === 0;
    const height = isBare ? 0 : blockHeight(lines);
    const portY = isBare ? headHeight / 2 : top + ROW_PADDING + LINE_HEIGHT / 2;
    bottom += height;
    return { pads: run.map((facts) => facts.pad.index), direction: pad.direction, lines, top, height, portY };
  });
}

/** `graph` is the whole one, even where only a part is drawn. */
export function cardOf(graph: Graph, entity: Entity, emphasis: Emphasis): Card {
  const title = titleOf(entity);
  const subtitle = subtitleOf(graph, entity);
  const headHeight = subtitle ? 40 : 28;
  const links = graph.links.filter(({ source, sink }) => source.entity === entity.id || sink.entity === entity.id);
  const sinksFirst = entity.pads.toSorted((a, b) => a.direction.localeCompare(b.direction));
  const rows = rowsOf(folded(sinksFirst.map((pad) => factsOf(entity, pad, links, emphasis))), headHeight);
  const routes = routeLines(entity);
  const widths = [
    Math.ceil(title.length * FONT_SIZES.title * TITLE_LETTER_WIDTH),
    textWidth(subtitle, FONT_SIZES.detail),
    ...[...rows.flatMap(({ lines }) => lines), ...routes].map(lineWidth),
  ];
  const width = Math.max(LEAST_WIDTH, Math.max(...widths) + 2 * INSET);
  const height = headHeight + sum(rows.map((row) => row.height)) + (routes.length > 0 ? blockHeight(routes) : 0);
  return { entity, title, subtitle, headHeight, rows, routes, width, height };
}
