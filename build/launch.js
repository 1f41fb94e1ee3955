/** Opens the built window. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { findElectron, sandboxFlags } from './electron-runtime.js';
import { DIST } from './paths.js';
import { script } from './run.js';
import { ensurePackages, WINDOW_PACKAGES } from './system-packages.js';

await script(async () => {
  ensurePackages(WINDOW_PACKAGES);
  const { executable } = await findElectron();
  const child = spawn(executable, [...sandboxFlags(), '--log-level=3', join(DIST, 'main/electron.js')], {
    stdio: 'inherit',
  });
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM'])) process.on(signal, () => child.kill(signal));
  process.exitCode = (await once(child, 'exit'))[0] ?? 1;
});
