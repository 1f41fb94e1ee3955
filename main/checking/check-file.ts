import type { ReadingChanges } from '../../core/model/reading';
import type { Source } from '../sources/source';
import type { Checked } from './check-camera';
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
  return { frames: examination.frames, findings: examination.findings(evidenceOf(source)) };
}
