/** `npm test`: sets up everything that the tests need, and runs them. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findElectron } from './electron-runtime.js';
import { ensureBuilt } from './ensure-built.js';
import { ROOT } from './paths.js';
import { script, SetupError, succeeds } from './run.js';

const tool = (/** @type {string} */ name) => join(ROOT, 'node_modules/.bin', name);

/** @param {string[]} projects */
function playwright(...projects) {
  const args = ['test', ...projects.map((name) => `--project=${name}`), '--output', `test-results/${projects[0]}`];
  return succeeds('xvfb-run', ['-a', '-s', '-screen 0 1920x1200x24', tool('playwright'), ...args], {
    stdio: 'inherit',
  });
}

/**
 * For pure computation, while other tests wait for their cameras. Gives a function that awaits it and prints its output.
 * @param {string} program @param {string[]} args
 */
function runInIdleTime(program, args) {
  const folder = mkdtempSync(join(tmpdir(), 'planescope-log-'));
  const log = join(folder, 'output');
  const fd = openSync(log, 'w');
  const exited = once(spawn('nice', ['-n', '10', program, ...args], { cwd: ROOT, stdio: ['ignore', fd, fd] }), 'exit');
  return async () => {
    const [status] = await exited;
    process.stdout.write(readFileSync(log));
    rmSync(folder, { recursive: true });
    return status === 0;
  };
}

async function runSuite() {
  const core = runInIdleTime(tool('vitest'), ['run', 'test/core/', '--maxWorkers', '1', '--testTimeout', '1200000']);
  return [
    succeeds(tool('vitest'), ['run', '--exclude', 'test/core/**'], { stdio: 'inherit' }),
    await core(),
    playwright('electron', 'chromium'),
  ];
}

await script(async () => {
  const installing = once(
    spawn(process.execPath, [join(ROOT, 'build/test-packages.js')], { stdio: 'inherit' }),
    'exit',
  );
  await ensureBuilt();
  const [status] = await installing;
  if (status !== 0) throw new SetupError('the tests need those packages.');
  await findElectron();
  const results = process.argv.includes('--guest-window') ? [playwright('guest')] : await runSuite();
  process.exitCode = results.every(Boolean) ? 0 : 1;
});
