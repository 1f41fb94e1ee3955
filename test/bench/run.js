/** `npm run bench [PART…]`: Planescope beside its peers, on the same bytes in one run. */
import { cpus } from 'node:os';
import { join } from 'node:path';
import { findElectron } from '../../build/electron-runtime.js';
import { ensureBuilt } from '../../build/ensure-built.js';
import { ROOT } from '../../build/paths.js';
import { script, succeeds } from '../../build/run.js';
import { ensurePackages, TEST_PACKAGES } from '../../build/system-packages.js';

/** These import the TypeScript sources. */
const BUNDLED = [
  'decode',
  'libyuv',
  'jpeg',
  'board',
  'recorder',
  'diagnosis',
  'faults',
  'confidence',
  'field',
  'guess-fit',
];
const PARTS = [
  'decode',
  'libyuv',
  'jpeg',
  'process',
  'capture',
  'videos',
  'limits',
  'recorder',
  'board',
  'streams',
  'window',
  'start-up',
  'measure',
  'diagnosis',
  'faults',
  'confidence',
  'field',
];

await script(async () => {
  ensurePackages(TEST_PACKAGES);
  await ensureBuilt();
  await findElectron();
  const [{ build }, { nodeBundle }] = await Promise.all([import('vite'), import('../../build/bundles.js')]);
  // Two levels down, like the sources, so that the helpers find the same files.
  const folder = join(ROOT, 'test/.bench');
  await build(nodeBundle(folder, Object.fromEntries(BUNDLED.map((part) => [part, `test/bench/${part}.js`]))));
  console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : PARTS) {
    const command = [process.execPath, join(BUNDLED.includes(part) ? folder : import.meta.dirname, `${part}.js`)];
    const [program, ...args] = ['window', 'measure'].includes(part)
      ? ['xvfb-run', '-a', '-s', '-screen 0 1920x1200x24', ...command]
      : command;
    if (!succeeds(program, args, { stdio: 'inherit' })) process.exitCode = 1;
  }
});
