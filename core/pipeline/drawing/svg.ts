/** Draws media graphs for a file. This module brings ELK with it, so import it only when it is needed. */
import Elk from 'elkjs/lib/elk.bundled.js';
import { pipelineFindings } from '../../diagnosis/pipeline/checks';
import type { PipelineSubject } from '../../diagnosis/pipeline/subject';
import { emphasisOf } from './emphasis';
import { layOut } from './layout';
import { sheetSvg, type Drawn } from './sheet';

export async function graphSvg(subjects: readonly PipelineSubject[]): Promise<string> {
  const engine = new Elk();
  const drawings: Drawn[] = [];
  for (const subject of subjects) {
    const emphasis = emphasisOf(subject, pipelineFindings(subject));
    drawings.push({ graph: subject.graph, layout: await layOut(engine, subject.graph, emphasis) });
  }
  return sheetSvg(drawings);
}
