/** `npm start`: sets everything up and opens the window, or with no display shows what it can without one. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensureBuilt } from './ensure-built.js';
import { CLI } from './paths.js';
import { say, script } from './run.js';

const cwd = process.env.INIT_CWD;

/** @param {string[]} args */
function planescope(...args) {
  process.exitCode = spawnSync(process.execPath, [CLI, ...args], { stdio: 'inherit', cwd }).status ?? 1;
  return process.exitCode === 0;
}

/** As the command line sees it, a bare word that names no file is a command. @param {string[]} args */
function isCommand([first = '']) {
  if (['--help', '-h', '--version', '-V'].includes(first)) return true;
  return /^[a-z]+$/.test(first) && first !== 'virtual' && !existsSync(join(cwd ?? '.', first));
}

function firstCamera() {
  /** @type {{ path: string, kind: string }[]} */
  const devices = JSON.parse(
    spawnSync(process.execPath, [CLI, 'devices', '--json'], { encoding: 'utf8' }).stdout || '[]',
  );
  return devices.find(({ kind }) => kind === 'capture')?.path ?? 'virtual';
}

/** @param {string[]} args */
function captureWithoutWindow(args) {
  const source = args.length > 0 && !args[0].startsWith('--') ? args : [firstCamera(), ...args];
  const folder = mkdtempSync(join(tmpdir(), 'planescope-'));
  const recording = join(folder, 'capture.mcap');
  const picture = join(folder, 'frame.png');
  say(
    `there is no display, so instead of opening the window this records 3 seconds from ${source[0] === 'virtual' ? 'the virtual camera' : source[0]}.`,
  );
  if (
    planescope('record', ...source, '--seconds', '3', '-o', recording) &&
    planescope('convert', recording, '-o', picture) &&
    planescope('info', recording)
  ) {
    console.log(`Saved the first frame as ${picture}`);
  }
}

await script(async () => {
  await ensureBuilt();
  const args = process.argv.slice(2);
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (hasDisplay || isCommand(args)) planescope(...args);
  else captureWithoutWindow(args);
});
