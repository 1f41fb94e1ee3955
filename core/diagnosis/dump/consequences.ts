/** A raw dump is cut into frames by its reading, so a wrong reading also makes its last frame seem short. */
import { formatOf } from '../../formats/table';
import { bytesFor } from '../../guess/frame-sizes';
import { amend } from '../../model/amend';
import type { Finding } from '../../model/finding';
import type { Reading } from '../../model/reading';
import { inOrder } from '../order';

const OF_CUTTING = ['file-too-short', 'partial-frame', 'short-frame', 'surplus-bytes', 'trailing-data'];

const stepOf = (reading: Reading): number | undefined => reading.frameBytes ?? bytesFor(reading);

export const isSureFix = ({ severity, confidence, mend }: Finding): boolean =>
  severity === 'error' && confidence === 'likely' && mend !== undefined;

/** Whether the flags cut the file in another way. */
function recuts(stated: Reading, { mend = {} }: Finding): boolean {
  return mend.skip !== undefined || stepOf(amend(stated, mend)) !== stepOf(stated);
}

/** Leaves out what is said of the file's length, where one error explains that. */
function withoutConsequences(stated: Reading, findings: readonly Finding[]): Finding[] {
  const cause = findings.find((found) => isSureFix(found) && recuts(stated, found));
  return findings.filter((found) => !cause || found === cause || !OF_CUTTING.includes(found.code));
}

/** `found` is what the frames showed. Under a wrong layout, which `better` would name, that is nonsense. */
export function besideSecondOpinion(
  stated: Reading,
  better: Finding | undefined,
  found: readonly Finding[],
): Finding[] {
  if (formatOf(stated.format).kind !== 'raw') return [...found];
  if (!better) return withoutConsequences(stated, found);
  if (better.confidence === 'possible') return inOrder([better, ...found]);
  const stillTrue = found.filter(({ code }) => code === 'assumed' || code.startsWith('archive-'));
  return [better, ...stillTrue];
}
