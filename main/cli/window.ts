/** `planescope [SOURCE]`: starts Electron, and hands it what to open. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { MOST_WORKSPACES } from '../../core/bridge/bridge';
import { sandboxCommand } from '../../core/diagnosis/system/window';
import { Failure } from '../../core/model/failure';
import type { Display } from '../../core/model/system';
import { displays, displaySwitches } from '../window/displays';
import { requestsOf } from '../window/launch';
import { unfitSandboxHelper, windowCommand } from './electron';
import { requestOf, type Flags } from './options';

/** Of Node's pool, which is sized before any of our code runs: for a frame, a control, a recording and an export. */
const THREADS_A_SOURCE = 4;

function noDisplay(named: readonly Display[]): Failure {
  const names = named.map(({ name }) => name).join(' or ');
  return new Failure(
    'unsupported',
    names ? `No display server listens at ${names}` : 'There is no display to open the window on',
    'use "planescope record" or "planescope convert", or connect with "ssh -X"',
  );
}

/** Chromium stops at once, with a message of its own, where it can set up neither kind of sandbox. */
function crashFailure(program: string, signal: string): Failure {
  const helper = unfitSandboxHelper(program);
  if (!helper)
    return new Failure(
      'internal',
      `The window was ended by ${signal}`,
      'check the display with "planescope doctor --system", and please report it if it recurs',
    );
  return new Failure(
    'forbidden',
    "This system does not allow the user namespaces that Electron's sandbox needs",
    `run: ${sandboxCommand(helper)}`,
  );
}

export async function run(paths: string[], flags: Flags): Promise<void> {
  const request = { ...requestOf(paths, flags), beside: (flags as { beside?: string[] }).beside };
  // This throws if there are too many.
  requestsOf(request);
  const named = process.platform === 'linux' ? displays() : undefined;
  if (named?.length === 0) throw noDisplay(named);
  const [program, ...script] = (await windowCommand()) ?? [];
  if (!program) return;
  // In the environment, since Chromium would take our flags for its own.
  const env = {
    ...process.env,
    PLANESCOPE_OPEN: JSON.stringify(request),
    ELECTRON_RUN_AS_NODE: undefined,
    UV_THREADPOOL_SIZE: String(THREADS_A_SOURCE * MOST_WORKSPACES),
  };
  // Chromium refuses to use its sandbox as root.
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const switches = ['--log-level=3', ...asRoot, ...displaySwitches(named ?? [])];
  const child = spawn(program, [...switches, ...script], { env, stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => child.kill(signal));
  const [status, signal] = (await once(child, 'exit')) as [number | null, string];
  const hasFailed = status !== 0 && !child.killed;
  // Not known any sooner: with no socket, X11 still tries TCP.
  if (hasFailed && named?.every(({ hasSocket }) => hasSocket === false)) throw noDisplay(named);
  if (hasFailed && status === null) throw crashFailure(program, signal);
  process.exitCode = status ?? 0;
}
