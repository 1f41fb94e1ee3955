import { Argument } from 'commander';
import type { CommandDefinition } from '../command';
import functions from '../completion/functions.sh?raw';
import { listFunction, SHELLS } from '../completion/lists';
import { print } from '../terminal';

export const command: CommandDefinition = {
  manual: {
    usage: 'completion',
    does: 'Prints [tab completions](#help-and-completions) for bash and zsh.',
  },
  define(command) {
    command
      .addArgument(new Argument('[shell]', 'one script serves both').choices(SHELLS))
      .action(() => void print(`${listFunction(command.parent!)}\n\n${functions.trimEnd()}`));
  },
};
