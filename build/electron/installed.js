/** An Electron that the user installed, and whether its version will do. */
import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const OLDEST_MAJOR = 33;
const VERSION_MILLISECONDS = 20_000;

/** Like `45.8.2`. Undefined if it does not say. @param {string} executable */
export function versionOf(executable) {
  // As root, Chromium stops before anything else unless its sandbox is off.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const { stdout } = spawnSync(executable, [...switches, '--version'], {
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'pipe', 'ignore'],
    encoding: 'utf8',
    timeout: VERSION_MILLISECONDS,
    killSignal: 'SIGKILL',
  });
  return /^v(\d+\.\d+\.\d+\S*)/m.exec(stdout ?? '')?.[1];
}

/** What is wrong with a version, to follow its path. @param {string | undefined} version */
export function flawOf(version) {
  if (!version) return 'does not answer --version';
  const [major, minor, patch] = version.split('.').map((part) => parseInt(part));
  if (major < OLDEST_MAJOR) return `is Electron ${version}, and ${OLDEST_MAJOR} is the oldest that will do`;
  // These ignore the headers that isolate a page.
  const lacksSharedMemory = major === 41 && (minor < 5 || (minor === 5 && patch === 0));
  return lacksSharedMemory ? `is Electron ${version}, which gives no shared memory (mended in 41.5.1)` : undefined;
}

/** npm's own `electron` command is only the downloader again, so it is left out. */
export function electronsOnPath() {
  const paths = (process.env.PATH ?? '')
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => join(folder, 'electron'))
    .filter((path) => existsSync(path));
  const isNpms = (/** @type {string} */ path) => path.includes('node_modules') || realpathSync(path).endsWith('.js');
  const isFirst = (/** @type {string} */ path) =>
    paths.find((other) => realpathSync(other) === realpathSync(path)) === path;
  return [...new Set(paths)].filter((path) => isFirst(path) && !isNpms(path));
}
