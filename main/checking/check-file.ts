import { besideSecondOpinion } from '../../core/diagnosis/dump/consequences';
import type { ReadingChanges } from '../../core/model/reading';
import type { Source } from '../sources/source';
import { readingOf } from '../sources/walk';
import type { Checked } from './check-camera';
import { isDump, secondOpinion } from './check-dump';
import { Examination, type Look } from './examination';
import { evidenceOf } from './stream-watch';

/** For any source but a camera. */
export async function checkFile(
  source: Source,
  changes: ReadingChanges,
  look: Pick<Look, 'range' | 'stop' | 'onFrame'>,
): Promise<Checked> {
  const examination = new Examination(source, changes);
  await examination.look(source, look);
  const { frames } = examination;
  const findings = examination.findings(evidenceOf(source));
  if (!isDump(source) || look.stop.aborted) return { frames, findings };
  const stated = readingOf(source, changes);
  const better = await secondOpinion(source, stated, findings);
  return { frames, findings: besideSecondOpinion(stated, better, findings) };
}
