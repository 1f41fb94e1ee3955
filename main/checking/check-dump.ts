/** What only the whole of a raw dump can show: that it holds something else than the flags or its name say. */
import {
  betterReadingFinding,
  compressedFinding,
  isAmongGuessable,
  settlesLayout,
} from '../../core/diagnosis/dump/better-reading';
import { sniffedFormat } from '../../core/files/infer';
import { formatOf } from '../../core/formats/table';
import type { Finding } from '../../core/model/finding';
import type { Reading } from '../../core/model/reading';
import { FrameFile } from '../sources/frame-file';
import type { Source } from '../sources/source';

export const isDump = (source: Source): source is FrameFile =>
  source instanceof FrameFile && !!source.info.isHeaderless;

/** `found` is what the frames showed. The guesser is large, and is loaded only when it is asked. */
export async function secondOpinion(
  { file }: FrameFile,
  stated: Reading,
  found: readonly Finding[],
): Promise<Finding | undefined> {
  if (formatOf(stated.format).kind !== 'raw') return undefined;
  // An archive that was read only in part has no known length.
  if (file.certainty !== 'certain') return undefined;
  const mayBeJpeg = !stated.skip && sniffedFormat(file.peek(0, 16)) === 'MJPG';
  if (!mayBeJpeg && (found.some(settlesLayout) || !isAmongGuessable(stated))) return undefined;
  const { guessesIfAny } = await import('./guess-file');
  const guesses = guessesIfAny(file);
  if (mayBeJpeg) return guesses.length > 0 ? compressedFinding(stated, guesses[0]) : undefined;
  return betterReadingFinding(stated, file, guesses, found);
}
