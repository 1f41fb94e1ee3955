/** Runs the command line, and turns what it throws into a sentence and an exit status. */
import { CommanderError } from 'commander';
import { Failure, problemOf } from '../../core/model/failure';
import { program } from './program';
import { spellOutStretch } from './bare-stretch';
import { pathOfWord } from './file-urls';
import { problemText, say } from './terminal';
import { ClosedPipe } from '../storage/sink';

const ExitStatus = { done: 0, failed: 1, usage: 2 };

function statusFor(error: unknown): number {
  if (error instanceof ClosedPipe) return ExitStatus.done;
  if (error instanceof CommanderError) return error.exitCode === 0 ? ExitStatus.done : ExitStatus.usage;
  say(`planescope: ${problemText(problemOf(error))}`);
  if (process.env.PLANESCOPE_DEBUG) console.error(error);
  return error instanceof Failure && error.isMisuse ? ExitStatus.usage : ExitStatus.failed;
}

// A reader that stops early, like `head`, is no error; writers that care hear of it in their callbacks.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', (error) => process.exit(statusFor(error)));

program()
  .parseAsync(spellOutStretch(process.argv.slice(2).map(pathOfWord)), { from: 'user' })
  .catch((error: unknown) => (process.exitCode = statusFor(error)));
