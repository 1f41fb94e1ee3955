import type { Command } from 'commander';
import { listFormats } from '../../../core/formats/catalogue';
import type { CommandDefinition } from '../command';
import { print } from '../terminal';

const flagsOf = (command: Command): string => [...command.options.map((option) => option.long), '--help'].join(' ');

/** A shell breaks a word at a colon, so names that need a prefix are left out. */
const formatNames = (): string =>
  [...new Set(listFormats().map(({ typed }) => typed))].filter((name) => !name.includes(':')).join(' ');

function run(root: Command): void {
  print(`[ -n "$ZSH_VERSION" ] && autoload -U bashcompinit && bashcompinit
_planescope_words() {
  local words word=\${COMP_WORDS[COMP_CWORD]}
  case \${COMP_WORDS[1]} in
${root.commands.map((command) => `    ${command.name()}) words='${flagsOf(command)}' ;;`).join('\n')}
    *) words='${flagsOf(root)}' ;;
  esac
  [[ $word == -* ]] || words=
  [[ $COMP_CWORD == 1 && $word != -* ]] && words='${root.commands.map((command) => command.name()).join(' ')} virtual'
  [[ \${COMP_WORDS[COMP_CWORD - 1]} == --format || ( \${COMP_WORDS[COMP_CWORD - 1]} == formats && $word != -* ) ]] && words='${formatNames()}'
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _planescope_words planescope`);
}

export const command: CommandDefinition = {
  manual: {
    usage: 'completion',
    does: 'Prints completions for bash and zsh: `eval "$(planescope completion)"`.',
  },
  define(command) {
    command.action(() => run(command.parent!));
  },
};
