import { expect, test } from 'vitest';
import { COMMANDS, WINDOW_EXAMPLES } from '../../../main/cli/command-list';
import { program } from '../../../main/cli/program';
import { parsedOnly } from '../../support/command-words.js';

async function printed(...words) {
  let text = '';
  const root = program();
  const write = (more) => (text += more);
  for (const command of [root, ...root.commands]) command.configureOutput({ writeOut: write, writeErr: write });
  await root.parseAsync(words, { from: 'user' }).catch(() => undefined);
  return text;
}

test('--help lists each command under a job, with an example, in 80 columns', async () => {
  const text = await printed('--help');
  expect(text).toMatch(/^Find what is wrong:\n {2}check /m);
  for (const { name } of COMMANDS) expect(text).toMatch(new RegExp(`^  ${name} .*\n +\\$ planescope ${name}`, 'm'));
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test.for(COMMANDS)("$name's help ends with examples that it takes", async ({ name, examples }) => {
  const text = await printed(name, '--help');
  expect(text.trimEnd().endsWith(`$ planescope ${examples.at(-1)[0]}`)).toBe(true);
  for (const [words] of examples) expect(await parsedOnly(words)).toBe(name);
});

test("the window's examples name no command", async () => {
  for (const [words] of WINDOW_EXAMPLES) expect(await parsedOnly(words)).toBe('planescope');
});

test('"help" is --help', async () => {
  expect(await printed('help')).toBe(await printed('--help'));
  expect(await printed('help', 'guess')).toBe(await printed('guess', '--help'));
});

test('a mistyped command gets the nearest one', async () => {
  expect(await printed('chek')).toContain('did you mean check?');
  expect(await printed('frobnicate')).not.toContain('did you mean');
});
