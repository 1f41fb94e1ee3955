/**
 * The manual's examples. A block marked `console tested` is run, and must print what it shows;
 * "…" stands for lines that are left out.
 * The others need a camera or somebody's file, so their commands are only parsed.
 */
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, ROOT } from '../../build/paths.js';
import { parsedOnly } from '../support/command-words.js';
import { PAGES, readPage } from '../support/manual.js';
import { scratchFolder } from '../support/samples.js';

const folder = scratchFolder();
symlinkSync(join(ROOT, 'docs'), join(folder, 'docs'));

const blocksOf = (page, kinds) =>
  [...readPage(page).matchAll(/^```([\w ]*)\n(.*?)^```/gms)]
    .filter(([, kind]) => kinds.includes(kind))
    .map(([, , text]) => text);

/** Long lines are wrapped in the manual. */
const unwrapped = (text) => text.replace(/\s+/g, ' ').trim();

function printed(words) {
  const env = { ...process.env, XDG_CONFIG_HOME: folder };
  const script = `exec "$0" "$1" ${words} 2>&1`;
  return unwrapped(
    spawnSync('sh', ['-c', script, process.execPath, CLI], { cwd: folder, env, encoding: 'utf8' }).stdout,
  );
}

function patternOf(shown) {
  const parts = shown.split(/^…$/m).map((part) => unwrapped(part).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`);
}

// The guide comes first, since it makes the dump that other pages use.
const transcripts = [...new Set(['docs/guide.md', ...PAGES])]
  .flatMap((page) => blocksOf(page, ['console tested']))
  .flatMap((block) => block.split(/^\$ planescope /m).slice(1))
  .map((text) => /^(.*?)\n(.*)/s.exec(text).slice(1));

test.for(transcripts)('planescope %s prints what the manual shows', ([words, shown]) => {
  expect(printed(words)).toMatch(patternOf(shown));
});

test("the README's diagnosis is that of a recording of the webcam", () => {
  const [shown] = blocksOf('README.md', ['text']);
  const recording = join(ROOT, 'test/fixtures/released/0.2.0/webcam.mcap');
  expect(printed(`check '${recording}'`)).toMatch(patternOf(`${shown.replace(/^.*\n/, '')}…`));
});

test('every command in the manual takes its flags', async () => {
  const blocks = PAGES.flatMap((page) => blocksOf(page, ['sh', 'text', 'console']));
  const lines = blocks.flatMap((block) => [...block.matchAll(/(?:^|^\$ |\| )planescope ([^']*?)$/gm)]);
  expect(lines.length).toBeGreaterThan(20);
  for (const [, words] of lines) await expect(parsedOnly(words), words).resolves.toBeDefined();
});
