/** A graph in words, for the terminal. */
import { counted } from '../common/numbers';
import type { Rect } from '../formats/byte-map';
import { typedName } from '../formats/names';
import { rateText, sizeText } from '../model/source';
import { COLORSPACES, Field, FIELDS, nameOf, QUANTIZATIONS, XFER_FUNCS, YCBCR_ENCODINGS } from '../model/v4l2-names';
import { disagreementsOn, isSameSize } from './agreement';
import { endText, padFormatText, type Entity, type Graph, type Link, type Pad, type PadStream } from './graph';
import { activePath, inFlowOrder } from './paths';
import { shortfallOn, streamsText } from './streams';

/** Some receivers offer a link from every port to every node. */
const MOST_IDLE_LINKS = 3;

export const rectText = (rect: Rect): string => `${sizeText(rect)}+${rect.x}+${rect.y}`;

function streamText({ format, interval, crop, compose }: PadStream): string {
  const { field, colorspace, xferFunc, ycbcrEnc, quantization } = format;
  const isWhole = (rect: Rect): boolean => rect.x === 0 && rect.y === 0 && isSameSize(rect, format);
  const facts = [
    padFormatText(format),
    interval && `${rateText(interval[1] / interval[0])} fps`,
    field && field !== Field.none && `field ${nameOf(FIELDS, field)}`,
    crop && !isWhole(crop) && `crop ${rectText(crop)}`,
    compose && !isWhole(compose) && `compose ${rectText(compose)}`,
    colorspace && `colorspace ${nameOf(COLORSPACES, colorspace)}`,
    xferFunc && `xfer ${nameOf(XFER_FUNCS, xferFunc)}`,
    ycbcrEnc && `ycbcr ${nameOf(YCBCR_ENCODINGS, ycbcrEnc)}`,
    quantization && nameOf(QUANTIZATIONS, quantization),
  ];
  return facts.filter(Boolean).join(', ');
}

function faultMark(graph: Graph, link: Link): string {
  const shortfall = shortfallOn(graph, link);
  // An output that no route uses is ordinary.
  if (shortfall?.sent.length) return `  <<< lacks ${streamsText(shortfall.unfed)}`;
  return disagreementsOn(graph, link).length > 0 ? '  <<< the ends disagree' : '';
}

function linkLines(graph: Graph, links: readonly Link[]): string[] {
  const enabled = links.filter((link) => link.enabled);
  const idle = links.filter((link) => !link.enabled).map(({ sink }) => endText(sink));
  const lines = enabled.map(
    (link) => `=> ${endText(link.sink)}${link.immutable ? ' (immutable)' : ''}${faultMark(graph, link)}`,
  );
  const more = idle.length > MOST_IDLE_LINKS ? ` and ${idle.length - MOST_IDLE_LINKS} more` : '';
  return idle.length > 0 ? [...lines, `-- ${idle.slice(0, MOST_IDLE_LINKS).join(', ')}${more} (disabled)`] : lines;
}

function padLines(graph: Graph, entity: Entity, { index, direction, streams }: Pad): string[] {
  const label = `${index} ${direction}`.padEnd(10);
  const hasStreams = streams.some(({ stream }) => stream > 0);
  const formats = streams.map((each) => (hasStreams ? `stream ${each.stream}: ` : '') + streamText(each));
  const outgoing = graph.links.filter(({ source }) => source.entity === entity.id && source.pad === index);
  const lines = [...formats, ...linkLines(graph, outgoing)];
  return lines.map((line, place) => `    ${place === 0 ? label : ' '.repeat(label.length)}${line}`);
}

function entityLines(graph: Graph, entity: Entity, isOnPath: boolean): string[] {
  const { name, kind, node, video, routes = [], problem } = entity;
  const facts = [kind !== 'subdev' && kind !== 'other' && kind, node, problem].filter(Boolean);
  const format = video ? `: ${typedName(video.format)} ${sizeText(video)}` : '';
  const routeLines = routes.map(
    (route) =>
      `    route     ${route.sinkPad}/${route.sinkStream} -> ${route.sourcePad}/${route.sourceStream}${route.active ? '' : ' (inactive)'}`,
  );
  return [
    `${isOnPath ? '*' : ' '} "${name}"${facts.length > 0 ? ` (${facts.join(', ')})` : ''}${format}`,
    ...entity.pads.flatMap((pad) => padLines(graph, entity, pad)),
    ...routeLines,
  ];
}

export const graphSizeText = ({ entities, links }: Graph): string =>
  `${entities.length} ${entities.length === 1 ? 'entity' : 'entities'}, ${counted(links.length, 'link')}`;

/** Each entity after those that feed it. A star marks the way to `focus`. */
export function graphText(graph: Graph, focus?: number): string {
  const { path, driver, bus, links } = graph;
  const way = focus === undefined ? [] : (activePath(graph, focus) ?? []);
  const onPath = new Set([focus, ...way.map(({ source }) => source.entity)]);
  const name = [path, driver, bus && `(${bus})`].filter(Boolean).join(' ') || 'Media device';
  const enabled = links.filter((link) => link.enabled).length;
  const lines = inFlowOrder(graph).flatMap((entity) => entityLines(graph, entity, onPath.has(entity.id)));
  return [`${name}: ${graphSizeText(graph)}, ${enabled} enabled`, ...lines]
    .map((line) => line.replaceAll('\n', ' '))
    .join('\n');
}
