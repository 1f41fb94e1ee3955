/** `npm test`: sets up everything that the tests need, and runs them. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { findElectron } from './electron-runtime.js';
import { ensureBuilt } from './ensure-built.js';
import { ROOT } from './paths.js';
import { script, SetupError, succeeds } from './run.js';
import { listFailures, triedAgain, vitest } from './vitest-runs.js';

const tool = (/** @type {string} */ name) => join(ROOT, 'node_modules/.bin', name);

/** @param {string[]} projects */
function playwright(...projects) {
  const args = ['test', ...projects.map((name) => `--project=${name}`), '--output', `test-results/${projects[0]}`];
  return succeeds('xvfb-run', ['-a', '-s', '-screen 0 1920x1200x24', tool('playwright'), ...args], {
    stdio: 'inherit',
  });
}

async function runSuite() {
  // The core's tests are pure computation, and use the time in which the others wait for their cameras.
  const [ofCore, ofOthers] = await Promise.all([
    vitest(['test/core/', '--maxWorkers', '1', '--testTimeout', '1200000'], { inIdleTime: true }),
    vitest(['--exclude', 'test/core/**']),
  ]);
  const lasting = [...ofCore, ...(await triedAgain(ofOthers))];
  const didWindowsPass = playwright('electron', 'chromium');
  listFailures('These failed at the first try:', ofOthers);
  listFailures('These failed for good:', lasting);
  return lasting.length === 0 && didWindowsPass;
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
  const hasPassed = process.argv.includes('--guest-window') ? playwright('guest') : await runSuite();
  process.exitCode = hasPassed ? 0 : 1;
});
