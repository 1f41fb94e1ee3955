/** `node test/released-interface.js CHECKOUT`: stores what a built release offers to scripts, for released.test.js. */
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { digestOf, fieldsOf, RELEASED } from './support/released.js';

const checkout = resolve(process.argv[2]);
const folder = mkdtempSync(join(tmpdir(), 'planescope-'));
const read = (path) => readFileSync(join(checkout, path), 'utf8');
const { version } = JSON.parse(read('package.json'));

/** In order, in a folder with 0.1.0's files. */
const RUNS = [
  'formats --json',
  'formats --mbus --json',
  'info virtual --json',
  'record vivid.mcap --frames 2 -o copy.mcap --json',
  'convert vivid.mcap --frames 0-1 -o dump.raw --json',
  'pixel vivid.mcap 100,20 --json',
  'check vivid.mcap --json',
  'check dump.raw --format NV16 --size 320x180 --frame 0 --json',
  'guess dump.raw --json',
  'convert vivid.mcap -o dump.raw',
  'convert dump.raw -o frame.png',
];

function run(words) {
  const args = [join(checkout, 'dist/main/cli.js'), ...words.split(' ')];
  return spawnSync(process.execPath, args, { cwd: folder, env: { ...process.env, XDG_CONFIG_HOME: folder } });
}

const matches = (text, pattern) => [...new Set(String(text).match(pattern))];
const flagsOf = (command) => matches(run(`${command} --help`.trim()).stdout, /(?<=^ {2}(-\w, )?)--?[\w-]+/gm);

function outcomeOf(words) {
  const { status, stdout } = run(words);
  return { words, status, fields: words.endsWith('--json') ? fieldsOf(JSON.parse(stdout)) : [] };
}

cpSync(join(RELEASED, '0.1.0'), folder, { recursive: true });
const commands = matches(read('docs/command-line.md').split('\n## ')[0], /(?<=^\| `)(?!planescope)[a-z]+/gm);
const codeCells = matches(read('docs/diagnosis.md'), /^\| `[^|]+/gm);
const stored = {
  flags: Object.fromEntries(['', ...commands].map((command) => [command, flagsOf(command).join(' ')])),
  codes: matches(codeCells.join(), /[a-z][a-z-]+/g),
  exports: Object.keys(await import(join(checkout, 'dist/main/library.js'))).filter((name) => name !== 'default'),
  runs: RUNS.map(outcomeOf),
  recording: {
    info: JSON.parse(run('info vivid.mcap --json').stdout),
    timing: String(run('convert vivid.mcap --as timing -o -').stdout).trim().split('\n'),
    digest: digestOf(run('convert vivid.mcap --as raw --frames all -o -').stdout),
  },
};
writeFileSync(join(RELEASED, version, 'interface.json'), `${JSON.stringify(stored, undefined, 1)}\n`);
rmSync(folder, { recursive: true });
