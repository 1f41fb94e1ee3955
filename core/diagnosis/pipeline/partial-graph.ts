/** Entities whose formats are not known: saved text leaves them out, or their nodes may not be opened. */
import { finding, type Finding } from '../../model/finding';
import type { Check } from '../check';
import type { PipelineSubject } from './subject';

const MOST_NAMED = 6;

function cutTextFindings({ graph }: PipelineSubject): Finding[] {
  const { missing = [] } = graph;
  if (missing.length === 0) return [];
  const names = missing.slice(0, MOST_NAMED).map((name) => `"${name}"`);
  const more = missing.length > MOST_NAMED ? ' and others' : '';
  const message = `The text does not describe ${names.join(', ')}${more}, so their links cannot be checked.`;
  return [
    finding('note', 'partial-graph', message, { remedies: [{ text: 'save the whole output of "media-ctl -p"' }] }),
  ];
}

function closedFindings({ graph }: PipelineSubject): Finding[] {
  const closed = graph.entities.filter(({ problem }) => problem);
  if (closed.length === 0) return [];
  const nodes = closed.slice(0, MOST_NAMED).map(({ node, problem }) => `${node} (${problem})`);
  const message = `Some links cannot be checked, since ${nodes.join(', ')} could not be opened.`;
  const remedies = [{ text: 'join the group that owns them, or pass them into the container' }];
  return [finding('warning', 'partial-graph', message, { remedies })];
}

export const partialGraphCheck: Check<PipelineSubject> = {
  codes: {
    'partial-graph':
      'Saved `media-ctl -p` text links to entities that it does not describe, or some nodes could not be opened.',
  },
  run: (subject) => [...cutTextFindings(subject), ...closedFindings(subject)],
};
