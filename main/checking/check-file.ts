import type { ReadingChanges } from '../../core/model/reading';
import { FrameFile } from '../sources/frame-file';
import type { Source } from '../sources/source';
import { readingOf } from '../sources/walk';
import type { Checked } from './check-camera';
import { dumpFindings } from './check-dump';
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
  const isDump = source instanceof FrameFile && source.info.isHeaderless;
  if (!isDump || look.stop.aborted) return { frames, findings };
  return { frames, findings: await dumpFindings(source.file, readingOf(source, changes), findings) };
}
