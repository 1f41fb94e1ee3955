/** electron-builder calls this with each unpacked folder. */
import { Arch } from 'electron-builder';
import { chmodSync, copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, ROOT } from './paths.js';
import { SetupError, succeeds } from './run.js';

/** npm installs koffi's addon only for the machine that it runs on. @param {string} modules @param {string} arch */
function keepAddonFor(modules, arch) {
  const scope = join(modules, '@koromix');
  const name = `koffi-linux-${arch}`;
  mkdirSync(scope, { recursive: true });
  for (const other of readdirSync(scope)) if (other !== name) rmSync(join(scope, other), { recursive: true });
  if (existsSync(join(scope, name))) return;
  const { version } = readJson('node_modules/koffi/package.json');
  const tarball = `koromix-${name}-${version}.tgz`;
  const isFetched =
    succeeds('npm', ['pack', '--silent', `@koromix/${name}@${version}`], { cwd: scope }) &&
    succeeds('tar', ['xzf', tarball, `--transform=s/^package/${name}/`], { cwd: scope });
  if (!isFetched) throw new SetupError(`koffi's addon for ${arch} could not be fetched; check the network.`);
  rmSync(join(scope, tarball));
}

/** @param {import('electron-builder').AfterPackContext} context */
export default function afterPack({ appOutDir, arch }) {
  const command = join(appOutDir, 'planescope');
  const app = join(appOutDir, 'resources/app');
  renameSync(command, `${command}-bin`);
  copyFileSync(join(ROOT, 'build/linux/planescope'), command);
  chmodSync(command, 0o755);
  // The stand-in comes with this in place of a default app.
  rmSync(join(app, 'loader.js'), { force: true });
  keepAddonFor(join(app, 'node_modules'), Arch[arch]);
}
