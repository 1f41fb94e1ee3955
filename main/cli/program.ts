/** Makes the command line from the list of commands. With none of them, it opens the window. */
import { Command } from 'commander';
import { existsSync } from 'node:fs';
import { version } from '../../package.json';
import { SOURCE } from './command';
import { COMMANDS, type ListedCommand } from './command-list';
import { addSourceOptions, collect, type Flags } from './options';

const nameOf = ({ usage }: ListedCommand): string => usage.split(' ')[0];
const listed = (command: Command): ListedCommand => COMMANDS.find((each) => nameOf(each) === command.name())!;

/** Until this is done, a command has only its name and summary. */
async function loadCommand(command: Command): Promise<void> {
  const { command: definition } = await listed(command).load();
  if (definition.manual.json) command.option('--json', 'print JSON');
  definition.define(command);
}

async function openWindow(paths: string[], flags: Flags, root: Command): Promise<void> {
  const [word] = paths;
  // A mistyped command should not open a window on a file of that name.
  if (/^[a-z]+$/.test(word ?? '') && word !== 'virtual' && !existsSync(word))
    root.error(`error: "${word}" is neither a command nor a file`);
  const { run } = await import('./window');
  await run(paths, flags);
}

export function program(): Command {
  const root = new Command('planescope')
    .description('See what a V4L2 camera really delivered. With no command, opens the window.')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError('Add --help for usage.')
    .configureHelp({ subcommandTerm: (command) => listed(command).usage });
  for (const each of COMMANDS) root.command(nameOf(each)).description(each.summary);
  root.hook('preSubcommand', async (_, command) => {
    // Completions are made from every command's flags.
    const needed = command.name() === 'completion' ? root.commands : [command];
    await Promise.all(needed.map(loadCommand));
  });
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
