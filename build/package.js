/** `npm run package [-- --offline] [-- --output FOLDER]` */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { findElectron } from './electron-runtime.js';
import { ensureBuilt } from './ensure-built.js';
import { CLI, readJson, ROOT } from './paths.js';
import { say, script, SetupError } from './run.js';

const { values: flags } = parseArgs({ options: { offline: { type: 'boolean' }, output: { type: 'string' } } });
const output = resolve(flags.output ?? join(ROOT, 'release'));
const completions = join(output, 'completions');

/** Laid out as they go under /usr/share. */
function writeCompletions() {
  const text = execFileSync(process.execPath, [CLI, 'completion'], { encoding: 'utf8' });
  const files = {
    'bash-completion/completions/planescope': text,
    'zsh/vendor-completions/_planescope': `#compdef planescope\n${text}_planescope_zsh\n`,
  };
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(completions, name)), { recursive: true });
    writeFileSync(join(completions, name), contents);
  }
}

/** The unpacked folder and a .deb, for this machine, from the Electron at hand. @param {string} executable @param {boolean} isStandIn */
async function packageOffline(executable, isStandIn) {
  const electronDist = dirname(realpathSync(executable));
  // A distribution's `electron` is often a script in /usr/bin, all of which would be packed.
  if (!existsSync(join(electronDist, 'resources.pak')))
    throw new SetupError(`${executable} is not in Electron's own folder; set ELECTRON_OVERRIDE_DIST_PATH to that.`);
  const [{ build }, { buildDeb }] = await Promise.all([import('electron-builder'), import('./deb.js')]);
  await build({
    projectDir: ROOT,
    linux: ['dir'],
    config: { directories: { output }, electronDist },
  });
  const name = join(
    output,
    `planescope-${readJson('package.json').version}-${process.arch}${isStandIn ? '-stand-in' : ''}`,
  );
  rmSync(name, { recursive: true, force: true });
  renameSync(join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`), name);
  buildDeb({ unpacked: name, completions, output: `${name}.deb`, isStandIn });
  say(`made ${name} and ${name}.deb`);
}

/** Every target of electron-builder.yml, on the official Electron. */
async function packageAll() {
  try {
    const { build } = await import('electron-builder');
    const made = await build({
      projectDir: ROOT,
      linux: [],
      config: { directories: { output }, deb: { fpm: [`${completions}/=/usr/share`] } },
    });
    say(`made ${made.join(', ')}`);
    return true;
  } catch (error) {
    say(
      `electron-builder could not make every package (${String(error).split('\n')[0]}), so only those that need no download are made.`,
    );
    return false;
  }
}

await script(async () => {
  if (process.platform !== 'linux') throw new SetupError('the packages are for Linux; build them there.');
  await ensureBuilt();
  const { executable, isStandIn } = await findElectron();
  process.chdir(ROOT);
  process.umask(0o022);
  writeCompletions();
  if (flags.offline || isStandIn || !(await packageAll())) await packageOffline(executable, isStandIn);
});
