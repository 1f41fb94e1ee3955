/** What only the whole of a raw dump can show: that it holds something else than the flags or its name say. */
import {
  betterReadingFinding,
  compressedFinding,
  isAmongGuessable,
  settlesLayout,
} from '../../core/diagnosis/dump/better-reading';
import { withoutConsequences } from '../../core/diagnosis/dump/consequences';
import { inOrder } from '../../core/diagnosis/order';
import { sniffedFormat } from '../../core/files/infer';
import { formatOf } from '../../core/formats/table';
import type { Finding } from '../../core/model/finding';
import type { Reading } from '../../core/model/reading';
import type { ByteFile } from '../storage/byte-file';

/** The guesser is large, and is loaded only when it is asked. */
async function secondOpinion(file: ByteFile, stated: Reading, found: readonly Finding[]): Promise<Finding | undefined> {
  // An archive that was read only in part has no known length.
  if (file.certainty !== 'certain') return undefined;
  const mayBeJpeg = !stated.skip && sniffedFormat(file.peek(0, 16)) === 'MJPG';
  if (!mayBeJpeg && (found.some(settlesLayout) || !isAmongGuessable(stated))) return undefined;
  const { guessesIfAny } = await import('./guess-file');
  const guesses = guessesIfAny(file);
  if (mayBeJpeg) return guesses.length > 0 ? compressedFinding(stated, guesses[0]) : undefined;
  return betterReadingFinding(stated, file.size, guesses, found);
}

/** `found` is what the frames showed. Under a wrong layout, that is nonsense. */
export async function dumpFindings(file: ByteFile, stated: Reading, found: readonly Finding[]): Promise<Finding[]> {
  if (formatOf(stated.format).kind !== 'raw') return [...found];
  const better = await secondOpinion(file, stated, found);
  if (!better) return withoutConsequences(stated, found);
  if (better.confidence === 'possible') return inOrder([better, ...found]);
  const stillTrue = found.filter(({ code }) => code === 'assumed' || code.startsWith('archive-'));
  return [better, ...stillTrue];
}
