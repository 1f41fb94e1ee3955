/** Takes ssh's questions to the window, which has no terminal. An answer passes through, and is kept nowhere. */
import { once } from 'node:events';
import { accessSync, constants, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { orNothing } from '../../../core/common/or-nothing';
import { privateFolder } from './folder';
import { printable } from './words';

/** ssh takes one program and no arguments. */
const LAUNCHER = '#!/bin/sh\nELECTRON_RUN_AS_NODE=1 exec "$PLANESCOPE_NODE" "$PLANESCOPE_ASKER" "$@"\n';
const LONGEST_QUESTION = 2000;

/** `hint` is ssh's: `confirm`, `none` for a mere notice, or empty. `gone` says that ssh waits no longer. */
export type Ask = (prompt: string, hint: string, gone: AbortSignal) => Promise<string | undefined>;

function launcherIn(folder: string): string {
  const path = join(folder, 'askpass');
  const draft = `${path}-${process.pid}-${Math.random()}`;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(draft, LAUNCHER, { mode: 0o700 });
  renameSync(draft, path);
  accessSync(path, constants.X_OK);
  return path;
}

/** Undefined where no window answers, so that ssh asks as it always does. */
export function askingEnvironment(): NodeJS.ProcessEnv | undefined {
  if (!process.env.PLANESCOPE_QUESTIONS) return undefined;
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'planescope');
  return {
    // The private folder may forbid programs.
    SSH_ASKPASS: orNothing(() => launcherIn(privateFolder())) ?? orNothing(() => launcherIn(cache)),
    SSH_ASKPASS_REQUIRE: 'force',
    // OpenSSH before 8.4 asks only where this is set.
    DISPLAY: process.env.DISPLAY || ':0',
    PLANESCOPE_NODE: process.execPath,
    PLANESCOPE_ASKER: join(import.meta.dirname, 'askpass-child.js'),
  };
}

async function serve(socket: Socket, ask: Ask): Promise<void> {
  const gone = new AbortController();
  socket.on('error', () => undefined);
  socket.on('close', () => gone.abort());
  const [line] = (await once(createInterface(socket), 'line')) as [string];
  const [hint, prompt] = orNothing(() => JSON.parse(line) as string[]) ?? [];
  const answer = await ask(printable(String(prompt)).slice(0, LONGEST_QUESTION), String(hint), gone.signal);
  socket.end(answer === undefined ? '' : `${answer}\n`);
}

/** Before any thread starts, since each takes a copy of the environment. Gives the function that ends it. */
export function answerQuestions(ask: Ask): () => void {
  const path = join(privateFolder(), `${process.pid}-ask`);
  process.env.PLANESCOPE_QUESTIONS = path;
  rmSync(path, { force: true });
  const server = createServer((socket) => void serve(socket, ask).catch(() => socket.destroy()));
  server.on('error', () => undefined);
  server.listen(path).unref();
  return () => server.close();
}
