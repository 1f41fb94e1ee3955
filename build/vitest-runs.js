/** Runs vitest, and keeps what failed. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { ROOT } from './paths.js';

/** @typedef {import('./failure-reporter.js').Failed} Failed */

const VITEST = join(ROOT, 'node_modules/.bin/vitest');
const REPORTERS = ['--reporter', 'default', '--reporter', join(ROOT, 'build/failure-reporter.js')];
/** More failed files than this are no accident. */
const MOST_TRIED_AGAIN = 3;
const MOST_LISTED = 10;

/**
 * With `inIdleTime`, it runs at a low priority, and its output is held until it ends.
 * @param {string[]} args @returns {Promise<Failed[]>}
 */
export async function vitest(args, { inIdleTime = false } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'planescope-log-'));
  const log = join(folder, 'output');
  const list = join(folder, 'failures');
  const output = inIdleTime ? openSync(log, 'w') : 'inherit';
  const child = spawn('nice', ['-n', inIdleTime ? '10' : '0', VITEST, 'run', ...REPORTERS, ...args], {
    cwd: ROOT,
    env: { ...process.env, FAILURES: list },
    stdio: ['ignore', output, output],
  });
  const [status] = await once(child, 'exit');
  if (inIdleTime) process.stdout.write(readFileSync(log));
  /** @type {Failed[]} */
  const failures = existsSync(list) ? JSON.parse(readFileSync(list, 'utf8')) : [];
  rmSync(folder, { recursive: true });
  const isUnexplained = status !== 0 && failures.length === 0;
  return isUnexplained ? [{ file: '', name: 'vitest', message: `it ended with status ${status}` }] : failures;
}

/**
 * An emulated camera keeps real time, so a machine that stalls makes it truly slow. The files that failed are run once
 * more, with nothing beside them.
 * @param {Failed[]} failures @returns {Promise<Failed[]>}
 */
export async function triedAgain(failures) {
  const files = [...new Set(failures.map(({ file }) => file))];
  if (files.length === 0 || files.length > MOST_TRIED_AGAIN || files.includes('')) return failures;
  return vitest([...files, '--maxWorkers', '1']);
}

/** @param {string} heading @param {Failed[]} failures */
export function listFailures(heading, failures) {
  if (failures.length > 0) console.log(`\n${heading}`);
  for (const { file, name, message } of failures.slice(0, MOST_LISTED))
    console.log(`  ${relative(ROOT, file)}: ${name}\n    ${message.slice(0, 400)}`);
}
