/** Steps that change which links are enabled. */
import { isSameEnd, type Graph, type Link, type Step } from './graph';

export const linkStep = ({ source, sink }: Link, enabled: boolean): Step => ({ kind: 'link', source, sink, enabled });

/** A sink pad takes one link at a time, so its other links are disabled first. */
export function enablingSteps(graph: Graph, path: readonly Link[]): Step[] {
  const isRival = (link: Link): boolean =>
    link.enabled && !link.immutable && !path.includes(link) && path.some(({ sink }) => isSameEnd(sink, link.sink));
  const disabling = graph.links.filter(isRival).map((link) => linkStep(link, false));
  const enabling = path.filter(({ enabled }) => !enabled).map((link) => linkStep(link, true));
  return [...disabling, ...enabling];
}
