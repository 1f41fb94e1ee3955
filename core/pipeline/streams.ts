/** The numbered streams that share a link, as several cameras do behind a deserialiser. */
import { endText, entityOf, padAt, type Graph, type Link, type LinkEnd } from './graph';

/** Those of its active routes, or else those with a format. Undefined where neither is known, as on a video node. */
function streamsAt(graph: Graph, end: LinkEnd): number[] | undefined {
  const routes = entityOf(graph, end.entity)?.routes?.filter(({ active }) => active);
  if (!routes) {
    const listed = padAt(graph, end)?.streams ?? [];
    return listed.length > 0 ? listed.map(({ stream }) => stream) : undefined;
  }
  const entering = routes.filter(({ sinkPad }) => sinkPad === end.pad).map(({ sinkStream }) => sinkStream);
  const leaving = routes.filter(({ sourcePad }) => sourcePad === end.pad).map(({ sourceStream }) => sourceStream);
  return [...new Set([...entering, ...leaving])].sort((a, b) => a - b);
}

export interface Shortfall {
  /** The streams that the sink takes and the source does not send. */
  readonly unfed: readonly number[];
  readonly sent: readonly number[];
}

/** The kernel lets a source send more streams than its sink takes, but refuses the reverse with EINVAL. */
export function shortfallOn(graph: Graph, { source, sink }: Link): Shortfall | undefined {
  const sent = streamsAt(graph, source);
  if (!sent) return undefined;
  const unfed = streamsAt(graph, sink)?.filter((stream) => !sent.includes(stream)) ?? [];
  return unfed.length > 0 ? { unfed, sent } : undefined;
}

export function streamsText(streams: readonly number[]): string {
  if (streams.length === 0) return 'no stream';
  return `${streams.length > 1 ? 'streams' : 'stream'} ${streams.join(', ')}`;
}

export const shortfallText = ({ source, sink }: Link, { unfed, sent }: Shortfall): string =>
  `${endText(sink)} takes ${streamsText(unfed)}, but ${endText(source)} sends ${sent.length > 0 ? 'only ' : ''}${streamsText(sent)}`;

/** The stream on each link that ends up at the path's last. Undefined if the routes bring that one from elsewhere. */
export function streamsAlong(graph: Graph, path: readonly Link[]): number[] | undefined {
  const streams = [streamsAt(graph, path[path.length - 1].source)?.at(0) ?? 0];
  for (let place = path.length - 1; place > 0; place--) {
    const { source } = path[place];
    const inlet = path[place - 1].sink.pad;
    const routes = entityOf(graph, source.entity)?.routes;
    const route = routes?.find(
      ({ active, sinkPad, sourcePad, sourceStream }) =>
        active && sinkPad === inlet && sourcePad === source.pad && sourceStream === streams[0],
    );
    if (routes && !route) return undefined;
    streams.unshift(route?.sinkStream ?? 0);
  }
  return streams;
}
