/**
 * Mends `npm install -g git+URL`. To prepare its clone, npm runs `npm install` there, and that inherits `--global`:
 * so it puts a link to the clone in place of the package's folder. The package would be unpacked through the link,
 * and then deleted with the clone.
 *
 * Nor may npm be unpacking our dependencies into that folder meanwhile. It waits with them for a package that has
 * `bundleDependencies`, which is why package.json names one.
 */
import { lstatSync, mkdirSync, realpathSync, existsSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT } from './paths.js';

const NPM_CLONE = /[\\/]_cacache[\\/]tmp[\\/]git-clone/;

export function undoLinkToClone() {
  const prefix = process.env.npm_config_global_prefix;
  // A link to a checkout is what `npm link` and `npm install -g .` are for.
  if (!prefix || !NPM_CLONE.test(ROOT)) return;
  const folder = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', readJson('package.json').name);
  const isLink = existsSync(folder) && lstatSync(folder).isSymbolicLink();
  if (!isLink || realpathSync(folder) !== realpathSync(ROOT)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}
