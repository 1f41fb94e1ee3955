/** What `graph`, `info` and `check` print of a media pipeline. */
import { pipelineFindings } from '../../core/diagnosis/pipeline/checks';
import type { PipelineSubject } from '../../core/diagnosis/pipeline/subject';
import type { PipelineTextFailure } from '../../core/files/media-ctl-text';
import { decodeText } from '../../core/files/text';
import { formatOf } from '../../core/formats/table';
import type { Finding } from '../../core/model/finding';
import { graphText } from '../../core/pipeline/describe';
import { savedPipelines, type AskedNode } from '../../core/pipeline/text/saved';
import { requestOf, type Flags } from './options';
import { findingJson, findingText, print, printJson } from './terminal';

export function askedNode(flags: Flags, { changes, like } = requestOf([], flags)): AskedNode {
  const { format, width, height } = { ...like?.reading, ...changes };
  return { node: flags.node, format: format && formatOf(format).id, width, height };
}

export const pipelinesInText = ({ bytes, source }: PipelineTextFailure, flags: Flags): PipelineSubject[] =>
  savedPipelines(decodeText(bytes), source, askedNode(flags));

/** Where one of several was asked about, only its own. */
export function findingsOf(subjects: readonly PipelineSubject[]): Finding[] {
  const asked = subjects.filter(({ focus }) => focus !== undefined);
  return (asked.length > 0 ? asked : subjects).flatMap(pipelineFindings);
}

export function pipelineJson(subject: PipelineSubject): object {
  return { ...subject.graph, focus: subject.focus, findings: pipelineFindings(subject).map(findingJson) };
}

export function pipelineText(subject: PipelineSubject): string {
  const findings = pipelineFindings(subject);
  const isSound = findings.every(({ severity }) => severity === 'note');
  const verdict = isSound ? ['Nothing wrong found.'] : [];
  return [graphText(subject.graph, subject.focus), '', ...findings.map(findingText), ...verdict].join('\n');
}

/** For `info`. */
export function showPipelines(name: string, subjects: readonly PipelineSubject[], asJson: boolean): void {
  const findings = findingsOf(subjects).map(findingJson);
  if (asJson) printJson({ kind: 'media', name, graphs: subjects.map(pipelineJson), findings });
  else print(subjects.map(pipelineText).join('\n\n'));
}
