import { planeFacts } from '../../../core/model/describe';
import { counted } from '../../../core/common/numbers';
import { doubtOf } from '../../../core/guess/confidence';
import { flagsOf } from '../../../core/model/reading-flags';
import { guessFile } from '../../checking/guess-file';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { print, printJson, say, table } from '../terminal';

function run(path: string, { json }: Flags): void {
  const guesses = guessFile(path).map(({ reading, frames, score, confidence, twinOf }) => {
    const { format: fourcc, width, height, paddedHeight } = reading;
    return {
      fourcc,
      width,
      height,
      stride: planeFacts(reading).map(({ stride }) => stride),
      paddedHeight,
      frames,
      score,
      confidence,
      twinOf,
      flags: flagsOf(reading),
    };
  });
  if (json) {
    printJson(guesses);
    return;
  }
  const rows = guesses.map(({ score, twinOf, frames, confidence, flags }) => [
    twinOf ? `as ${twinOf}` : score.toFixed(2),
    counted(frames, 'frame'),
    confidence,
    flags.join(' '),
  ]);
  print(table(rows));
  const doubt = doubtOf(guesses);
  if (doubt) say(doubt);
}

export const command: CommandDefinition = {
  manual: {
    usage: 'guess FILE',
    does: 'Likely readings of a file with no header, best first, each with a [confidence](guessing.md).',
    json: '`[{fourcc, width, height, stride, frames, score, confidence, twinOf, flags}]`',
  },
  define(command) {
    command.argument('<file>').action(run);
  },
};
