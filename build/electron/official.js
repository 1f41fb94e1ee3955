/** The official Electron, by way of its own npm package. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE, readJson, ROOT } from '../paths.js';
import { complaintOf, say } from '../run.js';

const FAILURE_NOTE = join(CACHE, 'electron-download-failed');
const RETRY_MILLISECONDS = 24 * 3600_000;

const RANGE = readJson('package.json').devDependencies.electron;
/** An installed Planescope has no development packages and may be read-only, so it keeps this one in the cache. */
const CACHED_PREFIX = join(CACHE, `electron-${RANGE.replace(/^\D/, '')}`);
const FOLDER = join(existsSync(join(ROOT, 'node_modules/electron')) ? ROOT : CACHED_PREFIX, 'node_modules/electron');

/** It, if it has been downloaded. */
export function officialElectron() {
  const read = (/** @type {string} */ name) => readFileSync(join(FOLDER, name), 'utf8');
  const executable = existsSync(join(FOLDER, 'path.txt')) && join(FOLDER, 'dist', read('path.txt'));
  if (!executable || !existsSync(executable)) return undefined;
  return { executable, version: String(JSON.parse(read('package.json')).version) };
}

/** Why the download failed, if that was within the last day. */
export function recentFailure() {
  const { mtimeMs = 0 } = statSync(FAILURE_NOTE, { throwIfNoEntry: false }) ?? {};
  if (Date.now() - mtimeMs > RETRY_MILLISECONDS) return undefined;
  return { reason: readFileSync(FAILURE_NOTE, 'utf8') || 'no reason was kept', note: FAILURE_NOTE };
}

/** Someone who can reach npm only through a proxy has often told npm alone. */
function proxySettings() {
  const { env } = process;
  if (env.https_proxy || env.HTTPS_PROXY || env.http_proxy || env.HTTP_PROXY) return { ELECTRON_GET_USE_PROXY: '1' };
  const npmSetting = (/** @type {string} */ name) =>
    spawnSync('npm', ['config', 'get', name], { encoding: 'utf8' }).stdout?.trim();
  const proxy = ['https-proxy', 'proxy'].map(npmSetting).find((value) => value?.startsWith('http'));
  if (!proxy) return {};
  const exempt = env.no_proxy ?? env.NO_PROXY ?? npmSetting('noproxy');
  return { ELECTRON_GET_USE_PROXY: '1', https_proxy: proxy, http_proxy: proxy, no_proxy: exempt };
}

function installPackage() {
  if (existsSync(FOLDER)) return undefined;
  const flags = ['--global=false', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  return complaintOf('npm', ['install', ...flags, '--prefix', CACHED_PREFIX, `electron@${RANGE}`]);
}

function fetchArchive() {
  const { status, stdout } = spawnSync(process.execPath, [join(import.meta.dirname, 'download-child.js'), FOLDER], {
    env: { ...process.env, ...proxySettings() },
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  return status === 0 ? undefined : stdout.trim() || 'the download was ended';
}

/** Gives the reason if it fails. */
export function downloadOfficial() {
  say('downloading Electron');
  // The package's own script finds the archive in its cache, and unpacks it.
  const reason = installPackage() ?? fetchArchive() ?? complaintOf(process.execPath, [join(FOLDER, 'install.js')]);
  try {
    mkdirSync(CACHE, { recursive: true });
    if (reason) writeFileSync(FAILURE_NOTE, reason);
    else rmSync(FAILURE_NOTE, { force: true });
  } catch {
    // Without the note, the next start only tries again sooner.
  }
  return reason;
}
