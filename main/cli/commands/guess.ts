import { planeFacts } from '../../../core/model/describe';
import { counted } from '../../../core/common/numbers';
import { flagsOf } from '../../../core/model/reading-flags';
import { guessFile } from '../../checking/guess-file';
import type { CommandDefinition } from '../command';
import type { Flags } from '../options';
import { print, printJson, table } from '../terminal';

function run(path: string, { json }: Flags): void {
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
  if (json) printJson(guesses);
  else
    print(
      table(
        guesses.map(({ score, twinOf, frames, flags }) => [
          twinOf ? `as ${twinOf}` : score.toFixed(2),
          counted(frames, 'frame'),
          flags.join(' '),
        ]),
      ),
    );
}

export const command: CommandDefinition = {
  manual: {
    usage: 'guess FILE',
    does: 'Likely readings of a file with no header, best first.',
    json: '`[{fourcc, width, height, stride, frames, score, twinOf, flags}]`',
  },
  define(command) {
    command.argument('<file>').action(run);
  },
};
