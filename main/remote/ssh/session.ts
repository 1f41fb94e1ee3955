/** One run of the system's ssh, with a POSIX shell at its far end that reads our script. */
import { spawn, type ChildProcess } from 'node:child_process';
import { closeSync } from 'node:fs';
import type { BoardAddress } from '../../../core/model/board-address';
import { askingEnvironment } from './askpass';
import { controlSocket } from './folder';
import { makePipes, TextReader, TextWriter } from './pipes';

const BEAT_MILLISECONDS = 1000;

/** These beat the user's config. All else there applies, and with it the checking of host keys. */
const OPTIONS = [
  'ControlPersist=no',
  'ConnectTimeout=15',
  'ServerAliveInterval=2',
  'ServerAliveCountMax=3',
  'ClearAllForwardings=yes',
  'RemoteCommand=none',
  // Configs for boards often say QUIET, and then ssh gives no reason for a failure.
  'LogLevel=INFO',
];
/** No terminal, no escape character, and neither the agent nor the display for the board. */
const SWITCHES = ['-T', '-e', 'none', '-a', '-x'];

/** `commands` may log in, and share its connection. `frames` asks nothing. */
type Purpose = 'commands' | 'frames';

export function sshArguments({ board, user, host, port }: BoardAddress, purpose: Purpose): string[] {
  const sharing = purpose === 'commands' ? ['ControlMaster=auto'] : ['ControlMaster=no', 'BatchMode=yes'];
  const options = [...OPTIONS, ...sharing, `ControlPath=${controlSocket(board)}`];
  return [
    ...SWITCHES,
    ...options.flatMap((option) => ['-o', option]),
    ...(user ? ['-l', user] : []),
    ...(port ? ['-p', String(port)] : []),
    '--',
    host,
    // The login shell may be csh or fish, so it sees nothing but this.
    'exec sh',
  ];
}

const beating = new Set<Session>();
const neverSet = new Int32Array(new SharedArrayBuffer(4));

/** Blocks the thread for a moment, and keeps the board from taking that for a lost connection. */
export function pause(): void {
  Atomics.wait(neverSet, 0, 0, 1);
  for (const session of beating) session.beat();
}

export class Session {
  readonly input: TextWriter;
  readonly errors: TextReader;
  /** Frames come by `child.stdout` instead. */
  readonly output?: TextReader;
  readonly child: ChildProcess;
  private heartbeat?: { readonly text: string; readonly timer: NodeJS.Timeout };
  private lastBeat = 0;

  constructor(address: BoardAddress, purpose: Purpose) {
    const pipes = makePipes(purpose === 'commands' ? 3 : 2);
    const [input, errors] = pipes;
    const output = pipes.at(2);
    const asking = askingEnvironment();
    // Ctrl-C must leave the connection up, so that a recording can end well and a mode be put back.
    this.child = spawn('/bin/sh', ['-c', 'trap "" INT; exec ssh "$@"', 'sh', ...sshArguments(address, purpose)], {
      stdio: [input.reading, output?.writing ?? 'pipe', errors.writing],
      env: { ...process.env, ...asking },
      detached: purpose === 'frames' || asking !== undefined,
    });
    // A child that never started shows as the end of its pipes.
    this.child.on('error', () => undefined);
    this.child.unref();
    closeSync(input.reading);
    for (const { writing } of pipes.slice(1)) closeSync(writing);
    this.input = new TextWriter(input.writing);
    this.errors = new TextReader(errors.reading);
    this.output = output && new TextReader(output.reading);
  }

  /** From now on, `text` tells the board's watchdog that we are still here. */
  startBeating(text: string): void {
    this.heartbeat = { text, timer: setInterval(() => this.beat(), BEAT_MILLISECONDS).unref() };
    beating.add(this);
  }

  beat(): void {
    const now = performance.now();
    const isDue = now - this.lastBeat > BEAT_MILLISECONDS / 2;
    if (isDue) this.lastBeat = now;
    this.input.write(isDue ? this.heartbeat?.text : '');
  }

  end(): void {
    beating.delete(this);
    clearInterval(this.heartbeat?.timer);
    for (const pipe of [this.input, this.errors, this.output]) pipe?.close();
    this.child.stdout?.destroy();
    this.child.kill();
  }
}
