import { chmodSync, existsSync, readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureDependencies } from './dependencies.js';
import { CLI, DIST, ROOT } from './paths.js';
import { say, succeeds } from './run.js';

const STAMP = join(DIST, '.built');

function isStale() {
  const sources = ['core', 'native', 'main', 'preload', 'renderer', 'build'].flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
  );
  const built = existsSync(STAMP) ? statSync(STAMP).mtimeMs : 0;
  return [...sources, 'package.json'].some((path) => statSync(join(ROOT, path)).mtimeMs > built);
}

/** Whatever this command runs is compiled, and kept for later ones. */
function cacheCompiledCode() {
  const args = ['convert', STAMP, '--format', 'YUYV', '--size', '2x1', '--as', 'ppm', '-o', '-'];
  succeeds(process.execPath, [CLI, ...args], { env: { ...process.env, PLANESCOPE_WRITE_CACHE: '1' }, stdio: 'ignore' });
}

export async function ensureBuilt() {
  ensureDependencies();
  if (!isStale()) return;
  say('building');
  const started = new Date();
  const [{ build }, bundles] = await Promise.all([import('vite'), import('./bundles.js')]);
  for (const bundle of [bundles.mainBundle, bundles.preloadBundle, bundles.rendererBundle]) await build(bundle);
  chmodSync(CLI, 0o755);
  writeFileSync(STAMP, 'done');
  cacheCompiledCode();
  utimesSync(STAMP, started, started);
}
