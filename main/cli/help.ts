/** The words of `--help` that commander does not write: the commands by job, and the examples. */
import { COMMANDS, JOBS, WINDOW_EXAMPLES, type Example, type ListedCommand } from './command-list';

const NAME_WIDTH = Math.max(...COMMANDS.map(({ name }) => name.length));

function commandLines({ name, summary, examples: [[words]] }: ListedCommand): string {
  return `  ${name.padEnd(NAME_WIDTH)}  ${summary}\n  ${' '.repeat(NAME_WIDTH)}    $ planescope ${words}`;
}

export function examplesText(examples: readonly Example[]): string {
  const lines = examples.map(([words, purpose]) => `  # ${purpose}\n  $ planescope ${words}`);
  return `\nExamples:\n${lines.join('\n')}`;
}

/** It leaves out the window's many flags, which would push the commands off the screen. */
export function overview(): string {
  const jobs = Object.entries(JOBS).map(([job, commands]) => `${job}:\n${commands.map(commandLines).join('\n')}`);
  return `Usage: planescope [command] [source...] [options]

See what a V4L2 camera really delivered. A source is a device, a file,
ssh://HOST/dev/video0, - for standard input, or "virtual" for a test camera.

Open the window, by giving no command:
${WINDOW_EXAMPLES.map(([words]) => `  $ planescope ${words}`).join('\n')}

${jobs.join('\n\n')}

Options:
  --beside <source>  open another source in the window too; may be repeated
  -V, --version      print the version
  -h, --help         print this; after a command, its flags and more examples

The window takes --format, --size and the other flags of "planescope info".
`;
}
