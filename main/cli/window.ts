/** `planescope [SOURCE]`: starts Electron, and hands it what to open. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { Failure } from '../../core/failure';
import { requestOf, type Flags } from './options';

export async function run(paths: string[], flags: Flags): Promise<void> {
  const request = requestOf(paths, flags);
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Failure(
      'unsupported',
      'There is no display to open the window on',
      'use "planescope record" or "planescope convert", or connect with "ssh -X"',
    );
  }
  // In the environment, since Chromium would take our flags for its own.
  const env = { ...process.env, PLANESCOPE_OPEN: JSON.stringify(request), ELECTRON_RUN_AS_NODE: undefined };
  const launcher = process.versions.electron
    ? process.getuid?.() === 0
      ? ['--no-sandbox']
      : []
    : [join(import.meta.dirname, '../../build/launch.js')];
  const child = spawn(process.execPath, launcher, { env, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  process.exitCode = ((await once(child, 'exit')) as [number | null])[0] ?? 1;
}
