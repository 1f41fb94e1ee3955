/** A raw dump is cut into frames by its reading, so a wrong reading also makes its last frame seem short. */
import { bytesFor } from '../../guess/frame-sizes';
import { amend } from '../../model/amend';
import type { Finding } from '../../model/finding';
import type { Reading } from '../../model/reading';

const OF_CUTTING = ['file-too-short', 'partial-frame', 'short-frame', 'surplus-bytes', 'trailing-data'];

const stepOf = (reading: Reading): number | undefined => reading.frameBytes ?? bytesFor(reading);

export const isSureFix = ({ severity, confidence, mend }: Finding): boolean =>
  severity === 'error' && confidence === 'likely' && mend !== undefined;

/** Whether the flags cut the file in another way. */
function recuts(stated: Reading, { mend = {} }: Finding): boolean {
  return mend.skip !== undefined || stepOf(amend(stated, mend)) !== stepOf(stated);
}

/** Leaves out what is said of the file's length, where one error explains that. */
export function withoutConsequences(stated: Reading, findings: readonly Finding[]): Finding[] {
  const cause = findings.find((found) => isSureFix(found) && recuts(stated, found));
  return findings.filter((found) => !cause || found === cause || !OF_CUTTING.includes(found.code));
}
