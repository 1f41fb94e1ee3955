/** Checks a command line that cannot be run here, as for want of a camera. */
import { spellOutStretch } from '../../main/cli/bare-stretch';
import { controlRequestOf, requestOf } from '../../main/cli/options';
import { wholeProgram } from '../../main/cli/program';

/**
 * Parses the words after `planescope`, and the values of its reading and device flags, and runs nothing.
 * Gives the name of the command that would run.
 */
export async function parsedOnly(line) {
  const root = await wholeProgram();
  // Every command is loaded already.
  root._lifeCycleHooks = {};
  let name;
  for (const command of [root, ...root.commands]) {
    command.configureOutput({ writeErr: () => undefined });
    command.action(() => {
      requestOf([], { ...command.opts(), like: undefined });
      controlRequestOf(command.opts());
      name = command.name();
    });
  }
  const [words] = line.split(/ +[>|#] /);
  await root.parseAsync(spellOutStretch(words.split(' ').filter(Boolean)), { from: 'user' });
  return name;
}
