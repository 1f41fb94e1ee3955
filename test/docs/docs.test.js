/** `npm run docs` writes the generated pages again. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../build/paths.js';
import { wholeProgram } from '../../main/cli/program';
import {
  commandLinePage,
  diagnosisPage,
  filesPage,
  formatsPage,
  measuringPage,
  windowPage,
} from '../support/generated-docs';
import { PAGES, readPage } from '../support/manual.js';

test('the generated pages are current', async () => {
  await expect(await formatsPage()).toMatchFileSnapshot('../../docs/formats.md');
  await expect(await windowPage()).toMatchFileSnapshot('../../docs/window.md');
  await expect(await commandLinePage()).toMatchFileSnapshot('../../docs/command-line.md');
  await expect(await filesPage()).toMatchFileSnapshot('../../docs/files.md');
  await expect(await measuringPage()).toMatchFileSnapshot('../../docs/measuring.md');
  await expect(await diagnosisPage()).toMatchFileSnapshot('../../docs/diagnosis.md');
});

test('every command and flag is in the manual', async () => {
  const { commands } = await wholeProgram();
  const names = commands.flatMap((command) => [
    command.name(),
    ...command.options.filter(({ hidden }) => !hidden).map(({ long }) => long),
  ]);
  expect(names.filter((name) => !new RegExp(`[\` ]${name}[\` ]`).test(readPage('docs/command-line.md')))).toEqual([]);
});

/** As GitHub makes them. */
function anchorsOf(page) {
  const headings = [...readPage(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => heading.toLowerCase());
  return headings.map((heading) => heading.replace(/[^\w -]/g, '').replaceAll(' ', '-'));
}

test.for(PAGES)('the links of %s lead to files and headings', (page) => {
  function isBroken(link) {
    const [file, anchor] = link.split('#');
    const target = file ? join(dirname(page), file) : page;
    if (!existsSync(join(ROOT, target))) return true;
    return anchor !== undefined && !anchorsOf(target).includes(anchor);
  }
  const links = [...readPage(page).matchAll(/(?:]\(|src=")(?!http)([^)"]+)/g)].map(([, link]) => link);
  expect(links.filter(isBroken)).toEqual([]);
});
