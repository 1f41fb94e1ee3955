/** `npm run test:quick [PATH or NAME]`: the tests that need no window, virtual machine or installing. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { ensureDependencies } from './dependencies.js';
import { ensureBuilt } from './ensure-built.js';
import { ROOT } from './paths.js';
import { say, script, SetupError, succeeds } from './run.js';

/** @typedef {{ path: string, text: string }} TestFile */

const ROOMS = ['test/core', 'test/native', 'test/main', 'test/docs'];

/** Tests of the built command need a build, and start a process for each case. */
const runsTheCommand = (/** @type {TestFile} */ { text }) => /\b(commandLine|CLI)\b/.test(text);

const hasProgram = (/** @type {string} */ name) => !spawnSync(name, ['-version'], { stdio: 'ignore' }).error;
const hasLibrary = (/** @type {string} */ name) => String(spawnSync('/sbin/ldconfig', ['-p']).stdout).includes(name);

/** What a test file needs from the system, told by the words that it uses. */
const NEEDS = [
  {
    name: 'ffmpeg',
    usedBy: /\b(ffmpeg|cjpeg|testVideo|encodedVideo|scoreDiagnosis)\(|support\/(videos|each-ffmpeg|diagnosis-trials)/,
    isThere: () => hasProgram('ffmpeg'),
  },
  { name: 'gstreamer1.0-tools', usedBy: /\bgstreamerCommand\b/, isThere: () => hasProgram('gst-launch-1.0') },
  { name: 'libjpeg-turbo-progs', usedBy: /\bcjpeg\(|'djpeg'/, isThere: () => hasProgram('djpeg') },
  { name: 'libv4lconvert0', usedBy: /libv4lconvert/, isThere: () => hasLibrary('libv4lconvert.so') },
  { name: 'libyuv0', usedBy: /libyuv\.so/, isThere: () => hasLibrary('libyuv.so') },
  { name: 'imagemagick', usedBy: /\bmagick\(/, isThere: () => hasProgram('convert') },
  { name: 'libraw-bin', usedBy: /'raw-identify'/, isThere: () => hasProgram('raw-identify') },
  {
    name: 'python3-numpy',
    usedBy: /\bnumpy\b/,
    isThere: () => succeeds('/usr/bin/python3', ['-c', 'import numpy'], { stdio: 'ignore' }),
  },
  { name: 'openssh-client', usedBy: /'ssh'/, isThere: () => hasProgram('ssh') },
  {
    name: 'dropbear-bin and libnss-wrapper',
    usedBy: /startLocalBoard/,
    isThere: () => hasProgram('dropbearkey') && hasLibrary('libnss_wrapper.so'),
  },
  { name: 'gcc', usedBy: /'cc'/, isThere: () => hasProgram('cc') && existsSync('/usr/include/linux/videodev2.h') },
];

/** @returns {TestFile[]} */
function testFiles() {
  return ROOMS.flatMap((room) =>
    readdirSync(join(ROOT, room), { recursive: true, encoding: 'utf8' }).map((name) => join(room, name)),
  )
    .filter((path) => path.endsWith('.test.js'))
    .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));
}

/**
 * Words choose the files whose path has one of them, or else the tests whose title has them all, in a row.
 * What is asked for is run even if it is slow.
 * @param {string[]} words @returns {{ files: TestFile[], flags: string[] }}
 */
function choose(words) {
  const all = testFiles();
  if (words.length === 0) {
    say('leaving out the slow tests, and those of the built command, the drivers and the window: "npm test" has them');
    return { files: all.filter((file) => !runsTheCommand(file)), flags: ['--tags-filter', '!slow'] };
  }
  const paths = words.map((word) => {
    const path = resolve(process.env.INIT_CWD ?? '.', word);
    return existsSync(path) ? relative(ROOT, path) : word;
  });
  const byPath = all.filter(({ path }) => paths.some((part) => path.includes(part)));
  if (byPath.length > 0) return { files: byPath, flags: [] };

  const title = words.join(' ');
  const byTitle = all.filter(({ text }) => text.includes(title));
  if (byTitle.length === 0)
    throw new SetupError(
      `no test in ${ROOMS.join(', ')} has "${title}" in its path or title; "npm test" runs the rest`,
    );
  return { files: byTitle, flags: ['--testNamePattern', title.replace(/[^\w ]/g, '\\$&')] };
}

/** Leaves out the files that need what the system lacks, and says so. @param {TestFile[]} files */
function runnable(files) {
  const skipped = new Set();
  for (const { name, usedBy, isThere } of NEEDS) {
    const users = files.filter(({ text }) => usedBy.test(text));
    if (users.length === 0 || isThere()) continue;
    say(`${name} is not installed, so these are skipped:\n${users.map(({ path }) => `  ${path}`).join('\n')}`);
    for (const file of users) skipped.add(file);
  }
  return files.filter((file) => !skipped.has(file));
}

await script(async () => {
  ensureDependencies();
  const chosen = choose(process.argv.slice(2));
  const files = runnable(chosen.files);
  if (files.length === 0) throw new SetupError('no test is left to run');
  if (files.some(runsTheCommand)) await ensureBuilt();
  // Files share their workers' modules, which saves loading them again for each.
  const args = ['run', '--no-isolate', ...files.map(({ path }) => path), ...chosen.flags];
  process.exitCode = succeeds(join(ROOT, 'node_modules/.bin/vitest'), args, { stdio: 'inherit' }) ? 0 : 1;
});
