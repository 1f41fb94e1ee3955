/** `npm run docs` writes the generated pages again. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Help } from 'commander';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/paths.js';
import { COMMANDS } from '../../main/cli/command-list';
import { wholeProgram } from '../../main/cli/program';
import { commandLinePage, diagnosisPage, filesPage, formatsPage, shortcutsPage } from '../support/generated-docs';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

test('the generated pages are current', async () => {
  await expect(formatsPage()).toMatchFileSnapshot('../../docs/formats.md');
  await expect(shortcutsPage()).toMatchFileSnapshot('../../docs/shortcuts.md');
  await expect(await commandLinePage()).toMatchFileSnapshot('../../docs/command-line.md');
  await expect(await filesPage()).toMatchFileSnapshot('../../docs/files.md');
  await expect(await diagnosisPage()).toMatchFileSnapshot('../../docs/diagnosis.md');
});

test('every command and flag is in the manual', async () => {
  const { commands } = await wholeProgram();
  const names = commands.flatMap((command) => [
    command.name(),
    ...command.options.filter(({ hidden }) => !hidden).map(({ long }) => long),
  ]);
  expect(names.filter((name) => !new RegExp(`[\` ]${name}[\` ]`).test(read('docs/command-line.md')))).toEqual([]);
});

test('--help gives each command the arguments that it takes', async () => {
  const { commands } = await wholeProgram();
  expect(COMMANDS.map(({ usage }) => usage)).toEqual(commands.map((command) => new Help().subcommandTerm(command)));
});

test.for(pages)('the links of %s lead to files', (page) => {
  const targets = [...read(page).matchAll(/]\((?!http)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
