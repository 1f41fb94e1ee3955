/** Whether the two ends of a link agree, by the rules that the kernel applies when a stream starts. */
import { Field } from '../model/v4l2-names';
import { isPicture, suitability, UNKNOWN_CODE } from './codes';
import { entityOf, padAt, type Graph, type Link, type NodeFormat, type PadFormat } from './graph';

export type Difference = 'size' | 'code' | 'field';

export interface Disagreement {
  readonly stream: number;
  readonly sent: PadFormat;
  /** A pad's format, or a video node's. */
  readonly expected: PadFormat | NodeFormat;
  readonly differences: readonly Difference[];
}

export const isSameSize = (a: { width: number; height: number }, b: { width: number; height: number }): boolean =>
  a.width === b.width && a.height === b.height;

/** Colourimetry is not compared, and a progressive sink takes any field order. */
export function padDifferences(sent: PadFormat, expected: PadFormat): Difference[] {
  const fieldsAreKnown = sent.field !== undefined && expected.field !== undefined;
  const differences: Difference[] = [];
  if (!isSameSize(sent, expected)) differences.push('size');
  // An old media-ctl prints "unknown" for any code that is newer than itself.
  if (sent.code !== expected.code && ![sent.code, expected.code].includes(UNKNOWN_CODE)) differences.push('code');
  if (fieldsAreKnown && sent.field !== expected.field && expected.field !== Field.none) differences.push('field');
  return differences;
}

function nodeDifferences(sent: PadFormat, expected: NodeFormat, suited?: readonly string[]): Difference[] {
  // A pad counts one field's lines, and the node may weave two.
  const isWoven = sent.field === Field.alternate && isSameSize({ ...sent, height: 2 * sent.height }, expected);
  const differences: Difference[] = [];
  if (!isSameSize(sent, expected) && !isWoven) differences.push('size');
  if (suitability(sent.code, expected.format, suited) === 'no') differences.push('code');
  return differences;
}

/** None where an end has no format to compare. */
export function disagreementsOn(graph: Graph, link: Link): Disagreement[] {
  const { video, suitedFormats } = entityOf(graph, link.sink.entity) ?? {};
  const sinks = padAt(graph, link.sink)?.streams ?? [];
  const sources = padAt(graph, link.source)?.streams ?? [];
  return sources.flatMap(({ stream, format: sent }, place): Disagreement[] => {
    const pad = sinks.find((each) => each.stream === stream)?.format;
    const expected = video && place === 0 && isPicture(sent) ? video : pad;
    if (!expected || sent.width === 0) return [];
    const differences =
      'code' in expected ? padDifferences(sent, expected) : nodeDifferences(sent, expected, suitedFormats);
    return differences.length > 0 ? [{ stream, sent, expected, differences }] : [];
  });
}
