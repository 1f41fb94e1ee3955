import { spawnSync } from 'node:child_process';
import { say, SetupError, succeeds } from './run.js';

export const WINDOW_PACKAGES = ['libgtk-3-0', 'libnss3', 'libgbm1', 'libasound2'];
export const DECODER_PACKAGES = ['ffmpeg', 'libv4lconvert0'];
export const GUEST_PACKAGES = [
  'qemu-system-x86',
  'busybox-static',
  'cpio',
  'kmod',
  'xz-utils',
  'v4l-utils',
  'usbutils',
  'tcpdump',
  'openssh-client',
  'dropbear-bin',
  'libnss-wrapper',
];
export const PEER_PACKAGES = [
  'libyuv0',
  'libturbojpeg0',
  'libjpeg-turbo-progs',
  'libraw-bin',
  'python3-numpy',
  'imagemagick',
];
export const TEST_PACKAGES = [
  ...WINDOW_PACKAGES,
  ...DECODER_PACKAGES,
  ...GUEST_PACKAGES,
  ...PEER_PACKAGES,
  'xvfb',
  'xauth',
  'xclip',
  'weston',
  'zstd',
  'gstreamer1.0-tools',
  'gstreamer1.0-plugins-base',
  'gstreamer1.0-plugins-good',
  'desktop-file-utils',
  'chromium',
  'gcc',
  'libc6-dev',
];

/** Newer releases add `t64` to some library names. */
const spellings = (/** @type {string} */ name) => [`${name}t64`, name];

/** @param {string[]} names None on a system without dpkg, where we cannot tell. */
export function missingPackages(names) {
  const { stdout, error } = spawnSync(
    'dpkg-query',
    ['-Wf', '${Package} ${db:Status-Status}\n', ...names.flatMap(spellings)],
    { encoding: 'utf8' },
  );
  const installed = new Set(
    error ? names : stdout.split('\n').flatMap((line) => /^(\S+) installed$/.exec(line)?.[1] ?? []),
  );
  return names.filter((name) => !spellings(name).some((spelling) => installed.has(spelling)));
}

const knownName = (/** @type {string} */ name) =>
  spellings(name).find((spelling) => succeeds('apt-cache', ['show', spelling], { stdio: 'ignore' })) ?? name;

/** @param {string[]} names */
export const installCommand = (names) => `sudo apt-get install ${names.map(knownName).join(' ')}`;

/** @param {string[]} names Installs them as root; otherwise names the one command that does. */
export function ensurePackages(names) {
  const missing = missingPackages(names);
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0)
    throw new SetupError(`some system packages are missing; install them with:\n  ${installCommand(missing)}`);
  say(`installing ${missing.join(' ')}`);
  const apt = (/** @type {string[]} */ ...args) =>
    succeeds('apt-get', ['-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], {
      env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
      stdio: ['ignore', 'ignore', 2],
    });
  apt('update');
  if (!apt('install', '-y', '--no-install-recommends', ...missing.map(knownName))) {
    throw new SetupError(`some system packages could not be installed; try:\n  ${installCommand(missing)}`);
  }
}
