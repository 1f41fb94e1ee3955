/** Makes the command line from the list of commands. With none of them, it opens the window. */
import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { SOURCE } from './command';
import { COMMANDS } from './command-list';
import { examplesText, overview } from './help';
import { OTHER_COMMANDS, withAdvice } from './mistakes';
import { addSourceOptions, collect, type Flags } from './options';
import { say } from './terminal';

const MOST_TYPING_ERRORS = 2;

/** Until this is done, a command has only its name and summary. */
async function loadCommand(command: Command): Promise<void> {
  const listed = COMMANDS.find(({ name }) => name === command.name())!;
  const { command: definition } = await listed.load();
  if (definition.manual.json) command.option('--json', 'print JSON');
  definition.define(command);
  command.addHelpText('after', examplesText(listed.examples));
}

async function showHelp(root: Command, name: string | undefined): Promise<void> {
  const command = root.commands.find((each) => each.name() === name);
  if (command) await loadCommand(command);
  (command ?? root).help();
}

async function refuseWord(root: Command, word: string): Promise<void> {
  const { distance } = await import('fastest-levenshtein');
  const meant =
    OTHER_COMMANDS.get(word) ?? COMMANDS.find(({ name }) => distance(name, word) <= MOST_TYPING_ERRORS)?.name;
  root.error(`error: "${word}" is neither a command nor a file${meant ? `; did you mean ${meant}?` : ''}`);
}

async function openWindow(paths: string[], flags: Flags, root: Command): Promise<void> {
  const [word = ''] = paths;
  // A mistyped command should not open a window on a file of that name.
  const isMeantAsCommand = /^[a-z]+$/.test(word) && word !== 'virtual' && !existsSync(word);
  if (isMeantAsCommand) return word === 'help' ? showHelp(root, paths[1]) : refuseWord(root, word);
  const { run } = await import('./window');
  await run(paths, flags);
}

/** Flags before the command's name are parsed as the window's, and would be lost. */
function handDownFlags(root: Command, command: Command): void {
  for (const option of root.options) {
    const key = option.attributeName();
    if (root.getOptionValueSource(key) !== 'cli') continue;
    const isTaken = command.options.some(({ long }) => long === option.long);
    if (isTaken) command.setOptionValueWithSource(key, root.getOptionValue(key), 'cli');
    // Not an error, since scripts for earlier releases may do this.
    else say(`note: ${command.name()} takes no ${option.long}, so it is ignored.`);
  }
}

export function program(): Command {
  const root = new Command('planescope')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help for usage.');
  root.helpInformation = overview;
  for (const { name, summary } of COMMANDS) root.command(name).description(summary);
  root.hook('preSubcommand', async (_, command) => {
    // Completions are made from every command's flags.
    const needed = command.name() === 'completion' ? root.commands : [command];
    await Promise.all(needed.map(loadCommand));
    handDownFlags(root, command);
  });
  for (const command of [root, ...root.commands])
    command.configureOutput({ outputError: (message, write) => write(withAdvice(message, command)) });
  root.option('--beside <source>', 'open another source too; may be repeated', collect);
  root.argument('[source...]', `${SOURCE}; several files are a sequence`);
  return addSourceOptions(root).action(openWindow);
}

/** The program with every command's arguments and flags, to read and not to run. */
export async function wholeProgram(): Promise<Command> {
  const root = program();
  await Promise.all(root.commands.map(loadCommand));
  return root;
}
