/** The checks of one video node, and of all this computer's nodes together. */
import type { Finding } from '../../model/finding';
import type { NodeEntry } from '../../model/nodes';
import { runChecks, type Check } from '../check';
import { numberingCheck } from './numbering';
import { rawSensorCheck } from './raw-sensor';
import type { NodeListSubject, NodeSubject } from './subject';

export const NODE_CHECKS: readonly Check<NodeSubject>[] = [rawSensorCheck];

export const NODE_LIST_CHECKS: readonly Check<NodeListSubject>[] = [numberingCheck];

export const nodeFindings = (node: NodeSubject): Finding[] => runChecks(NODE_CHECKS, node);

export function nodeListFindings(entries: readonly NodeEntry[], path?: string): Finding[] {
  return runChecks(NODE_LIST_CHECKS, { entries, path });
}
