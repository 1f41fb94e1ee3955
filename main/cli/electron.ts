/** The Electron that opens the window. A package runs inside its own; any other install has to find one. */
import { spawnSync } from 'node:child_process';
import { realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { WindowFacts } from '../../core/model/system';

const SET_USER_ID = 0o4000;

interface Launcher {
  windowCommand(): Promise<string[] | undefined>;
  windowFacts(): WindowFacts;
}

const launcher = (): Launcher => createRequire(import.meta.url)('../../build/launch.js') as Launcher;

/** The program and its script. Undefined when the user has been told why there are none. */
export const windowCommand = (): Promise<string[] | undefined> =>
  process.versions.electron ? Promise.resolve([process.execPath]) : launcher().windowCommand();

/** Chromium's helper, if Chromium can set up neither kind of sandbox until that is made set-uid. */
export function unfitSandboxHelper(executable: string): string | undefined {
  const helper = join(dirname(realpathSync(executable)), 'chrome-sandbox');
  const { mode = SET_USER_ID } = statSync(helper, { throwIfNoEntry: false }) ?? {};
  if (mode & SET_USER_ID || process.getuid?.() === 0 || process.env.ELECTRON_DISABLE_SANDBOX) return undefined;
  return spawnSync('unshare', ['-Ur', 'true']).status === 0 ? undefined : helper;
}

/** It fetches nothing. */
export function windowFacts(): WindowFacts {
  const version = process.versions.electron;
  const facts: WindowFacts = version
    ? { electron: { executable: process.execPath, version, origin: 'package' }, flaws: [] }
    : launcher().windowFacts();
  return { ...facts, sandboxHelper: facts.electron && unfitSandboxHelper(facts.electron.executable) };
}
