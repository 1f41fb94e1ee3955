import { planeFacts } from '../../../core/model/describe';
import { counted } from '../../../core/common/numbers';
import { typedName } from '../../../core/formats/names';
import { formatOf } from '../../../core/formats/table';
import { doubtOf } from '../../../core/guess/confidence';
import type { Guess } from '../../../core/guess/guess';
import { twinGroups, twinText } from '../../../core/guess/twins';
import { Failure } from '../../../core/model/failure';
import { flagsOf } from '../../../core/model/reading-flags';
import { guessFile } from '../../checking/guess-file';
import { isCameraPath } from '../../sources/open';
import type { CommandDefinition } from '../command';
import { requestOf, type Flags } from '../options';
import { print, printJson, say, table } from '../terminal';

/** Less would print as 0.00. JSON has them all. */
const LEAST_SHOWN = 0.005;

/** Few people know pgAA from pGAA, but they do know SGRBG10P. */
function longNameOf(id: string): string {
  const { name } = formatOf(id);
  return name === typedName(id) ? '' : name;
}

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

/** The guesser reads all over the file, so it cannot take a stream. */
function dumpAt(path: string): string {
  if (isCameraPath(path))
    throw new Failure('usage', `${path} is a camera, which states its format`, 'run "planescope check" on it');
  if (path === '-')
    throw new Failure('usage', 'A pipe cannot be guessed', 'save a few frames to a file, and name that');
  return path;
}

async function run(path: string, flags: Flags): Promise<void> {
  const { json } = flags;
  const guesses = await guessFile(dumpAt(path), requestOf([], flags).changes).catch((error: unknown) => {
    const holdsNoPicture = error instanceof Failure && ['needs-reading', 'unsupported'].includes(error.problem.code);
    if (json && holdsNoPicture) printJson([]);
    throw error;
  });
  if (json) {
    printJson(guesses.map(jsonOf));
    return;
  }
  const worthShowing = guesses.filter(({ score, confidence }) => confidence !== 'unlikely' || score >= LEAST_SHOWN);
  const rows = worthShowing.map(({ score, frames, confidence, twinOf, reading }) => [
    score.toFixed(2),
    counted(frames, 'frame'),
    twinOf ? `variant of ${formatOf(twinOf).name}` : confidence,
    longNameOf(reading.format),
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
    command
      .argument('<file>', 'raw frames with no header')
      .option('--format <name>', 'the pixel format, if you know it')
      .option('--size <WxH>', 'the size, if you know it')
      .action(run);
  },
};
