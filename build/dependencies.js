import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT } from './paths.js';
import { say, SetupError, succeeds } from './run.js';

/** Installs the npm packages, unless those of the lockfile are all there. */
export function ensureDependencies() {
  /** @type {[string, { version: string, optional?: boolean, devOptional?: boolean }][]} */
  const locked = existsSync(join(ROOT, 'package-lock.json'))
    ? Object.entries(readJson('package-lock.json').packages)
    : [];
  const isInstalled = locked.every(([folder, { version, optional, devOptional }]) => {
    const manifest = join(folder, 'package.json');
    return optional || devOptional || (existsSync(join(ROOT, manifest)) && readJson(manifest).version === version);
  });
  if (isInstalled) return;
  say('installing npm packages');
  // npm passes its own settings down to scripts, and one that runs this during a global install must not make ours global.
  const flags = ['--include=dev', '--global=false', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  if (!succeeds('npm', ['ci', '--prefix', ROOT, ...flags]))
    throw new SetupError('the npm packages could not be installed; check the network and run this again.');
}
