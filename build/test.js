/** `npm test`: sets up everything that the tests need, and runs them. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { findElectron } from './electron-runtime.js';
import { ensureBuilt } from './ensure-built.js';
import { ROOT } from './paths.js';
import { script, SetupError, succeeds } from './run.js';

await script(async () => {
  const installing = once(
    spawn(process.execPath, [join(ROOT, 'build/test-packages.js')], { stdio: 'inherit' }),
    'exit',
  );
  await ensureBuilt();
  const [status] = await installing;
  if (status !== 0) throw new SetupError('the tests need those packages.');
  await findElectron();
  const tool = (/** @type {string} */ name) => join(ROOT, 'node_modules/.bin', name);
  const results = [
    succeeds(tool('vitest'), ['run'], { stdio: 'inherit' }),
    succeeds('xvfb-run', ['-a', '-s', '-screen 0 1920x1200x24', tool('playwright'), 'test'], { stdio: 'inherit' }),
  ];
  process.exitCode = results.every(Boolean) ? 0 : 1;
});
