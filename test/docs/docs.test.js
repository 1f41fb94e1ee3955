/** `npm run docs` writes the generated pages again. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/paths.js';
import { program } from '../../main/cli/program';
import { formatsPage, shortcutsPage } from '../support/generated-docs';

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
});

test('every command and flag is in the manual', () => {
  const { commands } = program();
  const names = commands.flatMap((command) => [command.name(), ...command.options.map(({ long }) => long)]);
  expect(names.filter((name) => !new RegExp(`[\` ]${name}[\` ]`).test(read('docs/command-line.md')))).toEqual([]);
});

test.for(pages)('the links of %s lead to files', (page) => {
  const targets = [...read(page).matchAll(/]\((?!http)([^)#]+)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
