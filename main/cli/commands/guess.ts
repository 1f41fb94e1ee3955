import { planeFacts } from '../../../core/model/describe';
import { counted } from '../../../core/common/numbers';
import { flagsOf } from '../../../core/model/reading-flags';
import { guessFile } from '../../checking/guess-file';
import type { Flags } from '../options';
import { print, printJson, table } from '../terminal';

export function run(path: string, { json }: Flags): unknown {
  const guesses = guessFile(path).map(({ reading, frames, score, twinOf }) => {
    const { format: fourcc, width, height, paddedHeight } = reading;
    return {
      fourcc,
      width,
      height,
      stride: planeFacts(reading).map(({ stride }) => stride),
      paddedHeight,
      frames,
      score,
      twinOf,
      flags: flagsOf(reading),
    };
  });
  return json
    ? printJson(guesses)
    : print(
        table(
          guesses.map(({ score, twinOf, frames, flags }) => [
            twinOf ? `as ${twinOf}` : score.toFixed(2),
            counted(frames, 'frame'),
            flags.join(' '),
          ]),
        ),
      );
}
