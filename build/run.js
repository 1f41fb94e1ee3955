/** Helpers for the set-up scripts, which run before anything is installed. */
import { spawnSync } from 'node:child_process';
import { basename } from 'node:path';
import { ROOT } from './paths.js';

/** Something that the user must put right; it is shown without a stack trace. */
export class SetupError extends Error {}

/** @param {string} text */
export const say = (text) => console.error(`planescope: ${text}`);

const needsShell = (/** @type {string} */ program) => process.platform === 'win32' && program === 'npm';

/**
 * Runs a program with its output on standard error, and says whether it succeeded.
 * @param {string} program @param {string[]} args @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export const succeeds = (program, args, options = {}) =>
  spawnSync(program, args, {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    shell: needsShell(program),
    ...options,
  }).status === 0;

/**
 * Runs a program quietly. Undefined if it succeeded, and otherwise the gist of what it said.
 * @param {string} program @param {string[]} args @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function complaintOf(program, args, options = {}) {
  const { status, error, stderr } = spawnSync(program, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    shell: needsShell(program),
    ...options,
  });
  if (status === 0) return undefined;
  const [first] = String(error?.message ?? stderr)
    .trim()
    .split('\n');
  return `${basename(program)}: ${first.replace(/^npm (error|ERR!) /, '') || 'failed'}`;
}

/** @template T @param {() => T} work */
export async function script(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    process.exitCode = 1;
  }
}
