import { planeFacts } from '../../../core/model/describe';
import { counted } from '../../../core/common/numbers';
import { typedName } from '../../../core/formats/names';
import { doubtOf } from '../../../core/guess/confidence';
import type { Guess } from '../../../core/guess/guess';
import { twinGroups, twinText } from '../../../core/guess/twins';
import { Failure } from '../../../core/model/failure';
import { flagsOf } from '../../../core/model/reading-flags';
import { guessFile } from '../../checking/guess-file';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { print, printJson, say, table } from '../terminal';

function jsonOf({ reading, frames, score, confidence, twinOf, why }: Guess): object {
  const { format: fourcc, width, height, paddedHeight, skip, frameBytes } = reading;
  const stride = planeFacts(reading).map(({ stride }) => stride);
  const flags = flagsOf(reading);
  return {
    fourcc,
    width,
    height,
    stride,
    paddedHeight,
    skip,
    frameBytes,
    frames,
    score,
    confidence,
    twinOf,
    why,
    flags,
  };
}

async function run(path: string, { json }: Flags): Promise<void> {
  const guesses = await guessFile(path).catch((error: unknown) => {
    const holdsNoPicture = error instanceof Failure && ['needs-reading', 'unsupported'].includes(error.problem.code);
    if (json && holdsNoPicture) printJson([]);
    throw error;
  });
  if (json) {
    printJson(guesses.map(jsonOf));
    return;
  }
  const rows = guesses.map(({ score, frames, confidence, twinOf, reading }) => [
    score.toFixed(2),
    counted(frames, 'frame'),
    twinOf ? `variant of ${typedName(twinOf)}` : confidence,
    flagsOf(reading).join(' '),
  ]);
  print(table(rows));
  const remarks = [`Why the first: ${guesses[0].why.join('; ')}.`, twinText(twinGroups(guesses)[0]), doubtOf(guesses)];
  for (const remark of remarks) if (remark) say(remark);
}

export const command: CommandDefinition = {
  manual: {
    usage: 'guess FILE',
    does: 'Likely readings of a file with no header, best first, each with its [probability](files.md#guessing).',
    json: '`[{fourcc, width, height, stride, skip, frameBytes, frames, score, confidence, twinOf, why, flags}]`',
  },
  define(command) {
    command.argument('<file>', 'raw frames with no header').action(run);
  },
};
