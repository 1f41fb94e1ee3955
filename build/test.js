/** `npm test`: sets up everything that the tests need, and runs them. */
import { join } from 'node:path';
import { findElectron } from './electron-runtime.js';
import { ensureBuilt } from './ensure-built.js';
import { ROOT } from './paths.js';
import { script, succeeds } from './run.js';
import { ensurePackages, TEST_PACKAGES } from './system-packages.js';

await script(async () => {
  ensurePackages(TEST_PACKAGES);
  await ensureBuilt();
  await findElectron();
  const tool = (/** @type {string} */ name) => join(ROOT, 'node_modules/.bin', name);
  const results = [
    succeeds(tool('vitest'), ['run'], { stdio: 'inherit' }),
    succeeds('xvfb-run', ['-a', '-s', '-screen 0 1920x1200x24', tool('playwright'), 'test'], { stdio: 'inherit' }),
  ];
  process.exitCode = results.every(Boolean) ? 0 : 1;
});
