/** Steps that make a link agree, worked out from the graph alone. Only trying them shows what a driver will grant. */
import { isSameSize, padDifferences } from './agreement';
import { isPicture } from './codes';
import {
  endOf,
  entityOf,
  padAt,
  streamAt,
  type Entity,
  type Graph,
  type Link,
  type LinkEnd,
  type PadFormat,
  type Step,
} from './graph';
import { formatFor } from './habits';
import { carriesPictures, enabledFrom, isRouted } from './paths';

function nodeSteps(graph: Graph, node: Entity, link: Link, { code, width, height }: PadFormat): Step[] {
  const isSameCode = streamAt(graph, link.source)?.format.code === code;
  const format = formatFor(graph, code, node.video?.format, isSameCode ? node.suitedFormats : undefined);
  const isSet = node.video && node.video.format === format && isSameSize(node.video, { width, height });
  return format && !isSet ? [{ kind: 'video', entity: node.id, format: { format, width, height } }] : [];
}

/** What an entity passed on unchanged, it will go on passing on. What it converted or scaled to, it keeps. */
function followed(sent: PadFormat, before: PadFormat, after: PadFormat): PadFormat {
  const { width, height } = isSameSize(sent, before) ? after : sent;
  const code = sent.code === before.code ? after.code : sent.code;
  return { ...sent, code, width, height, field: sent.field === before.field ? after.field : sent.field };
}

/** Gives a source pad a format, and carries it down each of its links. */
export function sendSteps(
  graph: Graph,
  end: LinkEnd,
  stream: number,
  format: PadFormat,
  seen = new Set<Link>(),
): Step[] {
  const own: Step = { kind: 'format', end, stream, format };
  return [own, ...enabledFrom(graph, end).flatMap((link) => carrySteps(graph, link, stream, format, seen))];
}

/** Gives a link's sink a format, and keeps what is downstream of it in agreement. */
export function carrySteps(
  graph: Graph,
  link: Link,
  stream: number,
  format: PadFormat,
  seen = new Set<Link>(),
): Step[] {
  const entity = entityOf(graph, link.sink.entity);
  if (!entity || seen.has(link)) return [];
  seen.add(link);
  if (entity.kind === 'video') return carriesPictures(graph, link) ? nodeSteps(graph, entity, link, format) : [];
  const before = streamAt(graph, link.sink, stream)?.format;
  if (!before) return [];
  const steps: Step[] = [{ kind: 'format', end: link.sink, stream, format }];
  for (const pad of entity.pads.filter(({ direction }) => direction === 'source')) {
    const end = endOf(entity, pad.index);
    const route = entity.routes?.find(
      (each) => each.sinkPad === link.sink.pad && each.sinkStream === stream && each.sourcePad === pad.index,
    );
    const sent = streamAt(graph, end, route?.sourceStream)?.format;
    const isUsed = enabledFrom(graph, end).length > 0 && isRouted(entity, link.sink.pad, pad.index);
    if (!sent || !isUsed || !isPicture(sent) || !isPicture(format) || (entity.routes && !route)) continue;
    const next = followed(sent, before, format);
    // Setting a sink makes a scaler forget its size, so that is set again.
    const isUntouched = padDifferences(sent, next).length === 0 && isSameSize(sent, format);
    if (!isUntouched) steps.push(...sendSteps(graph, end, route?.sourceStream ?? 0, next, seen));
  }
  return steps;
}

/** False only where the pad lists its codes, and not this one. */
export function takesCode(graph: Graph, end: LinkEnd, code: string): boolean {
  const { codes = [] } = padAt(graph, end) ?? {};
  return codes.length === 0 || codes.includes(code);
}
