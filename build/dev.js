/** `npm run dev`: the page reloads as it is edited, and the window restarts when the code behind it changes. */
import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt } from './ensure-built.js';
import { CLI, DIST, ROOT } from './paths.js';
import { script } from './run.js';

const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

await script(async () => {
  await ensureBuilt();
  // V8 would take a cache of compiled code for that of any script of the same length.
  for (const name of ['main', '.built']) rmSync(join(DIST, name), { recursive: true });
  const [{ build, createServer }, { mainBundle, preloadBundle, rendererBundle }] = await Promise.all([
    import('vite'),
    import('./bundles.js'),
  ]);
  const server = await (
    await createServer({ ...rendererBundle, server: { headers: ISOLATION, fs: { allow: [ROOT] } } })
  ).listen();
  /** @type {import('node:child_process').ChildProcess | undefined} */
  let window;
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  const restart = () => {
    window?.removeAllListeners('exit').kill();
    const env = { ...process.env, PLANESCOPE_DEV_URL: server.resolvedUrls?.local[0] };
    window = spawn(process.execPath, [CLI, ...process.argv.slice(2)], {
      env,
      stdio: 'inherit',
    }).on('exit', (status) => process.exit(status));
  };
  const restartSoon = {
    name: 'restart',
    closeBundle() {
      clearTimeout(timer);
      timer = setTimeout(restart, 1500);
    },
  };
  for (const bundle of [mainBundle, preloadBundle]) {
    await build({
      ...bundle,
      plugins: [bundle.plugins, restartSoon],
      build: { ...bundle.build, emptyOutDir: false, watch: {} },
    });
  }
});
